// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/types.h>

#include <memory>

namespace gr::coop::dsp {

/// Discrete Fourier transforms of one size, by FFTW. Neither direction scales.
class Fft
{
public:
    explicit Fft(std::size_t size);

    /// The calling thread's own, for callers whose size varies. It is a power of two.
    static Fft& at_least(std::size_t size);

    std::size_t size() const { return size_; }

    /// Shorter input is padded with zeros. The result is valid until the next call.
    std::span<const Complex> forward(std::span<const Complex> in) { return run(forward_, in); }
    std::span<const Complex> inverse(std::span<const Complex> in) { return run(inverse_, in); }

private:
    using Plan = std::unique_ptr<void, void (*)(void*)>;

    Plan plan(int sign);
    std::span<const Complex> run(const Plan& plan, std::span<const Complex> in);

    std::size_t size_;
    std::unique_ptr<Complex, void (*)(void*)> buffers_; ///< the input, then the output
    Plan forward_;
    Plan inverse_;
};

} // namespace gr::coop::dsp
