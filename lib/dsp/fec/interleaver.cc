// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/fec/interleaver.h>
#include <gnuradio/coop/dsp/random.h>

#include <numeric>

namespace gr::coop::dsp {

Interleaver::Interleaver(std::size_t size, std::uint64_t seed)
{
    require_range("the interleaver's size", static_cast<double>(size), 0, 1 << 24);
    forward_.resize(size);
    std::iota(forward_.begin(), forward_.end(), 0);
    // std::shuffle is not the same in every standard library.
    Random random(seed, size, Purpose::interleaver);
    for (std::size_t left = size; left > 1; --left) {
        std::swap(forward_[left - 1], forward_[random.next() % left]);
    }
    inverse_.resize(size);
    for (std::uint32_t n = 0; n < size; ++n) {
        inverse_[forward_[n]] = n;
    }
}

} // namespace gr::coop::dsp
