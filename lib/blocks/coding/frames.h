// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>
#include <gnuradio/coop/dsp/fec/interleaver.h>

namespace gr::coop {

/// Calls work(input, output) on each frame of a burst.
template <class In, class Out, class Work>
void for_each_frame(const air::BurstInfo& info, std::span<const In> in, std::span<Out> out,
                    Work work)
{
    const std::size_t frames = info.header.format.frames;
    dsp::require_multiple("the burst", in.size(), frames);
    const std::size_t in_size = in.size() / frames;
    const std::size_t out_size = out.size() / frames;
    for (std::size_t n = 0; n < frames; ++n) {
        work(in.subspan(n * in_size, in_size), out.subspan(n * out_size, out_size));
    }
}

/// A stage that gives an item for each coded bit.
template <class Item>
struct ToCodedBits {
    using In = Item;
    using Out = Item;

    static std::size_t output_size(const air::Format& format)
    {
        return format.frames * format.coded_bits();
    }
};

template <class Item, bool Inverse>
struct Permute : ToCodedBits<Item> {
    void operator()(air::BurstInfo& info, std::span<const Item> in, std::span<Item> out)
    {
        if (interleaver.size() != info.header.format.coded_bits()) {
            interleaver = dsp::Interleaver(info.header.format.coded_bits());
        }
        for_each_frame(info, in, out, [this](auto from, auto to) {
            Inverse ? interleaver.deinterleave(from, to) : interleaver.interleave(from, to);
        });
    }

    dsp::Interleaver interleaver;
};

} // namespace gr::coop
