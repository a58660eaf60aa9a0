// SPDX-License-Identifier: GPL-3.0-or-later
// The even values, followed by the odd ones backwards, have a Fourier transform from which the
// terms follow (Makhoul's method). That transform is a convolution with a chirp (Bluestein's
// method), which may be padded to a power of two.

#include "dsp/cosine_transform.h"

#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/fft.h>

#include "dsp/loops.h"

#include <algorithm>
#include <cmath>

namespace gr::coop::dsp {

void CosineTransform::prepare(std::size_t size)
{
    Fft& fft = Fft::at_least(2 * size);
    const auto count = static_cast<double>(size);
    chirp_.resize(size);
    turns_.resize(size);
    work_.assign(fft.size(), {});
    for (std::size_t n = 0; n < size; ++n) {
        chirp_[n] = std::polar(1.0, -std::numbers::pi * static_cast<double>(n * n) / count);
        work_[n] = work_[(fft.size() - n) % fft.size()] = std::conj(chirp_[n]);
        turns_[n] =
            std::polar(std::sqrt((n == 0 ? 1 : 2) / count) / 2 / static_cast<double>(fft.size()),
                       -std::numbers::pi / 2 * static_cast<double>(n) / count);
    }
    const auto spectrum = fft.forward(work_);
    response_.assign(spectrum.begin(), spectrum.end());
}

void CosineTransform::transform(std::span<const Complex> values, std::span<Complex> terms)
{
    const std::size_t size = values.size();
    require_size("the terms", terms.size(), size);
    if (chirp_.size() != size) {
        prepare(size);
    }
    Fft& fft = Fft::at_least(2 * size);
    for (std::size_t n = 0; n < size; ++n) {
        const std::size_t place = n % 2 == 0 ? n / 2 : size - 1 - n / 2;
        work_[place] = values[n] * chirp_[place];
    }
    const auto multiply = [this](std::span<const Complex> a, std::span<const Complex> b) {
        widely([&] { std::ranges::transform(a, b, work_.begin(), std::multiplies()); });
    };
    multiply(fft.forward(std::span(work_).first(size)), response_);
    multiply(fft.inverse(work_), chirp_);
    for (std::size_t k = 0; k < size; ++k) {
        terms[k] = turns_[k] * work_[k] + std::conj(turns_[k]) * work_[k == 0 ? 0 : size - k];
    }
}

} // namespace gr::coop::dsp
