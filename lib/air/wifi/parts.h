// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/waveform.h"

namespace gr::coop::air::wifi {

/// Of all antennas together, per sample: that of our own OFDM.
inline constexpr double transmit_power = 0.0625;

std::unique_ptr<WaveformShaper> make_shaper();
std::unique_ptr<WaveformReceiver> make_receiver();

} // namespace gr::coop::air::wifi
