// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/estimator.h>
#include <gnuradio/coop/air/single_carrier/group_survey.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "air/dispersion.h"
#include "air/ofdm/parts.h"
#include "air/ofdm/pilots.h"
#include "air/ofdm/preamble.h"
#include "dsp/loops.h"

#include <limits>
#include <numeric>
#include <utility>

namespace gr::coop::air::ofdm {
namespace {

/// By so many samples, fading may move a burst's mean delay.
constexpr std::int64_t timing_doubt = 48;

/// A receiver's DC offset. One burst's mean would take a part of a subcarrier with it, so this is
/// the mean of many, unless it has jumped.
class DcOffset
{
public:
    Complex follow(std::span<const Complex> samples)
    {
        const auto count = static_cast<float>(samples.size());
        const Complex mean = dsp::sum(samples) / count;
        const float doubt =
            (dsp::inner_product(samples, samples).real() / count - std::norm(mean)) / count;
        bursts_ = std::norm(mean - value_) < 25 * doubt ? std::min(bursts_ + 1, 64.0F) : 1;
        return value_ += (mean - value_) / bursts_;
    }

private:
    Complex value_;
    float bursts_ = 0;
};

class Receiver : public WaveformReceiver
{
public:
    int samples_per_symbol() const final { return ofdm::samples_per_symbol; }
    std::int64_t lookahead() const final { return finder_.lookahead(); }
    double jitter() const final { return timing_doubt; }

    /// The preamble has 49 tones of 128 on either side, and may be 4 tones off.
    std::optional<Band> band() const final { return Band{49.0 / 128, 53.0 / 128}; }

    std::int64_t prefix_samples(const Format& format) const final
    {
        return static_cast<std::int64_t>(body_start(format));
    }

    /// Only a search reads a header, so it looks first.
    std::int64_t patience(const Format& format, std::optional<std::int64_t> doubt) const final
    {
        return prefix_samples(format) - preamble_samples + 2 * timing_doubt + doubt.value_or(0);
    }

    bool search(const SampleStore& store, std::int64_t& scan, std::int64_t limit,
                const Wanted& wanted, std::optional<Candidate>& found) final
    {
        if (scan + lookahead() > store.end()) {
            return false;
        }
        limit = std::min(limit, scan + finder_.window());
        const auto reading = finder_.find(store, scan, limit, network);
        scan = reading ? std::max(whole(reading->start), scan) + preamble_samples / 2 : limit;
        if (reading && wanted(reading->header)) {
            last_ = *reading;
            Header header = reading->header;
            const auto before =
                static_cast<double>(std::exchange(header.sender, 0) * sender_spacing);
            found = {{reading->start - before, reading->cfo * ofdm::samples_per_symbol}, header};
        }
        return true;
    }

protected:
    PreambleFinder finder_;
    PreambleReading last_{}; ///< of the burst that was found last
};

class PreambleReceiver : public Receiver
{
public:
    std::int64_t samples_to_receive(const Header& /*header*/) const override
    {
        return preamble_samples;
    }

    Received receive(const SampleStore& store, const Candidate& burst) override
    {
        const std::int64_t start = whole(burst.sighting.start);
        BurstInfo info{.header = burst.header, .noise_variance = 1 / (1 + last_.snr)};
        info.channel[0] = std::sqrt(1 - info.noise_variance);
        Reception reception = Reception::of(store.at(start, preamble_samples), store.clipped() > 0);
        reception.dispersion = last_.dispersion;
        info.level = reception.level;
        return {
            info,      burst.sighting, std::numeric_limits<float>::max(), start + preamble_samples,
            reception, zero_};
    }

private:
    std::array<Complex, 1> zero_{};
};

class BurstReceiver : public Receiver
{
public:
    std::int64_t samples_to_receive(const Header& header) const override
    {
        const Format& format = header.format;
        const auto length = static_cast<std::int64_t>(burst_samples(format));
        // Beside one user's beacon, another may send data, and the beacon may be early.
        const std::int64_t body = length + length / 3000 + format.fft_size / 2 + 16;
        return std::max(format.users > 1 ? body + latest_arrival
                        : header.beacon  ? 0
                                         : body,
                        format.radios() > 1 ? (format.radios() - 1) * sender_spacing + lookahead()
                                            : 0);
    }

    Received receive(const SampleStore& store, const Candidate& burst) override
    {
        const Format& format = burst.header.format;
        Received received{{.header = burst.header, .predicted = burst.predicted}, burst.sighting};
        BurstInfo& info = received.info;
        if (format.radios() > 1) {
            survey(store, burst, received);
        }
        const std::int64_t start = whole(received.sighting.start);
        if (info.header.beacon) {
            info.absent = true;
            received.end =
                start + prefix_samples(format) - (format.radios() > 1 ? latest_arrival : 0);
            return received;
        }
        info.misalignment = spread_of(info.arrivals);
        layout_.set(format);

        // The mean delay goes to the middle of the prefix at first, and then the profile decides.
        std::int64_t first = start + prefix_samples(format) - format.cyclic_prefix / 2;
        first += burst.predicted ? 0 : lateness(store, first);
        const Complex dc_offset = dc_offset_.follow(store.at(first, layout_.body_samples()));
        double& cfo = received.sighting.cfo;
        double skew = 0;
        Window window;
        for (int pass = 0; pass < 3; ++pass) {
            take(store, first, skew, dc_offset);
            cfo = cfo_from(correlate(layout_, body_), format, burst.sighting.cfo);
            grid_.load(layout_, body_, cfo / ofdm::samples_per_symbol);
            window = place_window();
            if (!(window.evidence > burst_evidence) || !needs_resampling(grid_.skew())) {
                break;
            }
            skew = pass < 2 ? std::clamp(skew + grid_.skew(), -worst_skew, worst_skew) : skew;
        }
        received.evidence = window.evidence;
        received.end = start + static_cast<std::int64_t>(burst_samples(format)) - timing_doubt;
        // All bursts have the same pilots, so a guess may meet those of a burst that starts later.
        if (!(window.evidence > burst_evidence) || (burst.predicted && !starts_here(window))) {
            received.evidence = 0;
            return received;
        }
        if (burst.predicted) {
            received.sighting.start += window.mean_delay - format.cyclic_prefix / 2.0;
        }
        const auto own = store.at(first + window.shift, layout_.body_samples());
        received.reception = Reception::of(own, store.clipped() > 0);
        if (window.shift != 0) {
            take(store, first + window.shift, skew, dc_offset);
            grid_.load(layout_, body_, cfo / ofdm::samples_per_symbol);
        }
        const float power = describe(info, cfo);
        received.reception.dispersion = disperse(window, info);
        info.level = power;
        dsp::shift_and_scale(0, 1 / std::sqrt(power), body_);
        received.items = body_;
        return received;
    }

private:
    struct Window {
        int shift = 0; ///< that puts the most of the channel within the prefix
        double mean_delay = 0;
        float evidence = 0;
        float leak = 0; ///< the share of the power that is then interference
    };

    /// With the longest prefix, the pilots cannot tell a late echo from an early one, and the
    /// preamble may not either. So this gives how far the prefixes' own correlation is off centre.
    std::int64_t lateness(const SampleStore& store, std::int64_t first) const
    {
        const std::size_t size = layout_.size();
        const std::size_t period = layout_.period();
        const auto prefix = static_cast<double>(period - size);
        if (size / layout_.stride() > 2 * (period - size)) {
            return 0;
        }
        const std::size_t count = std::min<std::size_t>(layout_.symbols() - 1, 12) * period;
        const auto samples = store.at(first - static_cast<std::int64_t>(size / 2), count + size);
        const Complex mean = dsp::sum(samples) / static_cast<float>(samples.size());
        std::vector<Complex> products(count);
        for (std::size_t n = 0; n < count; ++n) {
            products[n] = (samples[n + size] - mean) * std::conj(samples[n] - mean);
        }
        const std::complex<double> total = dsp::sum(products);
        const double middle =
            (static_cast<double>(size) / 2 + prefix) / static_cast<double>(period);
        dsp::rotate(products, dsp::to_angle(-middle),
                    dsp::to_angle(1 / static_cast<double>(period)), products);
        const double late = std::arg(std::complex<double>(dsp::sum(products)) * std::conj(total)) /
                            dsp::two_pi * static_cast<double>(period);
        const bool clear = std::norm(total) > 8 * dsp::inner_product(products, products).real();
        return clear && std::abs(late) > prefix / 4 ? std::lround(std::clamp(late, -prefix, prefix))
                                                    : 0;
    }

    /// Otherwise it is enough to turn each subcarrier: the leak between them is below -35 dB, and
    /// the window slides little.
    bool needs_resampling(double skew) const
    {
        return std::abs(skew) * static_cast<double>(layout_.size()) > 0.03 ||
               std::abs(skew) * static_cast<double>(layout_.body_samples()) >
                   std::max(layout_.format().cyclic_prefix / 16.0, 1.0);
    }

    /// Sets body_, at the sender's rate if its samples are longer than ours by the share `skew`.
    void take(const SampleStore& store, std::int64_t first, double skew, Complex dc_offset)
    {
        const std::size_t count = layout_.body_samples();
        body_.resize(count);
        if (skew == 0) {
            dsp::copy(store.at(first, count), body_.begin());
        } else {
            const auto& filter = dsp::PolyphaseFilter::interpolator();
            const auto reach = static_cast<std::int64_t>(filter.reach());
            filter.sample(store.at(first - reach, count + count / 3000 + 2 * reach + 1),
                          reach * dsp::one_sample, dsp::to_position(1 + skew), body_);
        }
        dsp::shift_and_scale(dc_offset, 1, body_);
    }

    /// Reads each radio's preamble. Users' slots have a burst if any of them sends data.
    void survey(const SampleStore& store, const Candidate& burst, Received& received)
    {
        const Format& format = burst.header.format;
        Arrivals& arrivals = received.info.arrivals;
        std::optional<double> data_from;
        for (int sender = 0; sender < format.radios(); ++sender) {
            const double place =
                burst.sighting.start + static_cast<double>(sender * sender_spacing);
            const std::int64_t from = whole(place) - latest_arrival;
            const auto reading = finder_.find(store, from, from + 2 * latest_arrival, network);
            if (reading && reading->header.sender == sender &&
                reading->header.number == burst.header.number) {
                arrivals.at(sender) = {
                    static_cast<float>((reading->start - place) / ofdm::samples_per_symbol),
                    static_cast<float>(time_variance(format, reading->snr)),
                    sender > 0 && reading->header.beacon};
                if (!reading->header.beacon && !data_from) {
                    data_from = burst.sighting.start + reading->start - place;
                }
            }
        }
        if (format.users > 1 && std::ranges::any_of(arrivals, &Arrival::heard)) {
            received.info.header.beacon = !data_from;
            received.sighting.start = data_from.value_or(burst.sighting.start);
        }
    }

    Window place_window()
    {
        const auto profile = grid_.profile();
        const int prefix = layout_.format().cyclic_prefix;
        const auto series = static_cast<float>(layout_.ports() * layout_.pilot_symbols().size());
        const float noise = grid_.tap_noise();
        const float floor = noise * (1 + 5 / std::sqrt(series));

        // Sums of the power that stands out of the noise, and of its moment, up to each delay.
        sums_.assign(1, {});
        for (std::size_t d = 0; d < profile.size(); ++d) {
            const double power = profile[d] > floor ? profile[d] - noise : 0;
            const auto& [mass, moment, all] = sums_.back();
            sums_.push_back(
                {mass + power, moment + power * static_cast<double>(d), all + profile[d] - noise});
        }
        const auto [mass, moment, all] = sums_.back();
        const double mean = mass > 0 ? moment / mass : static_cast<double>(profile.size()) / 2;

        // A path that is e samples outside the prefix turns 2 e / size of its power into noise.
        // Of windows that are about as good, the one with the mean in its middle is best.
        Window window{.mean_delay = mean + grid_.first_delay()};
        double least = std::numeric_limits<double>::infinity();
        for (int n = 0; n + prefix < std::ssize(profile); ++n) {
            const auto& before = sums_[n];
            const auto& within = sums_[n + prefix + 1];
            const double outside =
                n * before[0] - before[1] + moment - within[1] - (n + prefix) * (mass - within[0]);
            const double leak = 2 * outside / (mass + 1e-30) / static_cast<double>(layout_.size());
            const double off_centre = std::max(std::abs(n + prefix / 2.0 - mean) - 2, 0.0);
            const int shift = n + grid_.first_delay();
            if (const double cost = leak + 1e-6 * off_centre + 1e-9 * std::abs(shift);
                cost < least) {
                least = cost;
                // Neighbouring taps of noise are alike, which raises the variance of their sum.
                const double excess = std::max(within[2] - before[2], 0.0) / noise;
                window = {shift, window.mean_delay,
                          static_cast<float>(excess * excess * series / (8.0 * (prefix + 1))),
                          static_cast<float>(leak)};
            }
        }
        return window;
    }

    bool starts_here(const Window& window) const
    {
        const auto prefix = static_cast<std::size_t>(layout_.format().cyclic_prefix);
        const auto first = static_cast<std::size_t>(window.shift - grid_.first_delay());
        const auto powers = grid_.profile().subspan(first, prefix);
        float own = 0;
        for (std::size_t port = 0; port < layout_.ports(); ++port) {
            const auto taps = grid_.taps(port, 0).subspan(first, prefix);
            own += dsp::inner_product(taps, taps).real() / static_cast<float>(layout_.ports());
        }
        const float noise = grid_.tap_noise() * static_cast<float>(prefix);
        return own - noise > (std::reduce(powers.begin(), powers.end()) - noise) / 4;
    }

    /// Sets each port's rms gain and the noise, as shares of the power that it returns.
    float describe(BurstInfo& info, double cfo) const
    {
        const std::size_t looks = layout_.pilot_symbols().size();
        const float noise = grid_.tone_noise() * static_cast<float>(layout_.stride());
        std::array<float, dsp::max_antennas> powers{};
        for (std::size_t port = 0; port < layout_.ports(); ++port) {
            for (std::size_t look = 0; look < looks; ++look) {
                const auto tones = grid_.tones(port, look);
                powers.at(port) += dsp::inner_product(tones, tones).real() /
                                   static_cast<float>(tones.size() * looks);
            }
            powers.at(port) = std::max(powers.at(port) - grid_.tone_noise(), 0.0F);
        }
        const float total = std::reduce(powers.begin(), powers.end(), noise);
        for (std::size_t port = 0; port < layout_.ports(); ++port) {
            const float gain = std::sqrt(powers.at(port) / total);
            if (info.header.format.role == Role::antennas) {
                info.channel.at(port) = gain;
            } else {
                info.paths.at(port) = {gain, cfo};
            }
        }
        info.noise_variance = noise / total;
        return total;
    }

    Dispersion disperse(const Window& window, const BurstInfo& info) const
    {
        const auto symbols = layout_.pilot_symbols();
        const double period = static_cast<double>(layout_.period()) / ofdm::samples_per_symbol;
        const std::size_t lag = std::max<std::size_t>(grid_.delays() / 128, 1);
        DispersionMeter meter(lag, static_cast<double>(lag * ofdm::samples_per_symbol) /
                                       static_cast<double>(grid_.delays()));
        for (std::size_t look = 1; look < symbols.size(); ++look) {
            for (std::size_t port = 0; port < layout_.ports(); ++port) {
                meter.add(grid_.tones(port, look - 1), grid_.tones(port, look), grid_.tone_noise());
                if (port + 1 == layout_.ports() || info.header.format.radios() > 1) {
                    meter.end_look(period * (symbols[look] - symbols[look - 1]));
                }
            }
        }
        Dispersion dispersion = meter.result();
        dispersion.echoes = window.leak;
        // Motion leaks between subcarriers. Pilots that show a fifth of a cycle from one to the
        // next can show little more, and have lost the channel. The preamble's parts are closer.
        const double cycles = std::sqrt(std::max(dispersion.doppler_squared, 0.0F)) * period;
        dispersion.motion = static_cast<float>(std::pow(std::numbers::pi * cycles, 2) / 6);
        if (cycles * symbols[1] > 0.19 && info.noise_variance < 0.5F) {
            dispersion.motion = 1;
            dispersion.doppler_squared =
                std::max(dispersion.doppler_squared, last_.dispersion.doppler_squared);
        }
        return dispersion;
    }

    Layout layout_;
    PilotGrid grid_;
    DcOffset dc_offset_;
    std::vector<Complex> body_;
    std::vector<std::array<double, 3>> sums_;
};

} // namespace

double time_variance(const Format& format, float snr)
{
    return std::pow(format.waveform->timing_tolerance(format) / 2, 2) + 1 / snr;
}

std::unique_ptr<WaveformReceiver> make_receiver(Hearing hearing, int samples_per_symbol)
{
    check_samples_per_symbol(samples_per_symbol);
    if (hearing == Hearing::time) {
        return std::make_unique<PreambleReceiver>();
    }
    return std::make_unique<BurstReceiver>();
}

} // namespace gr::coop::air::ofdm
