// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/waveform.h"

namespace gr::coop::air::ofdm {

// Each throws unless there are two samples a symbol.

std::unique_ptr<WaveformShaper> make_shaper(int samples_per_symbol);

/// It gives the samples of each burst's OFDM symbols, cut so that the channel lies within their
/// cyclic prefixes.
std::unique_ptr<WaveformReceiver> make_receiver(Hearing hearing, int samples_per_symbol);

/// The variance of a preamble's time, in square symbols. Most of it is that of the channel's mean
/// delay, which changes with the fading.
double time_variance(const Format& format, float snr);

void check_samples_per_symbol(int given);

} // namespace gr::coop::air::ofdm
