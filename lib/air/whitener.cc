// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/whitener.h"

#include "air/tiling.h"

namespace gr::coop::air {

void Innovations::reset(const ByStream& variances, std::size_t streams)
{
    streams_ = streams;
    receivers_ = 0;
    for (std::size_t s = 0; s < streams; ++s) {
        doubt_[s] = {};
        doubt_[s][s] = variances[s];
    }
}

float Innovations::add(const dsp::ChannelRow& channel, float noise_variance)
{
    const auto through = [&](const Vector& vector) {
        std::complex<double> sum;
        for (std::size_t s = 0; s < streams_; ++s) {
            sum += std::complex<double>(channel[s]) * vector[s];
        }
        return sum;
    };
    for (std::size_t earlier = 0; earlier < receivers_; ++earlier) {
        shares_[earlier] = Complex(through(gains_[earlier]));
    }
    Vector seen{}; // the covariance of d with this receiver's sample
    for (std::size_t s = 0; s < streams_; ++s) {
        for (std::size_t other = 0; other < streams_; ++other) {
            seen[s] += doubt_[s][other] * std::complex<double>(std::conj(channel[other]));
        }
    }
    const double variance = noise_variance + std::max(through(seen).real(), 0.0);
    Vector& gain = gains_.at(receivers_++);
    for (std::size_t s = 0; s < streams_; ++s) {
        gain[s] = seen[s] * (1 / variance);
        for (std::size_t other = 0; other < streams_; ++other) {
            doubt_[s][other] -= gain[s] * std::conj(seen[other]);
        }
    }
    return static_cast<float>(variance);
}

/// Sets counted_, and cuts the distortion to what the noise can hold. False if it does not matter.
bool Whitener::allot(std::span<const Branch> branches, Distortion& distortion)
{
    // Noise of which two receivers share less, in product, costs under 0.05 dB.
    constexpr float least_shared = 0.02F;
    counted_ = {};
    float variance = std::ranges::max(distortion.variances);
    if (!distortion.in_noise || variance == 0) {
        return variance > 0;
    }
    std::array<float, dsp::max_receive_antennas> snrs{};
    for (std::size_t r = 0; r < branches.size(); ++r) {
        const Powers powers = powers_of(branches[r].tiles);
        counted_[r] = powers.signal;
        snrs[r] = branches[r].modulo_bits == 0 ? powers.signal / powers.noise : 0;
    }
    std::ranges::sort(snrs, std::greater());
    variance = std::min(variance, 1 / snrs[0]);
    distortion.variances.fill(variance);
    std::ranges::for_each(counted_, [=](float& power) { power *= variance; });
    return variance * snrs[0] * variance * snrs[1] > least_shared;
}

std::span<const Branch> Whitener::whiten(const Format& format, std::span<const Branch> branches,
                                         Distortion distortion)
{
    // A receiver's own noise is a difference of two estimates, which are good to about this share.
    constexpr float least_own = 0.1F;
    if (!allot(branches, distortion)) {
        return branches;
    }
    check_branches(format, branches);
    const std::size_t streams = format.sending_antennas();
    std::array<std::size_t, dsp::max_receive_antennas> whitened{};
    std::size_t count = 0;
    white_.resize(branches.size());
    for (std::size_t r = 0; r < branches.size(); ++r) {
        if (branches[r].modulo_bits > 0) {
            white_[r] = branches[r];
            continue;
        }
        whitened[count++] = r;
        samples_[r].assign(branches[r].samples.begin(), branches[r].samples.end());
        white_[r].samples = samples_[r];
        white_[r].modulo_bits = 0;
        white_[r].tiles.clear();
    }
    for_each_run(branches, [&](const Run& run) {
        innovations_.reset(distortion.variances, streams);
        for (std::size_t n = 0; n < count; ++n) {
            const std::size_t r = whitened[n];
            dsp::Tile tile = *run.tiles[r];
            tile.symbols = static_cast<std::uint32_t>(run.count);
            tile.noise_variance = innovations_.add(
                tile.channel, std::max(tile.noise_variance - counted_[r], least_own * counted_[r]));
            for (std::size_t earlier = 0; earlier < n; ++earlier) {
                const Complex share = innovations_.share(earlier);
                const std::size_t other = whitened[earlier];
                for (std::size_t s = 0; s < streams; ++s) {
                    tile.channel[s] -= share * white_[other].tiles.back().channel[s];
                }
                for (std::size_t t = run.first; t < run.first + run.count; ++t) {
                    samples_[r][t] -= share * samples_[other][t];
                }
            }
            white_[r].tiles.push_back(tile);
        }
    });
    return white_;
}

} // namespace gr::coop::air
