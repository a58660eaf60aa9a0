// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/detect/matched.h"

namespace gr::coop::dsp {

/// coarse_mmse() writes up to this many values past the end of its periods, which is the width in
/// bytes of the widest SIMD vector.
inline constexpr std::size_t coarse_overrun = 64;

/// The unbiased minimum mean square error (MMSE) filter for two streams of square QAM. It gives
/// 8-bit soft values for a quick first try at decoding, which a CRC must confirm. Bit b of period t
/// goes to planes[b * stride + t], and positive values stand for 0.
///
/// It returns the sum of the periods' doubts. A doubt estimates the error rate: it is about
/// exp(-d^2 SINR) for the worse stream, where d is half the distance between two points, and SINR
/// is the signal to interference and noise ratio. This is the Bhattacharyya bound on the error rate
/// of the least protected bit.
float coarse_mmse(Modulation modulation, const Matched& matched, std::size_t stride,
                  std::int8_t* planes);

} // namespace gr::coop::dsp
