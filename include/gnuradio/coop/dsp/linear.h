// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/types.h>

namespace gr::coop::dsp {

// VOLK has kernels like these, but its results depend on how an array is aligned.

Complex sum(std::span<const Complex> values);

/// sum of conj(a[n]) b[n]
Complex inner_product(std::span<const Complex> a, std::span<const Complex> b);

struct PieceSums {
    Complex sum;
    Complex product; ///< the inner one, with the values a lag later
    float energy = 0;
};

/// Of one short piece after another. There must be `lag` values beyond the last.
void sum_pieces(std::span<const Complex> values, std::size_t size, std::size_t lag,
                std::span<PieceSums> pieces);

/// Whether every real and imaginary part is below `limit` in size. NaN is not.
bool all_below(std::span<const Complex> values, float limit);

/// values[n] = scale (values[n] - offset)
void shift_and_scale(Complex offset, float scale, std::span<Complex> values);

/// total[n] += gain values[n]
void add_scaled(Complex gain, std::span<const Complex> values, std::span<Complex> total);

/// Adds the convolution of `taps` and `values` to `total`, which must have exactly its length.
void add_filtered(std::span<const Complex> taps, std::span<const Complex> values,
                  std::span<Complex> total);

} // namespace gr::coop::dsp
