// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/virtual_mimo/rate_control.h"

#include "air/frame_code.h"
#include "air/tiling.h"
#include "schemes/virtual_mimo/rate_thresholds.h"

#include <algorithm>
#include <utility>

namespace gr::coop::virtual_mimo {
namespace {

using dsp::Modulation;

/// The modes of one code rate: six modulations in Alamouti's code, and five with two streams.
constexpr std::size_t modes_per_rate = 11;
constexpr std::size_t alamouti_modes = 6;

struct Mode {
    explicit Mode(std::size_t number)
        : modulation(static_cast<Modulation>(number % modes_per_rate % alamouti_modes)),
          alamouti(number % modes_per_rate < alamouti_modes),
          rate(static_cast<air::CodeRate>(number / modes_per_rate))
    {
    }

    std::size_t bits() const { return dsp::bits_per_symbol(modulation) * (alamouti ? 1 : 2); }

    Modulation modulation;
    bool alamouti;
    air::CodeRate rate;
};

/// In bursts: the memories of the two means of each chance. The short one adds to a report's delay.
constexpr double short_memory = 2;
constexpr double long_memory = 256;

/// The relay counts as gone once it has had no part in so many bursts of two streams in a row.
constexpr int most_misses = 3;

/// A change of format costs the receivers their prediction of weak headers. So another mode must
/// promise so many times as much as the one in use.
constexpr double hysteresis = 1.04;

/// The channel is looked at in so many places of a burst.
constexpr std::size_t looks = 16;

/// The gains at those places, over the noise's amplitude.
std::array<dsp::ChannelRow, looks> whitened(const air::BurstInfo& info)
{
    dsp::Tile only;
    const auto tiles = air::tiles_of(info, only);
    const std::size_t symbols = info.header.format.data_symbols();
    std::array<dsp::ChannelRow, looks> rows{};
    auto tile = tiles.begin();
    for (std::size_t n = 0, end = tile->symbols; n < looks; ++n) {
        while (end <= (2 * n + 1) * symbols / (2 * looks) && tile + 1 != tiles.end()) {
            end += (++tile)->symbols;
        }
        const float scale = 1 / std::sqrt(std::max(tile->noise_variance, 1e-9F));
        rows[n] = {tile->channel[0] * scale, tile->channel[1] * scale};
    }
    return rows;
}

} // namespace

air::Format format_of(std::size_t number, const air::Format& base)
{
    const Mode mode(number);
    air::Format format = base;
    format.modulation = mode.modulation;
    format.alamouti = mode.alamouti;
    format.code_rate = base.code->has_rates ? mode.rate : base.code_rate;
    format.waveform->size_frames(static_cast<int>(mode.bits()), format);
    return format;
}

std::size_t best_mode(const Chances& chances, std::size_t in_use, bool two_streams, bool sure)
{
    std::size_t best = first_mode - 1; // BPSK, if nothing promises anything
    double most = 0;
    for (std::size_t n = 0; n < chances.size(); ++n) {
        const Mode mode(n);
        if (chances[n] == 0 || !(two_streams || mode.alamouti)) {
            continue;
        }
        const double goodput = static_cast<double>(mode.bits() * air::twelfths(mode.rate)) *
                               std::pow(chances[n] / 255.0, sure ? 30 : 1) *
                               (n == in_use ? hysteresis : 1);
        if (goodput > most) {
            most = goodput;
            best = n;
        }
    }
    return best;
}

Capacities capacities_of(const air::BurstInfo* own, std::span<const air::BurstInfo* const> relays)
{
    // For each place, the entries of I + H^H H: its diagonal, and the one above that.
    std::array<std::array<double, 2>, looks> diagonal;
    std::array<std::complex<double>, looks> cross{};
    diagonal.fill({1, 1});
    const auto add = [&](const air::BurstInfo& info) {
        for (std::size_t n = 0; const dsp::ChannelRow& row : whitened(info)) {
            const std::complex<double> first = row[0];
            const std::complex<double> second = row[1];
            diagonal[n][0] += std::norm(first);
            diagonal[n][1] += std::norm(second);
            cross[n++] += std::conj(first) * second;
        }
    };
    Capacities found;
    if (own != nullptr) {
        add(*own);
        for (const auto& [first, second] : diagonal) {
            found.alone += std::log2(first + second - 1) / looks;
        }
    }
    for (const air::BurstInfo* relay : relays) {
        add(*relay);
    }
    for (std::size_t n = 0; n < looks && !relays.empty(); ++n) {
        const double determinant = diagonal[n][0] * diagonal[n][1] - std::norm(cross[n]);
        found.joint += std::log2(std::max(determinant, 1.001)) / looks;
    }
    return found;
}

double RateAdvisor::chance(double needs, double capacity)
{
    return 1 / (1 + std::exp((needs - capacity) / (0.08 + 0.025 * needs)));
}

void RateAdvisor::Means::add(double value, int bursts)
{
    const double first = 1.0 / ++count;
    recent += (value - recent) * std::max(std::min(bursts / short_memory, 0.5), first);
    usual += (value - usual) * std::max(bursts / long_memory, first);
}

/// By regression: how much of the recent capacity's departure from the usual one is still there
/// when a report has taken effect.
void RateAdvisor::learn_persistence(double capacity, std::size_t delay)
{
    capacity_.add(capacity, 1);
    departures_.push_back(capacity_.recent - capacity_.usual);
    for (; departures_.size() > delay; departures_.pop_front()) {
        const double then = departures_.front();
        covariance_ += (then * (capacity - capacity_.usual) - covariance_) / long_memory;
        variance_ += (then * then - variance_) / long_memory;
    }
}

void RateAdvisor::add(const air::Format& format, const Capacities& capacities, double passed)
{
    const auto code = std::ranges::find(rate_thresholds, format.code->name, &RateThresholds::code);
    if (code == rate_thresholds.end() || format.users > 1 ||
        !std::isfinite(capacities.alone + capacities.joint)) {
        return;
    }
    learn_persistence(capacities.alone, format.waveform->bursts_in_flight * 5 / 4);
    const bool relayed = capacities.joint > 0;
    if (!format.alamouti) {
        misses_ = relayed ? 0 : std::min(misses_ + 1, most_misses);
        if (misses_ < most_misses) {
            relayed_.add(relayed ? 1 : 0, 1);
        }
    }
    since_relayed_ = std::min(since_relayed_ + 1, 32);
    for (std::size_t n = 0; n < biases_.size(); ++n) {
        const Mode mode(n);
        // A mode that was judged harshly is not used, so only forgetting can mend that.
        biases_[n] *= 0.999;
        if (code->needs[n] == 0 || (!mode.alamouti && !relayed)) {
            continue;
        }
        const double expected = chance(code->needs[n] * std::exp(biases_[n]),
                                       mode.alamouti ? capacities.alone : capacities.joint);
        chances_[n].add(expected, mode.alamouti ? 1 : since_relayed_);
        if (mode.modulation == format.modulation && mode.alamouti == format.alamouti &&
            mode.rate == format.code_rate) {
            biases_[n] = std::clamp(biases_[n] + 0.005 * (expected - passed), -0.2, 1.5);
        }
    }
    since_relayed_ = relayed ? 0 : since_relayed_;
}

Chances RateAdvisor::chances() const
{
    const double persistence = std::clamp(covariance_ / (variance_ + 1e-9), 0.0, 1.0);
    const double relayed = misses_ < most_misses ? relayed_.usual : 0;
    Chances found;
    for (std::size_t n = 0; n < found.size(); ++n) {
        const double chance = std::lerp(chances_[n].usual, chances_[n].recent, persistence);
        found[n] =
            static_cast<std::uint8_t>(std::lround(255 * chance * (Mode(n).alamouti ? 1 : relayed)));
    }
    return found;
}

} // namespace gr::coop::virtual_mimo
