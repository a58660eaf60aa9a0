// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/sender_fit.h"

#include "air/tiling.h"

namespace gr::coop::air {

Distortion SenderFit::fit(const Format& format, std::span<Branch> branches)
{
    constexpr std::size_t fewest_periods = 48;
    const std::size_t streams = format.streams();
    check_branches(format, branches);
    for (const Branch& branch : branches) {
        dsp::require(branch.modulo_bits == 0, "a foreign burst cannot have a modulo relay");
        check_pilot_sums(branch.pilots, streams);
    }
    drifts_.fit(branches, streams);
    cut_into_steps(format, branches);

    Distortion distortion;
    if (branches.size() < streams || format.data_symbols() < fewest_periods) {
        return distortion;
    }
    points_ = dsp::constellation(format.modulation);
    separate(branches, streams);
    for (std::size_t s = 0; s < streams; ++s) {
        distortion.variances.at(s) = fit_stream(s, !branches[0].pilots.empty());
        for (Branch& branch : branches) {
            for (std::size_t n = 0; n < of_tiles_.size(); ++n) {
                branch.tiles[n].channel[s] *= gains_[of_tiles_[n]];
            }
        }
    }
    return distortion;
}

/// Gives all branches the same tiles, each within one step, with the pilots' phases.
void SenderFit::cut_into_steps(const Format& format, std::span<Branch> branches)
{
    constexpr std::size_t most_steps = 64;
    const std::size_t columns = column_count(format);
    const std::size_t periods = format.data_symbols();
    steps_ = std::clamp<std::size_t>(periods / std::max<std::size_t>(columns, 24), 1, most_steps);
    step_of_.clear();
    for (std::size_t column = 1; column <= columns; ++column) {
        const std::size_t rows = format.waveform->column_start(format, column) - step_of_.size();
        for (std::size_t row = 0; row < rows; ++row) {
            step_of_.push_back(static_cast<std::uint8_t>((2 * row + 1) * steps_ / (2 * rows)));
        }
    }
    std::vector<dsp::ChannelRow> turns(steps_ * branches.size());
    for (std::size_t n = 0; n < turns.size(); ++n) {
        const double time = (static_cast<double>(n % steps_) + 0.5) / static_cast<double>(steps_);
        for (std::size_t s = 0; s < format.streams(); ++s) {
            turns[n][s] = std::polar(1.0F, drifts_.at(n / steps_, s, time));
        }
    }
    of_tiles_.clear();
    std::ranges::for_each(tiles_, [](auto& tiles) { tiles.clear(); });
    for_each_run(branches, [&](const Run& run) {
        for (std::size_t n = run.first; n < run.first + run.count; ++n) {
            const bool begins = n == run.first || step_of_[n] != step_of_[n - 1];
            if (begins) {
                of_tiles_.push_back(step_of_[n]);
            }
            for (std::size_t r = 0; r < branches.size(); ++r) {
                if (begins) {
                    dsp::Tile& tile =
                        tiles_[r].emplace_back(dsp::Tile{0, {}, run.tiles[r]->noise_variance});
                    std::ranges::transform(run.tiles[r]->channel, turns[r * steps_ + step_of_[n]],
                                           tile.channel.begin(), std::multiplies());
                }
                ++tiles_[r].back().symbols;
            }
        }
    });
    for (std::size_t r = 0; r < branches.size(); ++r) {
        std::swap(branches[r].tiles, tiles_[r]);
    }
}

/// Sets sightings_, by the filter of least mean square error.
void SenderFit::separate(std::span<const Branch> branches, std::size_t streams)
{
    sightings_.fill(std::vector<std::vector<Sighting>>(steps_));
    std::array<std::array<Complex, dsp::max_receive_antennas>, dsp::max_receive_antennas> shares{};
    for_each_run(branches, [&](const Run& run) {
        innovations_.reset({1, 1, 1, 1}, streams);
        for (std::size_t r = 0; r < branches.size(); ++r) {
            innovations_.add(run.tiles[r]->channel, run.tiles[r]->noise_variance);
            for (std::size_t earlier = 0; earlier < r; ++earlier) {
                shares[r][earlier] = innovations_.share(earlier);
            }
        }
        for (std::size_t n = run.first; n < run.first + run.count; ++n) {
            std::array<Complex, dsp::max_receive_antennas> news;
            dsp::ChannelRow estimates{};
            for (std::size_t r = 0; r < branches.size(); ++r) {
                news[r] = branches[r].samples[n];
                for (std::size_t earlier = 0; earlier < r; ++earlier) {
                    news[r] -= shares[r][earlier] * news[earlier];
                }
                for (std::size_t s = 0; s < streams; ++s) {
                    estimates[s] += innovations_.gain(r, s) * news[r];
                }
            }
            for (std::size_t s = 0; s < streams; ++s) {
                // A stream that is below its noise tells nothing, nor does a value that cannot be.
                const auto doubt = static_cast<float>(std::max(innovations_.doubt(s), 1e-7));
                if (doubt < 0.5F && std::norm(estimates[s]) < 10) {
                    sightings_[s][step_of_[n]].push_back(
                        {estimates[s] / (1 - doubt), doubt / (1 - doubt)});
                }
            }
        }
    });
}

SenderFit::Sums SenderFit::weigh(std::size_t stream, std::size_t step, Complex gain,
                                 float distortion) const
{
    Sums sums;
    std::array<float, 256> room{};
    const auto distances = std::span(room).first(points_.size());
    for (const Sighting& sighting : sightings_[stream][step]) {
        const Complex value = sighting.value / gain;
        const float variance = distortion + sighting.variance / std::norm(gain);
        std::ranges::transform(points_, distances.begin(),
                               [=](Complex point) { return std::norm(value - point) / variance; });
        const float least = std::ranges::min(distances);
        float total = 0;
        float energy = 0;
        float distance = 0;
        Complex mean;
        for (std::size_t n = 0; n < points_.size(); ++n) {
            if (distances[n] - least < 10) {
                const float chance = std::exp(least - distances[n]);
                total += chance;
                mean += chance * points_[n];
                energy += chance * std::norm(points_[n]);
                distance += chance * distances[n];
            }
        }
        const Complex turn = value * std::conj(mean) / (total * variance);
        const float excess = (distance / total - 1) / variance;
        sums.likelihood += std::log(total / (variance * std::norm(gain))) - least;
        sums.phase_slope += 2 * turn.imag();
        sums.phase_squares += 4 * turn.imag() * turn.imag();
        sums.variance_slope += excess;
        sums.variance_squares += excess * excess;
        sums.variance_weight += 1 / (variance * variance);
        sums.agreement += turn.real();
        sums.energy += energy / (total * variance);
    }
    return sums;
}

/// Sets gains_, and returns the stream's distortion.
float SenderFit::fit_stream(std::size_t stream, bool has_pilots)
{
    constexpr int passes = 6;
    constexpr float worst_sender = 0.2F;
    // It starts where the points can just be told apart.
    float distortion = 0.4F / static_cast<float>(points_.size());
    float size = 1;
    std::vector<float> phases(steps_);
    std::vector<float> weights(steps_);
    std::vector<std::uint32_t> times(steps_);
    for (std::size_t step = 0; step < steps_; ++step) {
        times[step] = static_cast<std::uint32_t>(step * step_of_.size() / steps_);
        // Without pilots, only the step before tells among which points to look.
        phases[step] = step > 0 ? phases[step - 1] : 0;
        for (int pass = 0; pass < 2 && !has_pilots; ++pass) {
            const Sums sums = weigh(stream, step, std::polar(size, phases[step]), distortion);
            phases[step] += sums.phase_slope / (2 * sums.energy + 100);
        }
    }
    float doubt = 0;
    for (int pass = 0; pass < passes; ++pass) {
        std::vector<Sums> steps;
        Sums all{.variance_squares = 1, .variance_weight = 1, .agreement = 1, .energy = 1};
        for (std::size_t step = 0; step < steps_; ++step) {
            const Sums& sums =
                steps.emplace_back(weigh(stream, step, std::polar(size, phases[step]), distortion));
            all.phase_squares += sums.phase_squares;
            all.variance_slope += sums.variance_slope;
            all.variance_squares += sums.variance_squares;
            all.variance_weight += sums.variance_weight;
            all.agreement += sums.agreement;
            all.energy += sums.energy;
        }
        // Points that are in doubt tell so much less of a phase than known ones do.
        const float share = std::clamp(all.phase_squares / (2 * all.energy), 0.1F, 1.0F);
        for (std::size_t step = 0; step < steps_; ++step) {
            weights[step] = 2 * share * steps[step].energy;
            phases[step] += steps[step].phase_slope / (weights[step] + 1e-3F);
        }
        tracker_.smooth(times, weights, phases);
        size = std::clamp(size * all.agreement / all.energy, 0.5F, 2.0F);
        const float weight =
            std::clamp(all.variance_squares, all.variance_weight / 5, all.variance_weight);
        distortion = std::clamp(distortion + all.variance_slope / weight, distortion / 8,
                                std::min(3 * distortion, worst_sender));
        doubt = 1 / std::sqrt(all.variance_squares);
    }
    // To follow a drift or to whiten for a distortion that is not there would cost a clean sender.
    float evidence = 0;
    gains_.clear();
    for (std::size_t step = 0; step < steps_; ++step) {
        evidence +=
            weigh(stream, step, gains_.emplace_back(std::polar(size, phases[step])), distortion)
                .likelihood -
            weigh(stream, step, 1, distortion).likelihood;
    }
    if (evidence < 8 + static_cast<float>(steps_) / 4) {
        std::ranges::fill(gains_, 1);
    }
    return distortion > 3 * doubt ? distortion : 0;
}

} // namespace gr::coop::air
