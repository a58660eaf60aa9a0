// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/fec/turbo_lanes.h"

#include "dsp/dispatch.h"

#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/fec/turbo_lanes.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

using namespace turbo;
constexpr hn::ScalableTag<std::uint8_t> u8;
constexpr hn::ScalableTag<std::int8_t> i8;
using Bytes = hn::Vec<decltype(u8)>;
using Signed = hn::Vec<decltype(i8)>;
using Paths = std::array<Bytes, states>;
constexpr std::size_t width = hn::MaxLanes(u8);

HWY_INLINE Paths fetch(const Costs& costs, std::size_t lane)
{
    Paths paths;
    unrolled<states>([&](auto s) COOP_INLINED { paths[s] = hn::Load(u8, &costs[s].at[lane]); });
    return paths;
}

HWY_INLINE void keep(const Paths& paths, Costs& costs, std::size_t lane)
{
    unrolled<states>([&](auto s) COOP_INLINED { hn::Store(paths[s], u8, &costs[s].at[lane]); });
}

HWY_INLINE void level(Paths& p)
{
    const Bytes least = hn::Min(hn::Min(hn::Min(p[0], p[1]), hn::Min(p[2], p[3])),
                                hn::Min(hn::Min(p[4], p[5]), hn::Min(p[6], p[7])));
    unrolled<states>([&](auto s) COOP_INLINED { p[s] = p[s] - least; });
}

/// What it costs to take a bit for 0, and for 1.
HWY_INLINE std::array<Bytes, 2> against(const SoftRow& row, std::size_t lane)
{
    const Signed llr = hn::Load(i8, &row.at[lane]);
    const Signed one = hn::Max(llr, hn::Zero(i8));
    return {hn::BitCast(u8, one - llr), hn::BitCast(u8, one)};
}

template <bool Swapped>
struct Section {
    HWY_INLINE Section(const LanePass& pass, std::size_t n, std::size_t lane)
        : input(against(pass.input[n], lane))
    {
        const auto parity = against(pass.parity[n], lane);
        costs = {input[0] + parity[0], input[0] + parity[1], input[1] + parity[0],
                 input[1] + parity[1]};
    }

    HWY_INLINE Bytes along(Bytes cost, unsigned state, unsigned bit) const
    {
        return hn::SaturatedAdd(cost, costs[2 * bit + branch(Swapped, state, bit).parity]);
    }

    HWY_INLINE void forward(Paths& paths) const
    {
        const Paths before = paths;
        unrolled<states>([&](auto s) COOP_INLINED {
            constexpr unsigned next = s % 2 * 4 + s / 2; // a butterfly's two halves in turn
            constexpr unsigned from = next % 4 * 2;
            constexpr unsigned bit = tail_bit(Swapped, from) ^ (next / 4);
            paths[next] =
                hn::Min(along(before[from], from, bit), along(before[from + 1], from + 1, bit ^ 1));
        });
    }

    /// Calls see(state, the costs of all that follows a 0 and a 1).
    template <class See>
    HWY_INLINE void backward(Paths& paths, See see) const
    {
        const Paths after = paths;
        unrolled<states>([&](auto s) COOP_INLINED {
            const Bytes zero = along(after[branch(Swapped, s, 0).next], s, 0);
            const Bytes one = along(after[branch(Swapped, s, 1).next], s, 1);
            see(s, zero, one);
            paths[s] = hn::Min(zero, one);
        });
    }

    std::array<Bytes, 2> input;
    std::array<Bytes, 4> costs; ///< by bit and parity
};

HWY_INLINE void put(Signed values, const Move& move, SoftRow* rows, std::size_t lane)
{
    const Bytes places = hn::LoadDup128(u8, move.lanes.data());
    hn::Store(hn::TableLookupBytes(values, hn::BitCast(i8, places)), i8, &rows[move.row].at[lane]);
}

/// 128 + one - zero, within a byte.
HWY_INLINE Bytes difference(Bytes zero, Bytes one)
{
    return hn::SaturatedAdd(hn::SaturatedSub(hn::Set(u8, 128), hn::SaturatedSub(zero, one)),
                            hn::SaturatedSub(one, zero));
}

HWY_INLINE Signed centred(Bytes value) { return hn::BitCast(i8, hn::Xor(value, hn::Set(u8, 128))); }

template <bool Swapped>
void reach(const LanePass pass, std::size_t lane, Ends& reached)
{
    Paths forward = fetch(pass.memory->forward, lane);
    for (std::size_t left = lead_steps; left > 0; --left) {
        Section<Swapped>(pass, pass.steps - left, lane).forward(forward);
        if (left % level_steps == 1) {
            level(forward);
        }
    }
    keep(forward, reached.forward, lane);
    Paths backward = fetch(pass.memory->backward, lane);
    for (std::size_t left = lead_steps; left > 0; --left) {
        Section<Swapped>(pass, left - 1, lane).backward(backward, [](auto...) COOP_INLINED {});
        if (left % level_steps == 1) {
            level(backward);
        }
    }
    keep(backward, reached.backward, lane);
}

template <bool Swapped>
void sweep(const LanePass pass, std::size_t lane, const Ends& start)
{
    auto* const kept = reinterpret_cast<Paths*>(pass.scratch);
    Paths paths = fetch(start.forward, lane);
    for (std::size_t n = 0; n < pass.steps; ++n) {
        if (n % level_steps == 0) {
            level(paths);
        }
        unrolled<states>([&](auto s) COOP_INLINED { kept[n][s] = paths[s]; });
        Section<Swapped>(pass, n, lane).forward(paths);
    }
    keep(kept[pass.steps - lead_steps], pass.memory->forward, lane);

    paths = fetch(start.backward, lane);
    for (std::size_t n = pass.steps; n-- > 0;) {
        const Section<Swapped> section(pass, n, lane);
        std::array<Bytes, 2> best;
        section.backward(paths, [&](unsigned s, Bytes zero, Bytes one) COOP_INLINED {
            zero = hn::SaturatedAdd(zero, kept[n][s]);
            one = hn::SaturatedAdd(one, kept[n][s]);
            best = {s == 0 ? zero : hn::Min(best[0], zero), s == 0 ? one : hn::Min(best[1], one)};
        });
        const Bytes extrinsic = difference(best[0] - section.input[0], best[1] - section.input[1]);
        const Bytes scaled =
            hn::AverageRound(extrinsic, hn::AverageRound(extrinsic, hn::Set(u8, 127)));
        put(hn::SaturatedAdd(centred(scaled), hn::Load(i8, &pass.systematic[n].at[lane])),
            pass.moves[n], pass.output, lane);
        if (pass.ones != nullptr) {
            put(hn::BitCast(i8, hn::SaturatedSub(best[0], best[1])), pass.moves[n], pass.ones,
                lane);
        }
        if (n % level_steps == 0) {
            level(paths);
            if (n == lead_steps) {
                keep(paths, pass.memory->backward, lane);
            }
        }
    }
}

void reach_all(const LanePass& pass, Ends& reached)
{
    for (std::size_t lane = 0; lane < pass.lanes; lane += width) {
        (pass.swapped ? reach<true> : reach<false>)(pass, lane, reached);
    }
}

void sweep_all(const LanePass& pass, const Ends& start)
{
    for (std::size_t lane = 0; lane < pass.lanes; lane += width) {
        (pass.swapped ? sweep<true> : sweep<false>)(pass, lane, start);
    }
}

void move_all(std::span<const Move> moves, const SoftRow* in, SoftRow* out)
{
    for (std::size_t n = 0; n < moves.size(); ++n) {
        for (std::size_t lane = 0; lane < byte_lanes; lane += width) {
            put(hn::Load(i8, &in[n].at[lane]), moves[n], out, lane);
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

using namespace turbo;
using Paths = std::array<int, states>;

void level(Paths& paths)
{
    const int least = std::ranges::min(paths);
    std::ranges::for_each(paths, [least](int& cost) { cost -= least; });
}

int against(int llr, unsigned bit) { return std::max(bit == 0 ? -llr : llr, 0); }

/// One lane of a pass.
struct Lane {
    const LanePass& pass;
    std::size_t lane;

    Paths fetch(const Costs& costs) const
    {
        Paths paths{};
        std::ranges::transform(costs, paths.begin(), [this](auto& row) { return row.at[lane]; });
        return paths;
    }

    void keep(const Paths& paths, Costs& costs) const
    {
        for (unsigned s = 0; s < states; ++s) {
            costs[s].at[lane] = static_cast<std::uint8_t>(paths[s]);
        }
    }

    int along(int cost, std::size_t n, unsigned state, unsigned bit) const
    {
        return std::min(
            cost + against(pass.input[n].at[lane], bit) +
                against(pass.parity[n].at[lane], branch(pass.swapped, state, bit).parity),
            255);
    }

    int rest(const Paths& after, std::size_t n, unsigned state, unsigned bit) const
    {
        return along(after[branch(pass.swapped, state, bit).next], n, state, bit);
    }

    Paths forward(const Paths& before, std::size_t n) const
    {
        Paths after;
        after.fill(255);
        for (unsigned s = 0; s < 2 * states; ++s) {
            int& best = after[branch(pass.swapped, s / 2, s % 2).next];
            best = std::min(best, along(before[s / 2], n, s / 2, s % 2));
        }
        return after;
    }

    Paths backward(const Paths& after, std::size_t n) const
    {
        Paths before{};
        for (unsigned s = 0; s < states; ++s) {
            before[s] = std::min(rest(after, n, s, 0), rest(after, n, s, 1));
        }
        if (n % level_steps == 0) {
            level(before);
        }
        return before;
    }

    void put(int value, std::size_t n, SoftRow* rows) const
    {
        const Move& move = pass.moves[n];
        const auto place = std::ranges::find(move.lanes, lane % 16) - move.lanes.begin();
        rows[move.row].at[lane / 16 * 16 + place] = static_cast<std::int8_t>(value);
    }

    void conclude(const Paths& after, std::size_t n) const
    {
        std::array best{255, 255};
        for (unsigned s = 0; s < 2 * states; ++s) {
            best[s % 2] = std::min(best[s % 2],
                                   pass.scratch[n][s / 2].at[lane] + rest(after, n, s / 2, s % 2));
        }
        const int extrinsic = std::clamp(128 + best[1] - best[0] - pass.input[n].at[lane], 0, 255);
        const int scaled = (extrinsic + (extrinsic + 128) / 2 + 1) / 2 - 128;
        put(std::clamp(scaled + pass.systematic[n].at[lane], -128, 127), n, pass.output);
        if (pass.ones != nullptr) {
            put(std::max(best[0] - best[1], 0), n, pass.ones);
        }
    }
};

void reach_all(const LanePass& pass, Ends& reached)
{
    for (Lane own{pass, 0}; own.lane < pass.lanes; ++own.lane) {
        Paths forward = own.fetch(pass.memory->forward);
        Paths backward = own.fetch(pass.memory->backward);
        for (std::size_t left = lead_steps; left > 0; --left) {
            forward = own.forward(forward, pass.steps - left);
            backward = own.backward(backward, left - 1);
            if (left % level_steps == 1) {
                level(forward);
            }
        }
        own.keep(forward, reached.forward);
        own.keep(backward, reached.backward);
    }
}

void sweep_all(const LanePass& pass, const Ends& start)
{
    for (Lane own{pass, 0}; own.lane < pass.lanes; ++own.lane) {
        Paths paths = own.fetch(start.forward);
        for (std::size_t n = 0; n < pass.steps; ++n) {
            if (n % level_steps == 0) {
                level(paths);
            }
            own.keep(paths, pass.scratch[n]);
            paths = own.forward(paths, n);
        }
        own.keep(own.fetch(pass.scratch[pass.steps - lead_steps]), pass.memory->forward);
        paths = own.fetch(start.backward);
        for (std::size_t n = pass.steps; n-- > 0;) {
            own.conclude(paths, n);
            paths = own.backward(paths, n);
            if (n == lead_steps) {
                own.keep(paths, pass.memory->backward);
            }
        }
    }
}

void move_all(std::span<const Move> moves, const SoftRow* in, SoftRow* out)
{
    for (std::size_t n = 0; n < moves.size() * byte_lanes; ++n) {
        const std::size_t lane = n % byte_lanes;
        const Move& move = moves[n / byte_lanes];
        out[move.row].at[lane] = in[n / byte_lanes].at[lane / 16 * 16 + move.lanes[lane % 16]];
    }
}

} // namespace plain
} // namespace

void turbo::reach_borders(const LanePass& pass, Ends& reached)
{
    COOP_DISPATCH(reach_all)(pass, reached);
}

void turbo::decode_windows(const LanePass& pass, const Ends& start)
{
    COOP_DISPATCH(sweep_all)(pass, start);
}

void turbo::move_rows(std::span<const Move> moves, const SoftRow* in, SoftRow* out)
{
    COOP_DISPATCH(move_all)(moves, in, out);
}

} // namespace gr::coop::dsp
#endif
