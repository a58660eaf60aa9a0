// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/outage.h"

#include <bit>
#include <cmath>

namespace gr::coop {
namespace {

constexpr unsigned all_antennas = (1U << dsp::max_antennas) - 1;

/// I + H^H H over the noise, for the receivers so far.
class Gram
{
public:
    Gram()
    {
        for (std::size_t a = 0; a < dsp::max_antennas; ++a) {
            entries_[a][a] = 1;
        }
    }

    void add(const dsp::Tile& tile, double more_noise)
    {
        for (std::size_t a = 0; a < dsp::max_antennas; ++a) {
            for (std::size_t b = 0; b <= a; ++b) {
                entries_[a][b] += Entry(tile.channel[a]) * std::conj(Entry(tile.channel[b])) /
                                  (tile.noise_variance * (1 + more_noise));
            }
        }
    }

    /// What the receivers learn of these antennas' symbols, in bits, if they know the others'.
    double information(unsigned antennas) const
    {
        auto rest = entries_;
        double determinant = 1;
        for (; antennas != 0; antennas &= antennas - 1) {
            const std::size_t pivot = std::countr_zero(antennas);
            const double size = std::max(rest[pivot][pivot].real(), 1.0);
            determinant *= size;
            for (std::size_t a = pivot + 1; a < dsp::max_antennas; ++a) {
                for (std::size_t b = pivot + 1; b <= a; ++b) {
                    rest[a][b] -= rest[a][pivot] * std::conj(rest[b][pivot]) / size;
                }
            }
        }
        return std::log2(determinant);
    }

private:
    using Entry = std::complex<double>;
    std::array<std::array<Entry, dsp::max_antennas>, dsp::max_antennas>
        entries_{}; ///< the lower half
};

/// For each set of users, its mean information over the tiles.
using Informations = std::array<double, all_antennas + 1>;

/// Of the destination and these `relays`. With `link_bits`, those compress.
Informations informations(int users, std::span<const air::Branch> branches, unsigned relays,
                          std::optional<double> link_bits)
{
    // Neighbouring subcarriers fade together.
    const std::size_t stride = branches[0].tiles.size() / 50 + 1;
    const std::size_t count = (branches[0].tiles.size() + stride - 1) / stride;
    Informations means{};
    for (std::size_t n = 0; n < branches[0].tiles.size(); n += stride) {
        Gram gram;
        gram.add(branches[0].tiles[n], 0);
        for (unsigned rest = relays; rest != 0; rest &= rest - 1) {
            const dsp::Tile& tile = branches[1 + std::countr_zero(rest)].tiles[n];
            Gram whole = gram;
            whole.add(tile, 0);
            // The variance that the others leave in this relay's sample, over its noise.
            const auto news = [&] {
                return std::exp2(whole.information(all_antennas) - gram.information(all_antennas));
            };
            gram.add(tile, link_bits ? news() / (std::exp2(*link_bits) - 1 + 1e-30) : 0);
        }
        for (unsigned set = 1; set < 1U << users; ++set) {
            means[set] +=
                gram.information(users > 1 ? set : all_antennas) / static_cast<double>(count);
        }
    }
    return means;
}

} // namespace

unsigned users_in_outage(Bound bound, int users, double rate, std::span<const air::Branch> branches,
                         double link_bits)
{
    const unsigned everyone = (1U << users) - 1;
    const unsigned relays = (1U << (branches.size() - 1)) - 1;
    const bool compresses = bound == Bound::compress_forward;
    Informations most =
        informations(users, branches, relays, compresses ? std::optional(link_bits) : std::nullopt);
    for (unsigned kept = 0; kept < relays && !compresses; ++kept) {
        // A cut whose links carry all users' rates stops nobody.
        if (const double cut = link_bits * std::popcount(relays ^ kept); cut < users * rate) {
            const Informations near = informations(users, branches, kept, std::nullopt);
            std::ranges::transform(most, near, most.begin(), [cut](double least, double own) {
                return std::min(least, own + cut);
            });
        }
    }
    unsigned best = 0;
    for (unsigned decoded = 1; decoded <= everyone; ++decoded) {
        const unsigned noise = compresses ? everyone ^ decoded : 0;
        bool fits = std::popcount(decoded) > std::popcount(best);
        for (unsigned set = decoded; set != 0 && fits; set = (set - 1) & decoded) {
            fits = std::popcount(set) * rate <= most[set | noise] - most[noise];
        }
        best = fits ? decoded : best;
    }
    return everyone ^ best;
}

} // namespace gr::coop
