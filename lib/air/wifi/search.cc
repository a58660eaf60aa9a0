// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/wifi/search.h"

#include <gnuradio/coop/dsp/fft.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "dsp/loops.h"

#include <algorithm>
#include <numeric>

namespace gr::coop::air::wifi {
namespace {

/// The filter that is matched to a period of the long training field, with unit energy.
const std::vector<Complex>& matched_taps()
{
    static const auto taps = [] {
        const auto samples = dsp::Fft::at_least(fft_points).inverse(long_training(false).bins);
        std::vector<Complex> reversed(samples.rbegin(), samples.rend());
        for (Complex& tap : reversed) {
            tap = std::conj(tap) / std::sqrt(52.0F * fft_points);
        }
        return reversed;
    }();
    return taps;
}

} // namespace

Tones Onset::tones(const SampleStore& store, std::int64_t place, int early) const
{
    std::array<Complex, fft_points> window;
    dsp::copy(store.at(start + place - early, fft_points), window.begin());
    dsp::shift_and_scale(dc_offset, std::sqrt(52.0F) / fft_points, window);
    const dsp::Angle step = dsp::to_angle(-cfo);
    dsp::rotate(window, step * static_cast<dsp::Angle>(place - early), step, window);
    Tones tones;
    std::copy_n(window.begin(), early,
                std::copy(window.begin() + early, window.end(), tones.bins.begin()));
    dsp::copy(dsp::Fft::at_least(fft_points).forward(tones.bins), tones.bins.begin());
    return tones;
}

/// The correlation of four periods with those after them, free of DC: up to 1 in size.
Complex OnsetSearch::likeness(std::size_t place) const
{
    constexpr float count = 4 * period;
    Sums early;
    for (const Sums& own : std::span(sums_).subspan(place, 4)) {
        early = {early.sum + own.sum, early.product + own.product, early.energy + own.energy};
    }
    const Complex late_sum = early.sum - sums_[place].sum + sums_[place + 4].sum;
    const float late_energy = early.energy - sums_[place].energy + sums_[place + 4].energy;
    const float energy = std::max(early.energy - std::norm(early.sum) / count,
                                  late_energy - std::norm(late_sum) / count);
    return (early.product - std::conj(early.sum) * late_sum * (1 / count)) *
           (1 / (energy + 1e-4F * early.energy + 1e-30F));
}

std::optional<Onset> OnsetSearch::find(const SampleStore& store, std::int64_t& scan)
{
    constexpr float threshold = 0.42F; // Noise exceeds it in one place of 80,000.
    const auto samples = store.at(scan, (sums_.size() + 1) * period);
    dsp::sum_pieces(samples, period, period, sums_);
    // The offset may jump with the gain, and then shows far above what the signal adds to a mean.
    Sums all;
    for (const Sums& own : sums_) {
        all = {all.sum + own.sum, {}, all.energy + own.energy};
    }
    const Complex mean = all.sum / static_cast<float>(sums_.size() * period);
    const float power = all.energy / static_cast<float>(sums_.size() * period) - std::norm(mean);
    stretches_ = std::norm(mean - dc_offset_) < 0.05F * power ? std::min(stretches_ + 1, 64.0F) : 1;
    dc_offset_ += (mean - dc_offset_) / stretches_;

    for (std::size_t n = 0; n < places; ++n) {
        Complex best = likeness(n);
        if (!(std::norm(best) > threshold * threshold)) {
            continue;
        }
        for (std::size_t later = n + 1; later <= n + 6; ++later) {
            best = std::max(best, likeness(later),
                            [](Complex a, Complex b) { return std::norm(a) < std::norm(b); });
        }
        const std::int64_t place = scan + static_cast<std::int64_t>(n * period);
        if (const auto onset = confirm(store, place, std::arg(best) / (dsp::two_pi * period))) {
            scan = std::max(onset->start + long_training_start, place + 1);
            return onset;
        }
        n += 5;
    }
    scan += places * period;
    return std::nullopt;
}

/// The long training field has two periods, whose paths lie within a few samples.
std::optional<Onset> OnsetSearch::confirm(const SampleStore& store, std::int64_t from, double cfo)
{
    constexpr std::size_t span = 8;
    constexpr std::size_t tried = 280;
    constexpr std::int64_t soonest = 48;
    const auto samples = store.at(from + soonest, tried + span + 2 * fft_points);
    turned_.resize(samples.size());
    dsp::copy(samples, turned_.begin());
    dsp::shift_and_scale(dc_offset_, 1, turned_);
    dsp::rotate(turned_, 0, dsp::to_angle(-cfo), turned_);
    dsp::assign_zeros(matched_, turned_.size() + fft_points - 1);
    dsp::add_filtered(matched_taps(), turned_, matched_);
    peaks_.resize(tried + span);
    std::array<float, tried> scores{};
    dsp::widely([&] {
        for (std::size_t n = 0; n < peaks_.size(); ++n) {
            peaks_[n] = std::sqrt(std::norm(matched_[n + fft_points - 1])) *
                        std::sqrt(std::norm(matched_[n + 2 * fft_points - 1]));
        }
        for (std::size_t k = 0; k < span; ++k) {
            std::transform(scores.begin(), scores.end(), &peaks_[k], scores.begin(), std::plus());
        }
    });
    const std::size_t first = std::ranges::max_element(scores) - scores.begin();
    const float score = scores[first];
    float moment = 0;
    for (std::size_t n = 0; n < span; ++n) {
        moment += peaks_[first + n] * static_cast<float>(n);
    }
    const std::size_t middle =
        first + (score > 0 && score < 1e30F ? std::lround(moment / score) : 0);
    const auto early = std::span(turned_).subspan(std::max<std::size_t>(middle, 4) - 4, fft_points);
    const std::span<const Complex> late(early.data() + fft_points, fft_points);
    const Complex turn = dsp::inner_product(early, late);
    const float energy =
        (dsp::inner_product(early, early).real() + dsp::inner_product(late, late).real()) / 2;
    if (!(score > 0.28F * energy && std::abs(turn) > 0.3F * energy && energy < 1e16F)) {
        return std::nullopt;
    }
    return Onset{from + soonest + static_cast<std::int64_t>(middle) - long_training_start,
                 cfo + std::arg(turn) / (dsp::two_pi * fft_points), dc_offset_};
}

} // namespace gr::coop::air::wifi
