// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/cleaning/tone_canceller.h"

#include <gnuradio/coop/dsp/fft.h>
#include <gnuradio/coop/dsp/linear.h>

#include "dsp/loops.h"

#include <algorithm>
#include <bit>

namespace gr::coop::air {
namespace {

constexpr std::size_t most_tones = 4;

/// In cycles per sample. The receivers take out DC themselves.
constexpr double least_frequency = 0.002;

} // namespace

float ToneCanceller::cancel(Hop hop, bool urgent)
{
    float removed = 0;
    for (Tone& tone : tones_) {
        removed += follow(tone, hop);
    }
    // Below this, the amplitude is within three deviations of 0.
    std::erase_if(tones_, [](const Tone& tone) {
        return !(std::norm(tone.amplitude) > 0.3F * tone.scatter);
    });

    rest_ = urgent ? std::min(rest_, 8) : rest_;
    if (wanted_ == 0 && rest_-- <= 0) {
        wanted_ = urgent ? 2048 : 8192;
    }
    if (wanted_ > 0) {
        gathered_.insert(gathered_.end(), hop.begin(), hop.end());
    }
    if (wanted_ > 0 && gathered_.size() == wanted_) {
        const std::size_t before = tones_.size();
        if (before < most_tones) {
            look();
        }
        rest_ = tones_.size() > before ? 0 : 224;
        wanted_ = 0;
        gathered_.clear();
    }
    return removed;
}

/// A loop of the second order, critically damped.
float ToneCanceller::follow(Tone& tone, Hop hop)
{
    constexpr float gain = 1.0F / 16;
    constexpr auto size = static_cast<float>(cleaning_hop);
    const dsp::Angle step = dsp::to_angle(tone.frequency);
    work_.assign(cleaning_hop, 1);
    dsp::rotate(work_, tone.phase, step, work_);
    tone.phase += step * dsp::Angle{cleaning_hop};

    dsp::add_scaled(-tone.amplitude, work_, hop);
    const dsp::Complex error = dsp::inner_product(work_, hop) / size;
    const float power = std::norm(tone.amplitude);
    tone.scatter += gain * (std::norm(error) - tone.scatter);
    tone.frequency += gain * gain / 4 * (error * std::conj(tone.amplitude)).imag() /
                      (power + gain * tone.scatter + 1e-35F) / (dsp::two_pi * size);
    tone.amplitude += gain * error;
    return power * size;
}

/// Preambles at a steady spacing make a comb of lines, so a tone must stand far above the fourth
/// highest peak, and not just above the mean.
void ToneCanceller::look()
{
    constexpr float prominence = 4.5F;
    constexpr std::ptrdiff_t peak_reach = 8;
    const std::size_t size = gathered_.size();
    const auto count = static_cast<double>(size);

    // A Hann window, which is a sum of three bins.
    const auto spectrum = dsp::Fft::at_least(size).forward(gathered_);
    const auto bin = [&](std::ptrdiff_t k) {
        const auto at = [&](std::ptrdiff_t n) { return spectrum[n & (size - 1)]; };
        return at(k) - 0.5F * (at(k - 1) + at(k + 1));
    };
    const auto reach = static_cast<std::ptrdiff_t>(edge_ * count);
    powers_.resize(2 * reach + 1);
    for (std::ptrdiff_t k = -reach; k <= reach; ++k) {
        powers_[k + reach] = std::norm(bin(k));
    }
    const auto clear = [this](std::ptrdiff_t middle, std::ptrdiff_t width) {
        std::fill(powers_.begin() + std::max<std::ptrdiff_t>(middle - width, 0),
                  powers_.begin() + std::min(middle + width + 1, std::ssize(powers_)), 0.0F);
    };
    clear(reach, static_cast<std::ptrdiff_t>(least_frequency * count));
    std::array<std::pair<float, std::ptrdiff_t>, 4> peaks;
    for (auto& [power, place] : peaks) {
        // As integers, powers sort as they do as floats, and the compiler can then use vectors.
        const auto bits = [](float value) { return std::bit_cast<std::uint32_t>(value); };
        std::uint32_t largest = 0;
        dsp::widely([&] {
            for (const float value : powers_) {
                largest = std::max(largest, bits(value));
            }
        });
        place = std::ranges::find(powers_, largest, bits) - powers_.begin();
        power = powers_[place];
        clear(place, peak_reach);
    }
    const std::ptrdiff_t k = peaks[0].second - reach;
    const float below = std::abs(bin(k - 1));
    const float above = std::abs(bin(k + 1));
    const float own = std::abs(bin(k));
    if (!(peaks[0].first > prominence * peaks[3].first && own >= std::max(below, above) &&
          peaks[0].first > 1e-9F * std::norm(spectrum[0]) + 1e-30F)) {
        return;
    }
    const double frequency =
        (static_cast<double>(k) + 2 * (above - below) / (below + 2 * own + above)) / count;

    // The phase is 0 at the next sample. What is not steady makes the hops' amplitudes scatter.
    const dsp::Angle step = dsp::to_angle(-frequency);
    dsp::rotate(gathered_, -step * static_cast<dsp::Angle>(size), step, gathered_);
    Tone tone{frequency, 0, dsp::sum(gathered_) / static_cast<float>(size), 0};
    for (std::size_t first = 0; first < size; first += cleaning_hop) {
        const dsp::Complex seen =
            dsp::sum(std::span(gathered_).subspan(first, cleaning_hop)) / float{cleaning_hop};
        tone.scatter += std::norm(seen - tone.amplitude) * static_cast<float>(cleaning_hop / count);
    }
    if (std::norm(tone.amplitude) > 0.6F * tone.scatter) {
        tones_.push_back(tone);
    }
}

} // namespace gr::coop::air
