// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/cyclic_prefix/waveform.h"

#include <gnuradio/coop/air/cyclic_prefix/prefix.h>
#include <gnuradio/coop/dsp/linear.h>

#include "air/period_screen.h"

#include <limits>
#include <utility>

namespace gr::coop::air::cyclic_prefix {
namespace {

constexpr std::size_t step = 16; // symbols

class BlockReceiver : public WaveformReceiver
{
public:
    BlockReceiver(int samples_per_symbol, std::size_t kept, const Repeats& repeats)
        : repeats_(repeats), matched_(matched_filter(samples_per_symbol)),
          samples_per_symbol_(samples_per_symbol),
          length_(std::int64_t{burst_length} * samples_per_symbol),
          kept_(static_cast<std::int64_t>(kept) * samples_per_symbol),
          screen_(std::int64_t{step} * samples_per_symbol, prefix_period / step, second_part / step,
                  prefix_length / step)
    {
    }

    int samples_per_symbol() const override { return static_cast<int>(samples_per_symbol_); }
    std::optional<Band> band() const override { return band_of_pulses(samples_per_symbol()); }
    std::int64_t prefix_samples(const Format& /*format*/) const override
    {
        return std::int64_t{prefix_length} * samples_per_symbol_;
    }
    std::int64_t lookahead() const override { return screen_.lookahead(); }
    std::int64_t samples_to_receive(const Header& /*header*/) const override { return kept_; }

    bool search(const SampleStore& store, std::int64_t& scan, std::int64_t /*limit*/,
                const Wanted& wanted, std::optional<Candidate>& found) override
    {
        if (scan + lookahead() > store.end()) {
            return false;
        }
        const std::int64_t end = scan + screen_.window();
        screen_.search(store, std::exchange(scan, end), end, [&](std::int64_t start, auto turn) {
            const auto reading = read(store, start, turn);
            scan = reading ? start + prefix_samples({}) : scan;
            if (reading && wanted(reading->header)) {
                found = {{static_cast<double>(start), reading->cfo}, reading->header};
                last_ = *reading;
            }
            return reading.has_value();
        });
        return true;
    }

    Received receive(const SampleStore& store, const Candidate& burst) override
    {
        const std::int64_t start = whole(burst.sighting.start);
        const auto items = store.at(start, kept_);
        BurstInfo info{.header = burst.header, .noise_variance = 1 / (1 + last_.snr)};
        info.paths[0] = {std::sqrt(1 - info.noise_variance), burst.sighting.cfo};
        // The header has passed its check, which is evidence enough. The start is only rough, so
        // the level is taken from well within the prefix.
        Reception reception =
            Reception::of(items.subspan(prefix_period * samples_per_symbol_), store.clipped() > 0);
        // The samples have the noise of their whole band, and the symbols only their share of it.
        info.level = reception.level * (last_.snr + 1) /
                     (last_.snr + static_cast<float>(samples_per_symbol_));
        reception.dispersion = last_.dispersion;
        reception.dispersion->doppler_squared = doppler_squared(items, burst.sighting.cfo);
        return {info,      burst.sighting, std::numeric_limits<float>::max(), start + length_,
                reception, items};
    }

private:
    /// For slow motion, the correlation over a time t is 1 - (pi doppler t)^2.
    float doppler_squared(std::span<const Complex> samples, double cfo)
    {
        constexpr std::size_t count = 256;
        const auto rate = static_cast<std::size_t>(samples_per_symbol_);
        const std::size_t reach = matched_.reach();
        std::array<std::array<Complex, count>, 4> looks;
        for (std::size_t middle = repeats_.first; auto& look : looks) {
            centre(samples.subspan((middle - count / 2) * rate - reach, count * rate + 2 * reach),
                   cfo / static_cast<double>(rate), centred_);
            matched_.sample(centred_, static_cast<std::int64_t>(reach) * dsp::one_sample,
                            samples_per_symbol_ * dsp::one_sample, look);
            middle += repeats_.gap;
        }
        const auto kept = [&](std::size_t lag) {
            return std::abs(dsp::inner_product(looks[0], looks.at(lag))) +
                   std::abs(dsp::inner_product(looks.at(3 - lag), looks[3])) + 1e-30F;
        };
        // The ratio of two lags is free of the noise, but the longer one loses fast motion.
        const float slow = std::log(kept(1) / kept(2)) / 3;
        const float fast = std::log(kept(0) / (1 + 1 / last_.snr) / kept(1));
        const float lost = std::max(slow, fast > 0.15F ? fast : slow);
        const float span = std::numbers::pi_v<float> * static_cast<float>(repeats_.gap);
        return std::isfinite(lost) ? lost / (span * span) : 0;
    }

    std::optional<PrefixReading> read(const SampleStore& store, std::int64_t start,
                                      std::complex<double> turn)
    {
        const double fraction = std::arg(turn) / (dsp::two_pi * prefix_period);
        const auto reach = static_cast<std::int64_t>(matched_.reach());
        const auto samples =
            store.at(start - reach, prefix_length * samples_per_symbol_ + 2 * reach);
        centre(samples, fraction / static_cast<double>(samples_per_symbol_), centred_);
        std::array<Complex, prefix_length> symbols;
        matched_.sample(centred_, reach * dsp::one_sample, samples_per_symbol_ * dsp::one_sample,
                        symbols);
        auto reading = read_prefix(symbols, decoder_, network);
        if (reading) {
            reading->cfo += fraction;
        }
        return reading;
    }

    Repeats repeats_;
    dsp::PolyphaseFilter matched_;
    std::int64_t samples_per_symbol_;
    std::int64_t length_; ///< in samples, like the next
    std::int64_t kept_;
    PeriodScreen screen_;
    dsp::ViterbiDecoder decoder_;
    std::vector<Complex> centred_;
    PrefixReading last_{}; ///< of the burst that was found last
};

/// Single-carrier blocks behind a cyclic prefix. Their scheme shapes and equalises them itself.
class Blocks : public Waveform
{
public:
    Blocks() { name = "cyclic-prefix"; }

    void check(const Format& format) const override
    {
        require_no_sizes(format);
        dsp::require(format.code == "transport" &&
                         (format.role == Role::alone || format.role == Role::again),
                     "blocks with a cyclic prefix are for one antenna's transport blocks");
    }

    std::size_t burst_symbols(const Format& /*format*/) const override { return burst_length; }
    /// However many frames it has.
    std::size_t data_symbols(const Format& /*format*/) const override { return 12288; }
};

const Blocks blocks_waveform;
const bool blocks_added = Waveform::add(blocks_waveform);

} // namespace

std::unique_ptr<WaveformReceiver> receive_blocks(int samples_per_symbol, std::size_t kept,
                                                 const Repeats& repeats)
{
    return std::make_unique<BlockReceiver>(samples_per_symbol, kept, repeats);
}

} // namespace gr::coop::air::cyclic_prefix
