// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/waveform.h"

namespace gr::coop::air::single_carrier {

/// So many samples are searched at once.
inline constexpr std::int64_t search_window = 1024;

/// It gives every symbol of a burst. A group's beacons give a mark with their arrivals, if a probe
/// was among them.
std::unique_ptr<WaveformReceiver> make_receiver(Hearing hearing, int samples_per_symbol);

} // namespace gr::coop::air::single_carrier
