// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/types.h>

#include <vector>

namespace gr::coop::dsp {

/// The orthonormal discrete cosine transform (DCT-II) of complex values. It is quick for any size,
/// while FFTW's takes 2.6 times as long for OFDM's 393 columns, which have a large prime factor.
class CosineTransform
{
public:
    void transform(std::span<const Complex> values, std::span<Complex> terms);

private:
    void prepare(std::size_t size);

    std::vector<Complex> chirp_;
    std::vector<Complex> response_; ///< the spectrum of the conjugate chirp
    std::vector<Complex> turns_;
    std::vector<Complex> work_;
};

} // namespace gr::coop::dsp
