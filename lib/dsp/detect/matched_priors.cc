// SPDX-License-Identifier: GPL-3.0-or-later
// In square QAM each axis has its own bits. So for each point of one stream, the best of the other
// is found on its two axes apart.

#include "dsp/detect/matched.h"
#include "dsp/loops.h"

#include <cmath>
#include <limits>

namespace gr::coop::dsp {
namespace {

template <std::size_t AxisBits>
class AxisSearch
{
public:
    AxisSearch(Modulation modulation, const Matched& matched) : matched_(matched)
    {
        for (std::size_t label = 0; label < levels; ++label) {
            values_[0][label] = constellation(modulation)[label * levels].real();
            values_[1][label] = constellation(modulation)[label].imag();
        }
    }

    void detect(std::size_t first, std::span<const float> priors, std::span<float> llrs)
    {
        const std::size_t count = std::min(width, matched_.periods - first);
        for (std::size_t t = 0; t < count; ++t) {
            for (std::size_t bit = 0; bit < bits; ++bit) {
                planes_[bit][t] = priors[(first + t) * bits + bit];
            }
        }
        for (std::size_t axis = 0; axis < 4; ++axis) {
            find_own_costs(first, axis);
        }
        for (std::size_t stream = 0; stream < 2; ++stream) {
            search(first, stream);
        }
        for (std::size_t t = 0; t < count; ++t) {
            const std::size_t n = first + t;
            const bool usable = std::isfinite(matched_.re[0][n] + matched_.im[0][n] +
                                              matched_.re[1][n] + matched_.im[1][n]);
            for (std::size_t bit = 0; bit < bits; ++bit) {
                llrs[n * bits + bit] = usable ? planes_[bit][t] : 0;
            }
        }
    }

    static constexpr std::size_t width = 32; ///< of the periods that go side by side

private:
    static constexpr std::size_t levels = 1 << AxisBits;
    static constexpr std::size_t bits = 4 * AxisBits;
    using Row = std::array<float, width>;
    using Costs = std::array<Row, levels>;

    static bool has_bit(std::size_t label, std::size_t bit)
    {
        return (label >> (AxisBits - 1 - bit) & 1) != 0;
    }

    void find_own_costs(std::size_t first, std::size_t axis)
    {
        const float* const gain = &matched_.gain[axis / 2][first];
        const float* const z = &(axis % 2 == 0 ? matched_.re : matched_.im)[axis / 2][first];
        for (std::size_t label = 0; label < levels; ++label) {
            const float value = values_[axis % 2][label];
            Row cost;
            for (std::size_t t = 0; t < width; ++t) {
                cost[t] = value * (value * gain[t] - 2 * z[t]);
            }
            for (std::size_t bit = 0; bit < AxisBits; ++bit) {
                if (has_bit(label, bit)) {
                    std::ranges::transform(cost, planes_[axis * AxisBits + bit], cost.begin(),
                                           std::plus());
                }
            }
            own_[axis][label] = cost;
        }
    }

    void search(std::size_t first, std::size_t stream)
    {
        const float* const leak_re = &matched_.leak_re[first];
        const float* const leak_im = &matched_.leak_im[first];
        const float sign = stream == 0 ? -1 : 1; // G_ba is G_01 or its conjugate.
        const std::size_t mine = 2 * stream;
        const std::size_t other = 2 - mine;
        const auto values = values_;
        std::array<Costs, 2> best;
        std::ranges::for_each(best, [](Costs& costs) { costs.fill(nothing()); });
        for (std::size_t i = 0; i < levels; ++i) {
            for (std::size_t q = 0; q < levels; ++q) {
                const Complex x(2 * values[0][i], 2 * values[1][q]);
                for (std::size_t t = 0; t < width; ++t) {
                    const float re = leak_re[t] * x.real() - leak_im[t] * (sign * x.imag());
                    const float im = leak_re[t] * x.imag() + leak_im[t] * (sign * x.real());
                    float across = own_[other][0][t] + values[0][0] * re;
                    float up = own_[other + 1][0][t] + values[1][0] * im;
#pragma GCC unroll 8
                    for (std::size_t n = 1; n < levels; ++n) {
                        across = least(across, own_[other][n][t] + values[0][n] * re);
                        up = least(up, own_[other + 1][n][t] + values[1][n] * im);
                    }
                    const float cost = own_[mine][i][t] + own_[mine + 1][q][t] + across + up;
                    best[0][i][t] = least(best[0][i][t], cost);
                    best[1][q][t] = least(best[1][q][t], cost);
                }
            }
        }
        for (std::size_t bit = 0; bit < 2 * AxisBits; ++bit) {
            std::array<Row, 2> sides{nothing(), nothing()};
            for (std::size_t label = 0; label < levels; ++label) {
                Row& side = sides[has_bit(label, bit % AxisBits) ? 1 : 0];
                std::ranges::transform(side, best[bit / AxisBits][label], side.begin(), least);
            }
            Row& plane = planes_[mine * AxisBits + bit];
            for (std::size_t t = 0; t < width; ++t) {
                plane[t] = sides[1][t] - sides[0][t] - plane[t];
            }
        }
    }

    static float least(float a, float b) { return a < b ? a : b; }

    static Row nothing()
    {
        Row row;
        row.fill(std::numeric_limits<float>::infinity());
        return row;
    }

    const Matched& matched_;
    std::array<std::array<float, levels>, 2> values_{}; ///< of I and of Q, by their labels
    std::array<Row, bits> planes_{};                    ///< each bit's priors, and then its LLRs
    std::array<Costs, 4> own_{};                        ///< for I and Q of each stream
};

template <std::size_t AxisBits>
void search_axes(Modulation modulation, const Matched& matched, std::span<const float> priors,
                 std::span<float> llrs)
{
    widely([&] {
        AxisSearch<AxisBits> search(modulation, matched);
        for (std::size_t first = 0; first < matched.periods; first += AxisSearch<AxisBits>::width) {
            search.detect(first, priors, llrs);
        }
    });
}

} // namespace

void detect_ml(Modulation modulation, const Matched& matched, std::span<const float> priors,
               std::span<float> llrs)
{
    const std::size_t bits = bits_per_symbol(modulation);
    require(bits % 2 == 0 && bits <= 6, "these priors must be of QPSK, 16QAM or 64QAM");
    require_size("the LLRs", llrs.size(), matched.periods * 2 * bits);
    require_size("the priors", priors.size(), llrs.size());
    constexpr std::array searches{search_axes<1>, search_axes<2>, search_axes<3>};
    searches.at(bits / 2 - 1)(modulation, matched, priors, llrs);
}

} // namespace gr::coop::dsp
