// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/types.h>

namespace gr::coop::dsp {

/// A pseudo-random permutation that depends on its size and seed alone, on every machine.
class Interleaver
{
public:
    explicit Interleaver(std::size_t size = 0, std::uint64_t seed = 0);

    std::size_t size() const { return forward_.size(); }

    /// out[n] = in[permutation()[n]]
    std::span<const std::uint32_t> permutation() const { return forward_; }

    template <class T>
    void interleave(std::span<const T> in, std::span<T> out) const
    {
        gather(forward_, in, out);
    }

    template <class T>
    void deinterleave(std::span<const T> in, std::span<T> out) const
    {
        gather(inverse_, in, out);
    }

private:
    template <class T>
    static void gather(std::span<const std::uint32_t> order, std::span<const T> in,
                       std::span<T> out)
    {
        require_size("the interleaver's input", in.size(), order.size());
        require_size("the interleaver's output", out.size(), order.size());
        const std::size_t size = order.size();
#pragma GCC unroll 8
        for (std::size_t n = 0; n < size; ++n) {
            out[n] = in[order[n]];
        }
    }

    std::vector<std::uint32_t> forward_;
    std::vector<std::uint32_t> inverse_;
};

} // namespace gr::coop::dsp
