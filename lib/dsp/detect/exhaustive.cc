// SPDX-License-Identifier: GPL-3.0-or-later
// A lane is a period. The cost of a pair of the two groups' vectors is each one's own, with its
// priors, plus a term for the pair: a constant, or with modulo cells one looked up by the cell.
#include "dsp/detect/searches.h"
#include "dsp/dispatch.h"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/detect/exhaustive.cc"
#include <hwy/foreach_target.h>

#include "dsp/vectors-inl.h"

#if COOP_TUNED
HWY_BEFORE_NAMESPACE();
namespace gr::coop::dsp::HWY_NAMESPACE {
namespace {

using search::Exhaustive;
using Costs = std::array<Floats, 256>;
using Planes = std::array<std::array<float, lanes>, max_exact_bits>;

/// The cells of one axis in these periods.
struct Lookup {
    decltype(hn::IndicesFromVec(f32, Ints())) within;
    Floats cell;
    std::size_t levels;

    template <bool Wide>
    HWY_INLINE Floats in(const search::CellCosts& costs) const
    {
        Floats cost = hn::TableLookupLanes(hn::Load(f32, costs.of.data()), within);
        for (std::size_t first = lanes; Wide && first < levels; first += lanes) {
            cost =
                hn::IfThenElse(cell >= all(static_cast<float>(first)),
                               hn::TableLookupLanes(hn::Load(f32, &costs.of[first]), within), cost);
        }
        return cost;
    }
};
using Lookups = std::array<Lookup, 2 * max_receive_antennas>;

/// Sets each vector's least cost with any of the other group, without its own. `Axes` is -1 for any
/// number.
template <int Axes, bool Wide>
void try_pairs(const Exhaustive& search, const Lookups& lookups, const std::array<Costs, 2>& own,
               std::array<Costs, 2>& rest)
{
    const std::size_t rows = search.groups[0].candidates.size();
    const std::size_t columns = search.groups[1].candidates.size();
    const std::size_t axes = Axes < 0 ? search.axes.size() : Axes;
    const Lookup across = lookups[0];
    const Lookup up = lookups[1];
    const float* cross = search.cross.data();
    const search::CellCosts* costs = search.costs.data();
    std::fill_n(rest[1].begin(), columns, all(1e30F));
    // Two rows at a time share each column's loads and its store.
    for (std::size_t row = 0; row < rows; row += 2) {
        const auto shared = [&](std::size_t pair) {
            if constexpr (Axes == 0) {
                return all(cross[pair]);
            }
            Floats cost = across.in<Wide>(costs[pair * axes]) + up.in<Wide>(costs[pair * axes + 1]);
            for (std::size_t axis = 2; axis < axes; ++axis) {
                cost = cost + lookups[axis].in<Wide>(costs[pair * axes + axis]);
            }
            return cost;
        };
        const Floats own_upper = own[0][row], own_lower = own[0][row + 1];
        Floats best_upper = all(1e30F), best_lower = best_upper;
        for (std::size_t column = 0; column < columns; ++column) {
            const Floats upper = shared(row * columns + column);
            const Floats lower = shared((row + 1) * columns + column);
            best_upper = hn::Min(best_upper, upper + own[1][column]);
            best_lower = hn::Min(best_lower, lower + own[1][column]);
            rest[1][column] =
                hn::Min(rest[1][column], hn::Min(upper + own_upper, lower + own_lower));
        }
        rest[0][row] = best_upper;
        rest[0][row + 1] = best_lower;
    }
}

void own_costs(const Exhaustive::Group& group, const Complexes* matched, const Planes* priors,
               std::size_t last_bit, Costs& costs)
{
    costs[0] = hn::Zero(f32);
    for (std::size_t label = 1; label < group.candidates.size(); ++label) {
        costs[label] =
            priors == nullptr
                ? costs[0]
                : costs[label & (label - 1)] +
                      hn::LoadU(f32, (*priors)[last_bit - std::countr_zero(label)].data());
    }
    for (std::size_t label = 0; label < group.candidates.size(); ++label) {
        const auto& [symbols, energy] = group.candidates[label];
        Floats cost = costs[label] + all(energy);
        for (std::size_t s = 0; s < group.streams; ++s) {
            cost = hn::MulAdd(matched[s].re, all(symbols[s].real()),
                              hn::MulAdd(matched[s].im, all(symbols[s].imag()), cost));
        }
        costs[label] = cost;
    }
}

/// Folding the costs in half drops their highest bit. It subtracts the priors that `planes` holds.
void conclude(std::size_t count, Costs& costs, std::size_t bit, Planes& planes)
{
    for (std::size_t half = count / 2; half > 0; half /= 2, ++bit) {
        Floats zero = all(1e30F), one = zero;
        for (std::size_t n = 0; n < half; ++n) {
            zero = hn::Min(zero, costs[n]);
            one = hn::Min(one, costs[half + n]);
            costs[n] = hn::Min(costs[n], costs[half + n]);
        }
        hn::StoreU(one - zero - hn::LoadU(f32, planes[bit].data()), f32, planes[bit].data());
    }
}

void search_all(const search::Linear& linear, const Exhaustive& search, std::size_t first,
                std::span<const float> priors, std::span<float> llrs)
{
    const std::size_t bits = linear.bits();
    const std::size_t periods = llrs.size() / bits;
    const bool wide =
        std::ranges::any_of(search.axes, [](const auto& axis) { return axis.levels > lanes; });
    const auto pairs = search.axes.empty()      ? try_pairs<0, false>
                       : search.axes.size() > 2 ? try_pairs<-1, true>
                       : wide                   ? try_pairs<2, true>
                                                : try_pairs<2, false>;
    for (std::size_t t = 0; t < periods; t += lanes) {
        const std::size_t count = std::min(lanes, periods - t);
        std::array<Complexes, max_antennas + 1> matched;
        matched.fill(all(Complex{}));
        for (const Observation& antenna : linear.antennas) {
            const Complexes y = load(&antenna.samples[first + t], count);
            for (std::size_t s = 0; s < linear.streams; ++s) {
                matched[s] = multiply_add(
                    all(std::conj(antenna.channel[s]) / antenna.noise_variance), y, matched[s]);
            }
        }
        Lookups lookups;
        for (std::size_t axis = 0; axis < std::max<std::size_t>(search.axes.size(), 2); ++axis) {
            lookups[axis] = {hn::IndicesFromVec(f32, hn::Zero(i32)), hn::Zero(f32), 0};
            if (axis < search.axes.size()) {
                const Complexes both = load(
                    reinterpret_cast<const Complex*>(search.axes[axis & ~1UL].cells) + first + t,
                    count);
                const Floats cell = axis % 2 == 0 ? both.re : both.im;
                lookups[axis] = {
                    hn::IndicesFromVec(f32, hn::And(hn::NearestInt(cell), hn::Set(i32, lanes - 1))),
                    cell, search.axes[axis].levels};
            }
        }
        Planes planes{};
        for (std::size_t lane = 0; lane < count && !priors.empty(); ++lane) {
            for (std::size_t bit = 0; bit < bits; ++bit) {
                planes[bit][lane] = priors[(t + lane) * bits + bit];
            }
        }

        std::array<Costs, 2> own;
        std::array<Costs, 2> rest;
        const std::size_t each = bits / linear.streams;
        for (std::size_t g = 0; g < 2; ++g) {
            const Exhaustive::Group& group = search.groups[g];
            own_costs(group, &matched[group.first_stream], priors.empty() ? nullptr : &planes,
                      (group.first_stream + group.streams) * each - 1, own[g]);
        }
        pairs(search, lookups, own, rest);
        for (std::size_t g = 0; g < 2; ++g) {
            const Exhaustive::Group& group = search.groups[g];
            for (std::size_t label = 0; label < group.candidates.size(); ++label) {
                rest[g][label] = rest[g][label] + own[g][label];
            }
            conclude(group.candidates.size(), rest[g], group.first_stream * each, planes);
        }

        const auto usable = hn::IsFinite(matched[0].re + matched[0].im);
        for (std::size_t bit = 0; bit < bits; ++bit) {
            hn::StoreU(hn::IfThenElseZero(usable, hn::LoadU(f32, planes[bit].data())), f32,
                       planes[bit].data());
            for (std::size_t lane = 0; lane < count; ++lane) {
                llrs[(t + lane) * bits + bit] = planes[bit][lane];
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

float cost_of(const search::Exhaustive& search, std::size_t pair, const ChannelRow& matched,
              std::size_t period)
{
    const std::size_t columns = search.groups[1].candidates.size();
    float cost = search.axes.empty() ? search.cross[pair] : 0;
    for (std::size_t axis = 0; axis < search.axes.size(); ++axis) {
        cost += search.costs[pair * search.axes.size() + axis]
                    .of[std::lrint(search.axes[axis].cells[2 * period]) & 15];
    }
    for (std::size_t g = 0; g < 2; ++g) {
        const auto& [first, streams, candidates] = search.groups[g];
        const auto& x = candidates[g == 0 ? pair / columns : pair % columns];
        cost += x.energy;
        for (std::size_t s = 0; s < streams; ++s) {
            cost += (std::conj(x.minus_twice[s]) * matched[first + s]).real();
        }
    }
    return cost;
}

void search_all(const search::Linear& linear, const search::Exhaustive& search, std::size_t first,
                std::span<const float> priors, std::span<float> llrs)
{
    const std::size_t bits = linear.bits();
    for (std::size_t t = 0; t * bits < llrs.size(); ++t) {
        const ChannelRow matched = linear.matched(first + t);
        const auto prior = [&](std::size_t bit) {
            return priors.empty() ? 0 : priors[t * bits + bit];
        };
        std::array<std::array<float, 2>, max_exact_bits> best;
        best.fill({1e30F, 1e30F});
        for (std::size_t label = 0; label < search.cross.size(); ++label) {
            float cost = cost_of(search, label, matched, first + t);
            for (std::size_t bit = 0; bit < bits; ++bit) {
                cost += (label >> (bits - 1 - bit) & 1) != 0 ? prior(bit) : 0;
            }
            for (std::size_t bit = 0; bit < bits; ++bit) {
                float& kept = best[bit][label >> (bits - 1 - bit) & 1];
                kept = std::min(kept, cost);
            }
        }
        const bool usable = std::isfinite(matched[0].real() + matched[0].imag());
        for (std::size_t bit = 0; bit < bits; ++bit) {
            llrs[t * bits + bit] = usable ? best[bit][1] - best[bit][0] - prior(bit) : 0;
        }
    }
}

} // namespace plain
} // namespace

ChannelRow search::Linear::matched(std::size_t period) const
{
    ChannelRow sums{};
    for (const Observation& antenna : antennas) {
        for (std::size_t s = 0; s < streams; ++s) {
            sums[s] +=
                std::conj(antenna.channel[s]) / antenna.noise_variance * antenna.samples[period];
        }
    }
    return sums;
}

void search::try_all(const Linear& linear, const Exhaustive& search, std::size_t first,
                     std::span<const float> priors, std::span<float> llrs)
{
    COOP_DISPATCH(search_all)(linear, search, first, priors, llrs);
}

} // namespace gr::coop::dsp
#endif
