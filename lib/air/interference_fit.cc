// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/interference_fit.h"

#include "air/tiling.h"

#include <utility>

namespace gr::coop::air {
namespace {

/// In periods, about. A region holds enough for an interferer's direction, and is so narrow that
/// this stays the same. A patch holds enough for the noise's power within 1 dB.
constexpr std::size_t region_size = 256;
constexpr std::size_t patch_size = 24;

/// Noise counts as other than was reported from so many times that on.
constexpr float surprise = 2.5F;

} // namespace

void InterferenceFit::Patch::add(const Patch& other, float weight, std::size_t size)
{
    for (std::size_t n = 0; n < size * (size + 1) / 2; ++n) {
        matrix[n] += weight * other.matrix[n];
    }
    for (std::size_t r = 0; r < size; ++r) {
        reported[r] += weight * other.reported[r];
    }
    periods += weight * other.periods;
}

bool InterferenceFit::lay_out(const Format& format, std::span<const Branch> branches)
{
    check_branches(format, branches);
    branches_ = branches;
    linear_.clear();
    for (std::size_t r = 0; r < branches.size(); ++r) {
        if (branches[r].modulo_bits == 0) {
            linear_.push_back(r);
        }
    }
    if (std::exchange(format_, format) != format) {
        const std::size_t columns = column_count(format);
        const std::size_t periods = format.data_symbols();
        regions_ = std::clamp<std::size_t>(periods / region_size, 1, (columns + 7) / 8);
        rows_ = std::clamp<std::size_t>(periods / regions_ / patch_size, 1, periods / columns + 1);
        pieces_.clear();
        for (std::size_t column = 0, start = 0; column < columns; ++column) {
            const std::size_t end = format.waveform->column_start(format, column + 1);
            for (std::size_t row = 0; row < rows_; ++row) {
                pieces_.emplace_back(start + (end - start) * (row + 1) / rows_,
                                     column * regions_ / columns * rows_ + row);
            }
            start = end;
        }
    }
    patches_.assign(regions_ * rows_, {});
    return !linear_.empty() && !format.alamouti;
}

template <class Work>
void InterferenceFit::for_each_piece(Work work) const
{
    auto piece = pieces_.begin();
    for_each_run(branches_, [&](Run run) {
        for (const std::size_t end = run.first + run.count; run.first < end;
             run.first += run.count) {
            while (piece->first <= run.first) {
                ++piece;
            }
            run.count = std::min(end, piece->first) - run.first;
            work(piece->second, run);
        }
    });
}

void InterferenceFit::add_samples(std::span<const Complex> values, Patch& patch) const
{
    for (std::size_t a = 0, n = 0; a < linear_.size(); ++a) {
        for (std::size_t b = 0; b <= a; ++b) {
            patch.matrix[n++] += values[a] * std::conj(values[b]);
        }
    }
}

/// Adds `weight` H H'.
void InterferenceFit::add_channel(const Run& run, float weight, Patch& patch) const
{
    std::array<Complex, most> gains;
    for (std::size_t s = 0; s < format_.streams() && weight > 0; ++s) {
        std::ranges::transform(linear_, gains.begin(), [&](std::size_t r) {
            return std::sqrt(weight) * run.tiles[r]->channel[s];
        });
        add_samples(gains, patch);
    }
}

void InterferenceFit::add_periods(const Run& run, Patch& patch) const
{
    patch.periods += static_cast<float>(run.count);
    for (std::size_t a = 0; a < linear_.size(); ++a) {
        patch.reported[a] += static_cast<float>(run.count) * run.tiles[linear_[a]]->noise_variance;
    }
}

/// The most that a receiver's noise is of what it reported.
float InterferenceFit::excess(const Patch& patch) const
{
    float worst = 0;
    for (std::size_t a = 0; a < linear_.size(); ++a) {
        worst = std::max(worst, patch.at(a, a).real() / (patch.reported[a] + 1e-35F));
    }
    return worst;
}

/// Turns sums into the mean's factors L D L', with D on the diagonal. False unless D is well above
/// 0, which it then has been made to be.
bool InterferenceFit::factor(Patch& patch) const
{
    bool positive = true;
    for (std::size_t a = 0; a < linear_.size(); ++a) {
        for (std::size_t b = 0; b <= a; ++b) {
            Complex rest = patch.at(a, b) / std::max(patch.periods, 1.0F);
            for (std::size_t k = 0; k < b; ++k) {
                rest -= patch.at(a, k) * std::conj(patch.at(b, k)) * patch.at(k, k).real();
            }
            const float least = 0.003F * patch.reported[a] / std::max(patch.periods, 1.0F) + 1e-25F;
            positive &= b < a || rest.real() > least;
            patch.at(a, b) = b < a                 ? rest / patch.at(b, b).real()
                             : rest.real() > least ? std::min(rest.real(), 1e25F)
                                                   : least;
        }
    }
    return positive;
}

bool InterferenceFit::fit_blindly(const Format& format, std::span<const Branch> branches)
{
    if (!lay_out(format, branches) || linear_.size() < 2) {
        return false;
    }
    signals_.assign(regions_, {});
    for_each_piece([&](std::size_t patch, const Run& run) {
        Patch& region = patches_[patch / rows_ * rows_];
        add_periods(run, region);
        add_channel(run, static_cast<float>(run.count), signals_[patch / rows_]);
        std::array<Complex, most> samples;
        for (std::size_t n = run.first; n < run.first + run.count; ++n) {
            std::ranges::transform(linear_, samples.begin(),
                                   [&](std::size_t r) { return branches[r].samples[n]; });
            add_samples(samples, region);
        }
    });

    // What two receivers share beside the signal, against what chance gives and against their
    // noise.
    double shared = 0;
    double chance = 0;
    double noise = 0;
    for (std::size_t region = 0; region < regions_; ++region) {
        const Patch& heard = patches_[region * rows_];
        for (std::size_t a = 1; a < linear_.size(); ++a) {
            for (std::size_t b = 0; b < a; ++b) {
                shared += std::norm(heard.at(a, b) - signals_[region].at(a, b));
                chance += double{heard.at(a, a).real()} * heard.at(b, b).real() /
                          std::max(heard.periods, 1.0F);
                noise += double{heard.reported[a]} * heard.reported[b];
            }
        }
    }
    if (!(shared > chance * (1.5 + 8 / static_cast<double>(regions_)) &&
          shared - chance > 0.1 * noise)) {
        return false;
    }
    // What is left of the signal acts as a sender's distortion would, and hides the errors.
    for (std::size_t region = 0; region < regions_; ++region) {
        const auto own = std::span(patches_).subspan(region * rows_, rows_);
        Patch rest;
        for (float left = 3.5F / std::sqrt(own[0].periods + 1);; left *= 1.5F) {
            rest = own[0];
            rest.add(signals_[region], std::min(left, 1.0F) - 1, linear_.size());
            if (factor(rest) || left >= 1) {
                break;
            }
        }
        std::ranges::fill(own, rest);
    }
    return true;
}

bool InterferenceFit::fit(const Format& format, std::span<const Branch> branches,
                          const Beliefs& beliefs)
{
    if (!lay_out(format, branches)) {
        return false;
    }
    const std::size_t size = linear_.size();
    for_each_piece([&](std::size_t patch, const Run& run) {
        add_periods(run, patches_[patch]);
        float doubt = 0;
        std::array<Complex, most> errors;
        for (std::size_t n = run.first; n < run.first + run.count; ++n) {
            std::ranges::transform(linear_, errors.begin(), [&](std::size_t r) {
                return branches[r].samples[n] - beliefs.through(run.tiles[r]->channel, n);
            });
            add_samples(errors, patches_[patch]);
            doubt += beliefs.variances[n];
        }
        add_channel(run, doubt, patches_[patch]);
    });

    bool other = false;
    double shared = 0;
    double powers = 1e-300;
    for (std::size_t region = 0; region < regions_; ++region) {
        const auto own = std::span(patches_).subspan(region * rows_, rows_);
        excesses_.clear();
        std::ranges::transform(own, std::back_inserter(excesses_),
                               [this](const Patch& patch) { return excess(patch); });
        const auto third = excesses_.begin() + std::ssize(excesses_) / 3;
        std::ranges::nth_element(excesses_, third);
        const auto is_hit = [this, most_usual = surprise * *third](const Patch& patch) {
            return excess(patch) > most_usual;
        };
        Patch usual;
        for (const Patch& patch : own) {
            usual.add(patch, is_hit(patch) ? 0 : 1, size);
            other |= excess(patch) > surprise * (1 + 6 / (patch.periods + 1));
        }
        for (std::size_t a = 1; a < size; ++a) {
            for (std::size_t b = 0; b < a; ++b) {
                shared += std::norm(usual.at(a, b));
                powers += double{usual.at(a, a).real()} * usual.at(b, b).real();
            }
        }
        // The reported noise stands for a few more periods, which keeps a small sample in bounds.
        for (std::size_t a = 0; a < size; ++a) {
            usual.at(a, a) += usual.reported[a] * 2 / (usual.periods + 2);
        }
        for (Patch& patch : own) {
            if (is_hit(patch)) {
                patch.add(usual, patch.periods / usual.periods, size);
                patch.periods /= 2;
            } else {
                patch = usual;
            }
            factor(patch);
        }
    }
    return other || shared > 0.25 * powers;
}

std::span<const Branch> InterferenceFit::whitened()
{
    white_.assign(branches_.begin(), branches_.end());
    for (const std::size_t r : linear_) {
        samples_[r].assign(branches_[r].samples.begin(), branches_[r].samples.end());
        white_[r].samples = samples_[r];
        white_[r].tiles.clear();
    }
    for_each_piece([&](std::size_t patch, const Run& run) {
        for (std::size_t a = 0; a < linear_.size(); ++a) {
            dsp::Tile tile{static_cast<std::uint32_t>(run.count), run.tiles[linear_[a]]->channel,
                           patches_[patch].at(a, a).real()};
            for (std::size_t b = 0; b < a; ++b) {
                const Complex share = patches_[patch].at(a, b);
                for (std::size_t s = 0; s < format_.streams(); ++s) {
                    tile.channel[s] -= share * white_[linear_[b]].tiles.back().channel[s];
                }
                for (std::size_t n = run.first; n < run.first + run.count; ++n) {
                    samples_[linear_[a]][n] -= share * samples_[linear_[b]][n];
                }
            }
            white_[linear_[a]].tiles.push_back(tile);
        }
    });
    return white_;
}

} // namespace gr::coop::air
