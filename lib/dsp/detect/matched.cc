// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/detect/matched.h"

#include "dsp/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/detect/matched.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#ifndef COOP_MATCHED_SHARED
#define COOP_MATCHED_SHARED
namespace gr::coop::dsp {
namespace {

/// Calls each(tile, first, end) for the tiles of the antenna's next periods, and passes over them.
template <class Each>
[[gnu::always_inline]] inline void take_tiles(Unmatched& antenna, std::size_t periods, Each each)
{
    const Tile* tile = antenna.tiles.data();
    std::size_t used = antenna.used;
    for (std::size_t first = 0;; ++tile, used = 0) {
        const std::size_t end = std::min(first + tile->symbols - used, periods);
        each(*tile, first, end);
        if (end == periods) {
            antenna = {antenna.samples.subspan(periods),
                       antenna.tiles.subspan(tile - antenna.tiles.data()), used + end - first};
            return;
        }
        first = end;
    }
}

} // namespace
} // namespace gr::coop::dsp
#endif

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

void add_antenna(Unmatched& antenna, bool is_first, Matched& matched)
{
    const Complex* const samples = antenna.samples.data();
    const std::size_t periods = matched.periods;
    std::array<Matched::Plane, 5> spread;
    take_tiles(antenna, periods, [&](const Tile& tile, std::size_t t, std::size_t end) HWY_ATTR {
        for (; t < end; t += lanes) { // The next tile overwrites what is too much.
            hn::StoreU(all(tile.channel[0].real()), f32, &spread[0][t]);
            hn::StoreU(all(tile.channel[0].imag()), f32, &spread[1][t]);
            hn::StoreU(all(tile.channel[1].real()), f32, &spread[2][t]);
            hn::StoreU(all(tile.channel[1].imag()), f32, &spread[3][t]);
            hn::StoreU(all(tile.noise_variance), f32, &spread[4][t]);
        }
    });
    for (Matched::Plane& plane : spread) {
        hn::StoreU(all(1.0F), f32, &plane[periods]);
    }
    for (std::size_t t = 0; t < periods; t += lanes) {
        const auto at = [t](const Matched::Plane& plane)
                            COOP_INLINED { return hn::Load(f32, &plane[t]); };
        const auto add = [&](Floats value, Matched::Plane& plane) COOP_INLINED {
            hn::Store(is_first ? value : value + at(plane), f32, &plane[t]);
        };
        const Complexes y = load(samples + t, periods - t);
        const Floats weight = all(1.0F) / at(spread[4]);
        const std::array<Complexes, 2> channel{
            {{at(spread[0]), at(spread[1])}, {at(spread[2]), at(spread[3])}}};
#pragma GCC unroll 2
        for (std::size_t a = 0; a < 2; ++a) {
            const Complexes filter{channel[a].re * weight, hn::Neg(channel[a].im * weight)};
            const Complexes z = multiply(filter, y);
            add(z.re, matched.re[a]);
            add(z.im, matched.im[a]);
            add(multiply(filter, channel[a]).re, matched.gain[a]);
            if (a == 0) {
                const Complexes leak = multiply(filter, channel[1]);
                add(leak.re, matched.leak_re);
                add(leak.im, matched.leak_im);
            }
        }
    }
}

} // namespace
} // namespace gr::coop::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace gr::coop::dsp {
namespace {
namespace plain {

void add_antenna(Unmatched& antenna, bool is_first, Matched& matched)
{
    const Complex* const samples = antenna.samples.data();
    take_tiles(antenna, matched.periods, [&](const Tile& tile, std::size_t t, std::size_t end) {
        const auto add = [&](float value, Matched::Plane& plane) {
            plane[t] = is_first ? value : value + plane[t];
        };
        for (; t < end; ++t) {
            for (std::size_t a = 0; a < 2; ++a) {
                const Complex z = std::conj(tile.channel[a]) / tile.noise_variance * samples[t];
                add(z.real(), matched.re[a]);
                add(z.imag(), matched.im[a]);
                add(std::norm(tile.channel[a]) / tile.noise_variance, matched.gain[a]);
            }
            const Complex leak = std::conj(tile.channel[0]) / tile.noise_variance * tile.channel[1];
            add(leak.real(), matched.leak_re);
            add(leak.imag(), matched.leak_im);
        }
    });
}

} // namespace plain
} // namespace

void match(std::span<Unmatched> antennas, Matched& matched)
{
    matched.periods = std::min(Matched::most_periods, antennas[0].samples.size());
    for (Unmatched& antenna : antennas) {
        COOP_DISPATCH(add_antenna)(antenna, &antenna == antennas.data(), matched);
    }
}

} // namespace gr::coop::dsp
#endif
