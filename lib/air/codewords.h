// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// A burst's symbols and LLRs are by frame, period and stream. With several users, a codeword has
// one of those streams, and otherwise all.

#include <gnuradio/coop/air/format.h>

#include <algorithm>

namespace gr::coop::air {

/// Calls work(place among the burst's items, place among the codeword's, count) for each run of a
/// codeword's `size` items.
template <class Work>
void for_each_piece(const Format& format, std::size_t codeword, std::size_t size, Work work)
{
    const std::size_t run = format.users > 1 ? size / format.frame_symbols : size;
    const std::size_t first =
        codeword % format.frames * size * format.users + codeword / format.frames * run;
    for (std::size_t own = 0; own < size; own += run) {
        work(first + own * format.users, own, run);
    }
}

template <class Item>
void put_codeword(const Format& format, std::size_t codeword, const std::vector<Item>& own,
                  std::vector<Item>& burst)
{
    for_each_piece(format, codeword, own.size(), [&](auto to, auto from, auto count) {
        std::copy_n(&own[from], count, &burst[to]);
    });
}

} // namespace gr::coop::air
