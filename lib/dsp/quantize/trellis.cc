// SPDX-License-Identifier: GPL-3.0-or-later
// Trellis-coded quantisation (Marcellin and Fischer) of a Gaussian signal, which is what several
// senders make together. A part of R bits has 2^(R + 1) levels, in four interleaved subsets. One
// bit chooses a branch of Ungerboeck's code with eight states, and so a subset, and the rest a
// level.

#include <gnuradio/coop/dsp/quantize/quantizer.h>

#include <algorithm>
#include <cmath>

namespace gr::coop::dsp {
namespace {

constexpr unsigned states = 8;

constexpr unsigned next_state(unsigned state, unsigned bit)
{
    return (state ^ 013 * (state & 1) ^ 04 * bit) >> 1;
}

constexpr unsigned subset_of(unsigned state, unsigned bit) { return (state & 1) + 2 * bit; }

/// The real or the imaginary parts, for a variance of 1.
struct Axis {
    explicit Axis(unsigned size) : bits(size), levels(size > 0 ? 2U << size : 0)
    {
        // By bits: the spread of the levels with the least squared error, found by search, and
        // that error.
        constexpr std::array spreads{0.0, 1.051, 1.218, 1.337, 1.411, 1.5, 1.5};
        constexpr std::array errors{0.0F, 0.3045F, 0.0863F, 0.0236F, 0.0063F, 0.0016F, 0.0004F};
        for (std::size_t n = 0; n < levels.size(); ++n) {
            const double share =
                (static_cast<double>(n) + 0.5) / static_cast<double>(levels.size());
            double level = 0; // The halvings stop long before the last bits of erfc() could matter.
            for (int halving = 0; halving < 16; ++halving) {
                const double step = std::ldexp(2.0, -halving);
                level += std::erfc(-level / std::numbers::sqrt2) / 2 < share ? step : -step;
            }
            levels[n] = static_cast<float>(spreads.at(bits) * level);
        }
        unbias = 1 / (1 - errors.at(bits));
    }

    /// The place of the level of each subset that is nearest to `value`.
    std::array<unsigned, 4> nearest(float value) const
    {
        const auto above = std::ranges::lower_bound(levels, value) - levels.begin();
        const auto size = std::ssize(levels);
        std::array<unsigned, 4> found{};
        for (std::ptrdiff_t low = above - 4; low < above; ++low) {
            const bool higher =
                low < 0 || (low + 4 < size && levels[low + 4] - value < value - levels[low]);
            found[low & 3] = static_cast<unsigned>(higher ? low + 4 : low);
        }
        return found;
    }

    unsigned bits;
    std::vector<float> levels;
    /// The least error shrinks the signal. Without that, the error is noise that a detector can
    /// allow for.
    float unbias = 1;
};

class TrellisQuantizer : public Quantizer
{
public:
    explicit TrellisQuantizer(unsigned bits) : axes_{Axis(bits - bits / 2), Axis(bits / 2)} {}

    void design(const SignalModel& model) override
    {
        check(model);
        deviation_ = std::sqrt((power_gain(model.channel) + model.noise_variance) / 2) + 1e-30F;
    }

    void encode(std::span<const Complex> samples, std::span<Index> indices) const override
    {
        require_size("the indices", indices.size(), samples.size());
        const auto parts = as_floats(samples);
        steps_.resize(parts.size());
        std::array<float, states> costs{};
        std::fill(costs.begin() + 1, costs.end(), 1e30F);
        for (std::size_t n = 0; n < parts.size(); ++n) {
            if (axes_[n % 2].bits > 0) {
                // In this order std::max turns NaN into the least.
                const float value = std::min(std::max(-8.0F, parts[n] / deviation_), 8.0F);
                costs = advance(axes_[n % 2], value, costs, steps_[n]);
            }
        }
        std::ranges::fill(indices, 0);
        auto state = static_cast<unsigned>(std::ranges::min_element(costs) - costs.begin());
        for (std::size_t n = parts.size(); n-- > 0;) {
            if (axes_[n % 2].bits > 0) {
                const unsigned bit = steps_[n].branches[state] % 2;
                state = steps_[n].branches[state] / 2;
                const unsigned word = steps_[n].places[subset_of(state, bit)] / 4 * 2 + bit;
                indices[n / 2] |= word << (n % 2 == 0 ? axes_[1].bits : 0);
            }
        }
    }

    void decode(std::span<const Index> indices, std::span<Complex> samples) const override
    {
        require_size("the indices", indices.size(), samples.size());
        unsigned state = 0;
        const auto level = [&](const Axis& axis, unsigned word) {
            if (axis.bits == 0) {
                return 0.0F;
            }
            require(word >> axis.bits == 0, "an index is outside the codebook");
            const unsigned place = word / 2 * 4 + subset_of(state, word % 2);
            state = next_state(state, word % 2);
            return axis.levels[place] * axis.unbias * deviation_;
        };
        for (std::size_t n = 0; n < indices.size(); ++n) {
            const float real = level(axes_[0], indices[n] >> axes_[1].bits);
            samples[n] = {real, level(axes_[1], indices[n] % (1U << axes_[1].bits))};
        }
    }

private:
    struct Step {
        std::array<std::uint8_t, 4> places;
        std::array<std::uint8_t, states> branches; ///< into each state: twice its origin, and a bit
    };

    static std::array<float, states> advance(const Axis& axis, float value,
                                             const std::array<float, states>& costs, Step& step)
    {
        std::array<float, 4> errors{};
        for (std::size_t subset = 0; const unsigned place : axis.nearest(value)) {
            step.places[subset] = static_cast<std::uint8_t>(place);
            errors[subset++] = (value - axis.levels[place]) * (value - axis.levels[place]);
        }
        std::array<float, states> later{};
        later.fill(INFINITY);
        for (unsigned branch = 0; branch < 2 * states; ++branch) {
            const unsigned to = next_state(branch / 2, branch % 2);
            const float cost =
                costs[branch / 2] - costs[0] + errors[subset_of(branch / 2, branch % 2)];
            step.branches[to] = cost < later[to] ? branch : step.branches[to];
            later[to] = std::min(later[to], cost);
        }
        return later;
    }

    std::array<Axis, 2> axes_;
    float deviation_ = 1;
    mutable std::vector<Step> steps_;
};

const bool trellis_registered = quantizers().add("trellis", [](const QuantizerOptions& options) {
    require_range("bits", options.bits, 1, max_quantizer_bits);
    return std::make_unique<TrellisQuantizer>(options.bits);
});

} // namespace
} // namespace gr::coop::dsp
