// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/ofdm/pilots.h"

#include <gnuradio/coop/dsp/fft.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "dsp/loops.h"

#include <algorithm>
#include <utility>

namespace gr::coop::air::ofdm {
namespace {

/// The noise bandwidth of a Hann window, in bins.
constexpr float hann_width = 1.5F;

/// A common phase that wanders by less than this, in cycles rms, is the oscillators'. If it wanders
/// by more, the channel moves, and a straight line between pilots would not follow it.
constexpr double largest_wander = 0.015;

/// The tone at 0 Hz has no pilot. It is taken from its neighbours, at their mean delay.
void fill_gap(std::span<Complex> tones, std::size_t gap)
{
    const auto around = tones.subspan(gap - 8, 17);
    const Complex step = dsp::inner_product(around.first(16), around.last(16));
    const Complex up = step / (std::abs(step) + 1e-30F);
    const Complex down = std::conj(up);
    tones[gap] = (4.0F * (tones[gap - 1] * up + tones[gap + 1] * down) - tones[gap - 2] * up * up -
                  tones[gap + 2] * down * down) /
                 6.0F;
}

} // namespace

void demodulate(const Layout& layout, std::span<const Complex> body, double cfo, std::size_t symbol,
                std::span<Complex> columns)
{
    thread_local std::vector<Complex> window;
    const std::size_t size = layout.size();
    const std::size_t first = (symbol + 1) * layout.period() - size;
    const dsp::Angle step = dsp::to_angle(-cfo);
    window.resize(size);
    dsp::rotate(body.subspan(first, size), step * static_cast<dsp::Angle>(first), step, window);
    const auto bins = dsp::Fft::at_least(size).forward(window);
    const std::size_t half = columns.size() / 2;
    dsp::copy(bins.last(half), columns.begin());
    dsp::copy(bins.first(half + 1), &columns[half]);
    dsp::shift_and_scale(0, std::sqrt(static_cast<float>(2 * half)) / static_cast<float>(size),
                         columns);
}

std::array<double, 2> correlation_lags(const Format& format)
{
    const auto between_pilots = static_cast<double>(data_per_pilot(format) + 1);
    return {static_cast<double>(format.fft_size) / samples_per_symbol,
            between_pilots * (format.fft_size + format.cyclic_prefix) / samples_per_symbol};
}

PilotCorrelations correlate(const Layout& layout, std::span<const Complex> body)
{
    dsp::require_size("the burst", body.size(), layout.body_samples());
    const std::size_t period = layout.period();
    const std::size_t prefix = period - layout.size();
    PilotCorrelations sums;
    // The channel's mean delay is near the middle of the prefix.
    for (std::size_t first = prefix / 2; first + period <= body.size(); first += period) {
        sums.short_lag += dsp::inner_product(body.subspan(first, prefix),
                                             body.subspan(first + layout.size(), prefix));
    }
    const auto pilots = layout.pilot_symbols();
    for (std::size_t n = 1; n < pilots.size() && pilots[n] - pilots[n - 1] == pilots[1]; ++n) {
        sums.long_lag +=
            dsp::inner_product(body.subspan(pilots[n - 1] * period + prefix, layout.size()),
                               body.subspan(pilots[n] * period + prefix, layout.size()));
    }
    return sums;
}

int PilotGrid::first_delay() const
{
    return (layout_->format().cyclic_prefix - static_cast<int>(delays())) / 2;
}

float PilotGrid::tap_width() const
{
    return hann_width * static_cast<float>(layout_->size()) /
           static_cast<float>(layout_->columns());
}

void PilotGrid::load(const Layout& layout, std::span<const Complex> body, double cfo)
{
    dsp::require_size("the burst", body.size(), layout.body_samples());
    layout_ = &layout;
    looks_ = layout.pilot_symbols().size();
    const std::size_t stride = layout.stride();
    const std::size_t middle = layout.columns() / 2;
    const float scale = 1 / std::sqrt(static_cast<float>(stride));
    tones_.resize(layout.ports() * looks_);
    work_.resize(layout.columns());
    for (std::size_t look = 0; look < looks_; ++look) {
        demodulate(layout, body, cfo, layout.pilot_symbols()[look], work_);
        for (std::size_t port = 0; port < layout.ports(); ++port) {
            auto& own = tones_[port * looks_ + look];
            own.resize(layout.pilots(port));
            for (std::size_t column = port; Complex & tone : own) {
                tone = scale * work_[column] * std::conj(layout.pilot_values()[column]);
                column += stride;
            }
            if (middle % stride == port) {
                fill_gap(own, middle / stride);
            }
        }
    }
    fit_drift();
    fit_phases(0, layout.ports(), phases_);
    own_phases_.resize(layout.format().users > 1 ? layout.ports() : 0);
    for (std::size_t port = 0; port < own_phases_.size(); ++port) {
        fit_phases(port, port + 1, own_phases_[port]);
    }
    make_taps();
}

void PilotGrid::turn_tones(std::size_t port, std::size_t look, double phase, double delay)
{
    const double slope = delay / static_cast<double>(layout_->size());
    const double lowest = -static_cast<double>(subcarriers(layout_->format())) / 2;
    auto& own = tones_[port * looks_ + look];
    dsp::rotate(own, dsp::to_angle(slope * (lowest + static_cast<double>(port)) - phase),
                dsp::to_angle(slope * static_cast<double>(layout_->stride())), own);
}

/// A delay from one look to the next turns the upper half of the band against the lower. If that
/// could be by half a cycle, narrower parts of the band come first.
void PilotGrid::fit_drift()
{
    const auto symbols = layout_->pilot_symbols();
    const double most = worst_skew * static_cast<double>(layout_->period());
    const double band =
        static_cast<double>(layout_->columns()) / static_cast<double>(layout_->size());
    std::size_t parts = 2;
    while (most * symbols[1] * band / static_cast<double>(parts) > 0.5 &&
           4 * parts < layout_->pilots(0)) {
        parts *= 4;
    }
    for (drift_ = 0; parts >= 2; parts /= 4) {
        const double rest = std::clamp(drift_ + drift_between(parts), -most, most) - drift_;
        for (std::size_t look = 1; look < looks_ && std::isfinite(rest); ++look) {
            for (std::size_t port = 0; port < layout_->ports(); ++port) {
                turn_tones(port, look, 0, rest * symbols[look]);
            }
        }
        drift_ += std::isfinite(rest) ? rest : 0;
    }
}

double PilotGrid::drift_between(std::size_t parts) const
{
    const auto symbols = layout_->pilot_symbols();
    const auto part_of = [parts](std::span<const Complex> all, std::size_t part) {
        return all.subspan((all.size() - all.size() / parts) * part / (parts - 1),
                           all.size() / parts);
    };
    double moment = 0;
    double weight = 1e-30;
    for (std::size_t look = 1; look < looks_; ++look) {
        std::complex<double> turn;
        std::complex<double> below;
        for (std::size_t part = 0; part < parts; ++part) {
            std::complex<double> own;
            for (std::size_t port = 0; port < layout_->ports(); ++port) {
                own += dsp::inner_product(part_of(tones(port, look - 1), part),
                                          part_of(tones(port, look), part));
            }
            turn += own * std::conj(std::exchange(below, own));
        }
        const double gap = symbols[look] - symbols[look - 1];
        moment += std::abs(turn) * std::arg(turn) * gap;
        weight += std::abs(turn) * gap * gap;
    }
    // Halves are as far apart as their centres of power.
    std::array<double, 2> powers{1e-30, 1e-30};
    std::array<double, 2> centres{};
    for (std::size_t port = 0; port < layout_->ports(); ++port) {
        const auto own = tones(port, looks_ / 2);
        for (std::size_t n = 0; n < own.size(); ++n) {
            powers[2 * n / own.size()] += std::norm(own[n]);
            centres[2 * n / own.size()] += std::norm(own[n]) * static_cast<double>(n);
        }
    }
    const auto count = static_cast<double>(delays());
    const double apart =
        parts == 2 ? std::max((centres[1] / powers[1] - centres[0] / powers[0]) / count, 0.1)
                   : static_cast<double>(layout_->pilots(0)) / static_cast<double>(parts) / count;
    return -moment / weight / (dsp::two_pi * apart);
}

void PilotGrid::fit_phases(std::size_t first, std::size_t end, std::vector<double>& phases)
{
    const auto symbols = layout_->pilot_symbols();
    phases.assign(looks_, 0);
    for (std::size_t look = 1; look < looks_; ++look) {
        Complex turn;
        for (std::size_t port = first; port < end; ++port) {
            turn += dsp::inner_product(tones(port, look - 1), tones(port, look));
        }
        phases[look] =
            phases[look - 1] + (std::norm(turn) < 1e37F ? std::arg(turn) / dsp::two_pi : 0);
    }
    const double slope = phases.back() / symbols.back();
    double wander = 0;
    for (std::size_t look = 0; look < looks_; ++look) {
        wander += std::pow(phases[look] - slope * symbols[look], 2) / static_cast<double>(looks_);
    }
    for (std::size_t look = 1; look < looks_; ++look) {
        phases[look] =
            wander > largest_wander * largest_wander ? slope * symbols[look] : phases[look];
        for (std::size_t port = first; port < end; ++port) {
            turn_tones(port, look, phases[look], 0);
        }
    }
}

double PilotGrid::phase_at(std::span<const double> phases, double time) const
{
    const auto symbols = layout_->pilot_symbols();
    const auto look = std::min(static_cast<std::size_t>(time) / symbols[1], looks_ - 2);
    return std::lerp(phases[look], phases[look + 1],
                     (time - symbols[look]) / (symbols[look + 1] - symbols[look]));
}

double PilotGrid::own_phase(std::size_t port, double time) const
{
    return own_phases_.empty() ? 0 : phase_at(own_phases_[port], time);
}

void PilotGrid::make_taps()
{
    const std::size_t count = delays();
    const auto series = static_cast<float>(tones_.size());
    taps_.resize(tones_.size() * count);
    profile_.assign(count, 0);
    for (std::size_t n = 0; n < tones_.size(); ++n) {
        auto& window = windows_.at(n / looks_);
        if (const std::size_t size = tones_[n].size(); window.size() != size) {
            window.clear();
            for (double place = 0.5; window.size() < size; ++place) {
                const auto length = static_cast<double>(size);
                window.push_back(
                    static_cast<float>((1 - std::cos(dsp::two_pi * place / length)) / length));
            }
        }
        work_.resize(window.size());
        std::ranges::transform(tones_[n], window, work_.begin(), std::multiplies());
        const auto taps = dsp::Fft::at_least(count).inverse(work_);
        const auto early = static_cast<std::size_t>(-first_delay());
        Complex* const own = &taps_[n * count];
        dsp::copy(taps.first(count - early), dsp::copy(taps.last(early), own));
        dsp::widely([=, profile = profile_.data()] {
            for (std::size_t d = 0; d < count; ++d) {
                profile[d] += std::norm(own[d]) / series;
            }
        });
    }
    // Most delays are empty. A low quantile gives a first guess, by Wilson and Hilferty's formula.
    sorted_ = profile_;
    std::ranges::replace_if(sorted_, [](float power) { return !(power < 1e30F); }, 1e30F);
    const auto quantile = sorted_.begin() + std::ssize(sorted_) * 3 / 10;
    std::ranges::nth_element(sorted_, quantile);
    const float guess =
        *quantile / std::pow(1 - 1 / (9 * series) - 0.175F / std::sqrt(series), 3.0F);
    float total = 0;
    float empty = 0;
    for (const float power : sorted_) {
        const bool noise = power <= guess * (1 + 4 / std::sqrt(series));
        total += noise ? power : 0;
        empty += noise ? 1 : 0;
    }
    tap_noise_ = std::max({total / empty, 1e-9F * std::ranges::max(sorted_), 1e-25F});
    tone_noise_ = tap_noise_ * static_cast<float>(layout_->pilots(0)) / hann_width;
}

void PilotGrid::steady(std::size_t symbol, int advance, std::span<Complex> columns) const
{
    const double slope =
        (drift_ * static_cast<double>(symbol) + advance) / static_cast<double>(layout_->size());
    const double lowest = -static_cast<double>(columns.size() - 1) / 2;
    dsp::rotate(columns,
                dsp::to_angle(slope * lowest - phase_at(phases_, static_cast<double>(symbol))),
                dsp::to_angle(slope), columns);
}

} // namespace gr::coop::air::ofdm
