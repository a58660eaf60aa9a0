// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/ofdm/estimator.h"

#include <gnuradio/coop/dsp/fft.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "air/tiling.h"
#include "dsp/loops.h"

#include <algorithm>
#include <cstring>
#include <numeric>

namespace gr::coop::air::ofdm {
namespace {

/// A path between two samples needs taps beside it, whose power falls by about this for each.
constexpr float skirt = 0.15F;

/// A tap is fitted if its prior is this share of its noise, or more.
constexpr float least_prior = 0.15F;

/// The fit's cost grows with the cube of this.
constexpr std::size_t most_taps = 256;

} // namespace

PilotCorrelations Estimator::correlate(std::span<const Complex> body, BurstInfo& info)
{
    dsp::require_range("the burst's cfo", info.cfo, -1, 1);
    layout_.set(info.header.format);
    const auto [short_lag, long_lag] = ofdm::correlate(layout_, body);
    const float weight = 1 / std::max(info.noise_variance, 1e-7F);
    const PilotCorrelations correlations{short_lag * weight, long_lag * weight};
    info.cfo = cfo_from(correlations, info.header.format, info.cfo);
    return correlations;
}

void Estimator::estimate_channel(std::span<const Complex> body, BurstInfo& info,
                                 std::span<Complex> data)
{
    const Format& format = info.header.format;
    layout_.set(format);
    info.tiles.clear();
    dsp::require_range("the burst's cfo", info.cfo, -1, 1);
    dsp::require_size("the burst", body.size(), layout_.body_samples());
    dsp::require_size("the data symbols", data.size(), format.data_symbols());
    if (!dsp::all_below(body, 1e6F)) {
        cut_into_tiles(format, 1, info.tiles);
        std::ranges::for_each(info.tiles, [](dsp::Tile& tile) { tile = {tile.symbols, {}, 1}; });
        dsp::set_zeros(data);
        summarize_tiles(info);
        return;
    }
    const double cfo = info.cfo / samples_per_symbol;
    grid_.load(layout_, body, cfo);
    choose_doppler();
    const int centre = find_priors();
    fill_tiles(fit_responses(centre), info.tiles);
    summarize_tiles(info);

    const std::size_t columns = layout_.columns();
    cells_.resize(layout_.symbols() * columns);
    for (const std::size_t symbol : layout_.data_symbols()) {
        const auto row = std::span(cells_).subspan(symbol * columns, columns);
        demodulate(layout_, body, cfo, symbol, row);
        grid_.steady(symbol, centre, row);
    }
    for (Complex* next = data.data(); const std::uint32_t cell : layout_.cells()) {
        std::memcpy(next++, &cells_[cell], sizeof(Complex)); // in one move, not two
    }
}

/// From the strongest taps. Every other one is enough, since neighbours are alike.
void Estimator::choose_doppler()
{
    const auto symbols = layout_.pilot_symbols();
    times_.assign(symbols.begin(), symbols.end());
    jakes_.set_times(times_, std::vector<float>(symbols.size(), 1));
    const auto profile = grid_.profile();
    const auto peak = std::ranges::max_element(profile);
    const float noise = grid_.tap_noise();
    work_.resize(symbols.size());
    for (std::size_t d = (peak - profile.begin()) % 2; d < profile.size(); d += 2) {
        for (std::size_t port = 0;
             port < layout_.ports() && profile[d] > std::max(*peak / 30, 2 * noise); ++port) {
            for (std::size_t look = 0; look < symbols.size(); ++look) {
                work_[look] = grid_.taps(port, look)[d];
            }
            jakes_.weigh(work_, profile[d] - noise, noise);
        }
    }
    jakes_.choose();
    const auto strengths = jakes_.strengths();
    components_ = 1 + std::ranges::count_if(strengths.subspan(1), [&](float strength) {
                      return strength * *peak > 2 * least_prior * noise;
                  });
}

/// Sets priors_, and returns the mean delay.
int Estimator::find_priors()
{
    const auto strengths = jakes_.strengths().first(components_);
    const float squares =
        std::inner_product(strengths.begin(), strengths.end(), strengths.begin(), 0.0F);
    const float noise =
        grid_.tap_noise() * std::reduce(strengths.begin(), strengths.end()) / squares;
    const int prefix = layout_.format().cyclic_prefix;
    double mass = 1e-30;
    double moment = mass * prefix / 2;
    for (std::size_t port = 0; port < layout_.ports(); ++port) {
        // Each component counts by its strength, which is best for taps that are near the noise.
        auto& prior = priors_.at(port);
        prior.assign(grid_.delays(), 0);
        for (std::size_t j = 0; j < components_; ++j) {
            dsp::assign_zeros(work_, prior.size());
            for (std::size_t look = 0; const float weight : jakes_.analysis(j)) {
                dsp::add_scaled(weight, grid_.taps(port, look++), work_);
            }
            for (std::size_t d = 0; d < prior.size(); ++d) {
                prior[d] += strengths[j] / squares * std::norm(work_[d]);
            }
        }
        for (int delay = grid_.first_delay(); float& power : prior) {
            const float floor = (delay >= 0 && delay <= prefix ? 3 : 9) * noise;
            power = power > floor ? (power - noise) / grid_.tap_width() : 0;
            mass += power;
            moment += double{power} * delay++;
        }
        for (std::size_t d = 1, last = prior.size() - 1; d <= last; ++d) {
            prior[d] = std::max(prior[d], skirt * prior[d - 1]);
            prior[last - d] = std::max(prior[last - d], skirt * prior[last - d + 1]);
        }
    }
    return static_cast<int>(std::lround(moment / mass));
}

std::span<Complex> Estimator::response(std::size_t port, std::size_t component)
{
    return std::span(responses_)
        .subspan((port * components_ + component) * layout_.columns(), layout_.columns());
}

/// Returns the noise variance of a data symbol, with the errors of the fit.
float Estimator::fit_responses(int centre)
{
    const std::size_t size = layout_.size();
    const std::size_t half = layout_.columns() / 2;
    const float noise = grid_.tone_noise();
    responses_.resize(layout_.ports() * components_ * layout_.columns());
    float freedom = 0;
    for (std::size_t n = 0; n < layout_.ports() * components_; ++n) {
        const std::size_t port = n / components_;
        const std::size_t j = n % components_;
        const std::size_t count = layout_.pilots(port);
        taps_.clear();
        for (int delay = grid_.first_delay(); const float prior : priors_.at(port)) {
            if (const float power = prior * jakes_.strengths()[j];
                power * static_cast<float>(count) > least_prior * noise) {
                taps_.push_back({delay, power});
            }
            ++delay;
        }
        if (taps_.size() > most_taps) {
            std::ranges::nth_element(taps_, taps_.begin() + most_taps, std::greater(),
                                     &dsp::DelayTap::power);
            taps_.resize(most_taps);
        }
        dsp::assign_zeros(work_, count);
        for (std::size_t look = 0; const float weight : jakes_.analysis(j)) {
            dsp::add_scaled(weight, grid_.tones(port, look++), work_);
        }
        freedom += dsp::fit_taps(work_, grid_.delays(), noise, taps_) / static_cast<float>(count);

        // The gains are those at the port's middle pilot, which is a little beside 0 Hz.
        const double middle = static_cast<double>(2 * port + layout_.stride() * (count - 1)) / 2 -
                              static_cast<double>(half);
        dsp::assign_zeros(work_, size);
        for (const dsp::DelayTap& tap : taps_) {
            const double turn = dsp::two_pi * middle * tap.delay / static_cast<double>(size);
            work_[static_cast<std::size_t>(tap.delay - centre) % size] =
                middle == 0 ? tap.gain : tap.gain * std::polar(1.0F, static_cast<float>(turn));
        }
        const auto bins = dsp::Fft::at_least(size).forward(work_);
        dsp::copy(bins.last(half), response(port, j).begin());
        dsp::copy(bins.first(half + 1), &response(port, j)[half]);
    }
    return noise * (static_cast<float>(layout_.stride()) +
                    freedom / static_cast<float>(layout_.pilot_symbols().size()));
}

void Estimator::fill_tiles(float noise_variance, std::vector<dsp::Tile>& tiles)
{
    const Format& format = layout_.format();
    const std::size_t columns = layout_.columns();
    const auto pilots = layout_.pilot_symbols();
    const auto symbols = layout_.data_symbols();

    // A gain that changes at a steady rate is wrong by a twelfth of its whole change, squared.
    float change = 0;
    std::array<float, dsp::max_antennas> powers{};
    for (std::size_t n = 0; n < layout_.ports() * components_; ++n) {
        const auto own = response(n / components_, n % components_);
        const float energy = dsp::inner_product(own, own).real() / static_cast<float>(columns);
        const auto shape = jakes_.analysis(n % components_);
        powers.at(n / components_) += energy / static_cast<float>(pilots.size());
        for (std::size_t look = 1; look < pilots.size(); ++look) {
            change += energy * std::pow(shape[look] - shape[look - 1], 2.0F) /
                      static_cast<float>(pilots[look] - pilots[look - 1]);
        }
    }
    // The errors that a strong user leaves must be harmless to the weakest that can be decoded.
    float power = std::accumulate(powers.begin(), powers.end(), 1e-30F);
    for (std::size_t port = 0; port < layout_.ports() && format.users > 1; ++port) {
        power = powers.at(port) > noise_variance ? std::min(power, powers.at(port)) : power;
        for (std::size_t look = 1; look < pilots.size(); ++look) {
            const double turn =
                grid_.own_phase(port, pilots[look]) - grid_.own_phase(port, pilots[look - 1]);
            change += powers.at(port) * static_cast<float>(std::pow(dsp::two_pi * turn, 2)) /
                      static_cast<float>(pilots[look] - pilots[look - 1]);
        }
    }
    const float drift = change * static_cast<float>(pilots.back()) / 12;
    const std::size_t block = block_symbols(format);
    const std::size_t blocks = symbols.size() / block;
    const std::size_t rows = rows_for(format, drift / power, noise_variance / power, blocks);
    noise_variance += rows < symbols.size() ? drift / static_cast<float>(rows * rows) : 0;

    times_.clear();
    for (std::size_t row = 0; row < rows; ++row) {
        const std::size_t first = blocks * row / rows * block;
        const auto own = symbols.subspan(first, blocks * (row + 1) / rows * block - first);
        times_.push_back(static_cast<float>(std::reduce(own.begin(), own.end())) /
                         static_cast<float>(own.size()));
    }
    // Each tile is written once, since a burst's tiles are more than the first-level cache holds.
    dsp::assign_zeros(cells_, layout_.ports() * rows * columns);
    for (std::size_t j = 0; j < components_; ++j) {
        const auto weights = jakes_.synthesis(j, times_);
        for (std::size_t n = 0; n < layout_.ports() * rows; ++n) {
            dsp::add_scaled(weights[n % rows], response(n / rows, j),
                            std::span(cells_).subspan(n * columns, columns));
        }
    }
    for (std::size_t n = 0; n < layout_.ports() * rows; ++n) {
        if (const double phase = grid_.own_phase(n / rows, times_[n % rows]); phase != 0) {
            const auto line = std::span(cells_).subspan(n * columns, columns);
            dsp::rotate(line, dsp::to_angle(phase), 0, line);
        }
    }
    cut_into_tiles(format, rows, tiles);
    const std::size_t ports = layout_.ports();
    for (std::size_t column = 0; column < columns; ++column) {
        for (std::size_t row = 0; row < rows; ++row) {
            dsp::Tile& tile = tiles[column * rows + row];
            tile.noise_variance = noise_variance;
            for (std::size_t port = 0; port < ports; ++port) {
                std::memcpy(&tile.channel[port], &cells_[(port * rows + row) * columns + column],
                            sizeof(Complex)); // in one move, not two
            }
        }
    }
}

} // namespace gr::coop::air::ofdm
