// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/checks.h>

#include <array>
#include <cstdint>

namespace gr::coop {

/// What decides a trial's frames in place of its receiver.
enum class Bound : std::uint8_t { none, cut_set, compress_forward };

} // namespace gr::coop

template <>
struct gr::coop::dsp::Spelling<gr::coop::Bound> {
    static constexpr auto what = "bound";
    static constexpr std::array names{"none", "cut-set", "compress-forward"};
};
