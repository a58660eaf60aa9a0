// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/fec/interleaver.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/modem/demapper.h>
#include <gnuradio/coop/dsp/sync/rotate.h>
#include <gnuradio/coop/schemes/quantize_forward/receiver.h>

#include <algorithm>

namespace gr::coop::quantize_forward {
namespace {

constexpr int most_iterations = 12;

/// The least-squares slope of the correlations' phases over their lags, in cycles a step.
double lag_estimate(std::span<const Complex> tone)
{
    double moment = 0;
    double inertia = 1e-300;
    for (std::size_t lag = 1; lag < tone.size(); ++lag) {
        const Complex correlation =
            dsp::inner_product(tone.first(tone.size() - lag), tone.subspan(lag));
        const double weight = static_cast<double>(lag) * std::abs(correlation);
        moment += weight * std::arg(correlation);
        inertia += weight * static_cast<double>(lag);
    }
    return std::isfinite(moment / inertia) ? moment / inertia / dsp::two_pi : 0;
}

Hop sane(const Hop& hop)
{
    const float power = std::norm(hop.path.gain);
    return power + hop.noise_variance < 1e20F
               ? Hop{hop.path, std::max(hop.noise_variance, 1e-7F * power + 1e-20F)}
               : Hop{};
}

} // namespace

const dsp::TurboCode& code()
{
    static const dsp::TurboCode punctured =
        dsp::TurboCode(frame_bits, dsp::TurboPolynomials::swapped, false)
            .punctured(4)
            .permuted(dsp::Interleaver(coded_bits).permutation());
    return punctured;
}

Hop estimate_from_pilots(std::span<const Complex> samples, std::span<const std::uint32_t> times,
                         std::span<const Complex> pilots)
{
    dsp::require(times.size() > 1 && times.size() == pilots.size() && times.back() < samples.size(),
                 "the pilots must lie among the samples");
    thread_local std::vector<Complex> tone;
    tone.resize(times.size());
    for (std::size_t k = 0; k < times.size(); ++k) {
        tone[k] = samples[times[k]] * std::conj(pilots[k]);
    }
    const double offset = lag_estimate(tone) / (times[1] - times[0]);
    dsp::rotate(tone, dsp::to_angle(-offset * times[0]),
                dsp::to_angle(-offset * (times[1] - times[0])), tone);
    const auto count = static_cast<float>(tone.size());
    const Complex gain = dsp::sum(tone) / count;
    return sane({{gain, offset}, dsp::inner_product(tone, tone).real() / count - std::norm(gain)});
}

Hop estimate_from_symbols(std::span<const Complex> samples, std::span<const Complex> expected,
                          double offset)
{
    dsp::require_size("the expected symbols", expected.size(), samples.size());
    thread_local std::vector<Complex> turned;
    turned.resize(samples.size());
    dsp::rotate(samples, 0, dsp::to_angle(-offset), turned);
    // What is left of the offset is small, so the lags can go in whole stretches of the frame.
    std::array<Complex, 12> stretches;
    const std::size_t length = samples.size() / stretches.size();
    for (std::size_t n = 0; n < stretches.size(); ++n) {
        stretches[n] = dsp::inner_product(expected.subspan(n * length, length),
                                          std::span(turned).subspan(n * length, length));
    }
    offset += lag_estimate(stretches) / static_cast<double>(std::max<std::size_t>(length, 1));
    dsp::rotate(samples, 0, dsp::to_angle(-offset), turned);
    const auto count = static_cast<float>(samples.size());
    const Complex gain = dsp::inner_product(expected, turned) / count;
    dsp::add_scaled(-gain, expected, turned);
    return sane({{gain, offset}, dsp::inner_product(turned, turned).real() / count});
}

Receiver::Receiver(dsp::Modulation modulation, int relay_bits) : modulation_(modulation)
{
    if (relay_bits > 0) {
        exact_.emplace(modulation, relay_bits);
    }
}

bool Receiver::decode(Frame& frame, std::span<dsp::Bit> bits)
{
    const std::size_t codewords = bits.size() / frame_bits;
    llrs_.resize(frame.data_times.size() * dsp::bits_per_symbol(modulation_));
    posteriors_.resize(llrs_.size());
    dsp::require(codewords <= 64 && bits.size() % frame_bits == 0 &&
                     llrs_.size() == codewords * coded_bits,
                 "a frame must hold whole codewords of 1,536 bits");
    while (decoders_.size() < codewords) {
        decoders_.emplace_back(code());
    }
    std::array<bool, 64> passed{};
    const auto all_passed = [&] {
        return std::ranges::count(passed, true) == static_cast<std::ptrdiff_t>(codewords);
    };
    for (iterations_ = 0; iterations_ < most_iterations && !all_passed();) {
        const bool first = iterations_++ == 0;
        if (first || frame.refine) {
            demodulate(frame);
        }
        if (first) {
            first_combined_ = combined_;
        }
        for (std::size_t n = 0; n < codewords; ++n) {
            const auto llrs = std::span(llrs_).subspan(n * coded_bits, coded_bits);
            const auto decided = bits.subspan(n * frame_bits, frame_bits);
            if (!passed[n]) {
                first ? decoders_[n].load(llrs) : frame.refine ? decoders_[n].update(llrs) : void();
                passed[n] = decoders_[n].decode(1, decided, [&](auto tried) {
                    return !opener_.open(tried, {n, frame.network}).empty();
                });
            }
        }
        if (frame.refine && (frame.finish || (!all_passed() && iterations_ < most_iterations))) {
            for (std::size_t n = 0; n < codewords; ++n) {
                const auto posteriors = std::span(posteriors_).subspan(n * coded_bits, coded_bits);
                std::array<dsp::Bit, coded_bits> coded;
                if (passed[n]) {
                    code().encode(bits.subspan(n * frame_bits, frame_bits), coded);
                    std::ranges::transform(coded, posteriors.begin(),
                                           [](dsp::Bit bit) { return bit == 0 ? 40.0F : -40.0F; });
                } else {
                    decoders_[n].posteriors(posteriors);
                }
            }
            update(frame);
        }
    }
    return all_passed();
}

std::span<const Complex> Receiver::expected()
{
    for (std::size_t n = 0; n * coded_bits < posteriors_.size(); ++n) {
        decoders_[n].posteriors(std::span(posteriors_).subspan(n * coded_bits, coded_bits));
    }
    dsp::expected_symbols(modulation_, posteriors_, combined_);
    return combined_;
}

void Receiver::update(Frame& frame)
{
    turned_.resize(frame.data_times.size());
    dsp::expected_symbols(modulation_, posteriors_, turned_);
    expected_.resize(frame.data_times.size() + frame.pilot_times.size());
    for (std::size_t k = 0; k < frame.data_times.size(); ++k) {
        expected_[frame.data_times[k]] = turned_[k];
    }
    for (std::size_t k = 0; k < frame.pilot_times.size(); ++k) {
        expected_[frame.pilot_times[k]] = frame.pilots[k];
    }
    for (auto* branch : {&frame.direct, &frame.relayed}) {
        if (*branch) {
            (*branch)->hop =
                estimate_from_symbols((*branch)->samples, expected_, (*branch)->coarse_offset);
        }
    }
}

void Receiver::demodulate(const Frame& frame)
{
    const bool exactly = exact_ && frame.relayed && frame.second_hop;
    matched_.assign(frame.data_times.size() + frame.pilot_times.size(), {});
    turned_.resize(matched_.size());
    float snr = 1e-20F;
    const auto add = [&](const std::optional<Branch>& branch) {
        if (branch) {
            dsp::rotate(branch->samples, 0, dsp::to_angle(-branch->hop.path.offset), turned_);
            dsp::add_scaled(std::conj(branch->hop.path.gain) / branch->hop.noise_variance, turned_,
                            matched_);
            snr += branch->hop.snr();
        }
    };
    add(frame.direct);
    if (exactly) {
        add_relayed_exactly(frame);
    }
    add(frame.relayed);
    combined_.resize(frame.data_times.size());
    std::ranges::transform(frame.data_times, combined_.begin(),
                           [&](std::uint32_t time) { return matched_[time] * (1 / snr); });
    if (!exactly) {
        dsp::demap(modulation_, combined_, std::array{1 / snr}, llrs_);
    }
}

/// Sets llrs_, with the direct branch from matched_.
void Receiver::add_relayed_exactly(const Frame& frame)
{
    const auto points = dsp::constellation(modulation_);
    metrics_.resize(matched_.size() * points.size());
    for (std::size_t k = 0; k < matched_.size(); ++k) {
        for (std::size_t m = 0; m < points.size(); ++m) {
            metrics_[k * points.size() + m] = 2 * (matched_[k] * std::conj(points[m])).real();
        }
    }
    const dsp::Path& both = frame.relayed->hop.path;
    const Complex ratio = both.gain / frame.second_hop->path.gain;
    const Hop first = frame.first_hop
                          ? *frame.first_hop
                          : Hop{{ratio, both.offset - frame.second_hop->path.offset},
                                std::norm(ratio) / exact_->snr_for_coherence(std::abs(ratio))};
    exact_->add(frame.relayed->samples, first, *frame.second_hop, metrics_);

    const std::size_t bits = dsp::bits_per_symbol(modulation_);
    for (std::size_t k = 0; k < frame.data_times.size(); ++k) {
        const float* metrics = &metrics_[frame.data_times[k] * points.size()];
        for (std::size_t b = 0; b < bits; ++b) {
            std::array<float, 2> best{-1e30F, -1e30F};
            for (std::size_t m = 0; m < points.size(); ++m) {
                float& kept = best[m >> (bits - 1 - b) & 1];
                kept = std::max(kept, metrics[m]);
            }
            llrs_[k * bits + b] = best[0] - best[1];
        }
    }
}

} // namespace gr::coop::quantize_forward
