// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/single_carrier/receivers.h"

#include <gnuradio/coop/air/single_carrier/group_survey.h>

#include "air/single_carrier/motion.h"

#include <algorithm>

namespace gr::coop::air::single_carrier {
namespace {

/// One burst in so many is measured for its dispersion.
constexpr std::uint64_t probe_interval = 8;

/// All find a burst by its preamble and read its header. They differ in what they do next.
class Receiver : public WaveformReceiver
{
public:
    explicit Receiver(int samples_per_symbol)
        : demodulator_(samples_per_symbol), samples_per_symbol_(samples_per_symbol),
          search_(samples_per_symbol)
    {
    }

    int samples_per_symbol() const final { return samples_per_symbol_; }
    std::optional<Band> band() const final { return band_of_pulses(samples_per_symbol_); }
    std::int64_t lookahead() const final { return search_window + header_samples(); }
    std::int64_t header_samples() const final { return samples_for(prefix_symbols); }

    std::int64_t prefix_samples(const Format& format) const final
    {
        return format.senders * std::int64_t{prefix_symbols} * samples_per_symbol_;
    }

    std::int64_t samples_to_receive(const Header& header) const final
    {
        return samples_for(symbols_of(header));
    }

    bool search(const SampleStore& store, std::int64_t& scan, std::int64_t limit,
                const Wanted& wanted, std::optional<Candidate>& found) final
    {
        limit = std::min(limit, scan + search_window);
        if (limit + header_samples() > store.end()) {
            return false;
        }
        const auto stretch =
            store.at(scan - static_cast<std::int64_t>(search_.samples_before()),
                     limit - scan + search_.samples_before() + search_.samples_after());
        for (Sighting sighting : search_.find(stretch)) {
            sighting.start += static_cast<double>(scan);
            if (auto header = header_at(store, sighting, true); header && wanted(*header)) {
                scan = whole(sighting.start) + samples_per_symbol_ + 1;
                // A group's burst starts with its first sender's prefix.
                sighting.start -=
                    header->sender * static_cast<double>(prefix_symbols) * samples_per_symbol_;
                header->sender = 0;
                found = {sighting, *header};
                return true;
            }
        }
        scan = limit;
        return true;
    }

    std::optional<Header> read_header(const SampleStore& store, Sighting sighting) override
    {
        return header_at(store, sighting, false);
    }

    /// Only a search can read the header of a long burst, while clock skew leaves its place in
    /// doubt.
    std::int64_t patience(const Format& format, std::optional<std::int64_t> doubt) const override
    {
        return doubt > 0 ? past_prefixes(format) + *doubt : -samples_per_symbol_;
    }

    Received receive(const SampleStore& store, const Candidate& burst) final
    {
        Received received{{.header = burst.header, .predicted = burst.predicted}, burst.sighting};
        const auto samples = around(store, received.sighting, symbols_of(burst.header));
        const double offset = burst.sighting.start - received.sighting.start;
        received.reception = Reception::of(own_part(samples).subspan(demodulator_.samples_before()),
                                           store.clipped() > 0);
        const double symbols = demodulate(samples, received);
        received.sighting.start += offset;
        received.end = whole(received.sighting.start + symbols * samples_per_symbol_);
        received.reception.leakage = demodulator_.leakage();
        received.items = symbols_;
        if (received.evidence > burst_evidence && !received.info.absent &&
            bursts_++ % probe_interval == 0) {
            received.reception.dispersion = disperse(received);
        }
        return received;
    }

protected:
    virtual std::size_t symbols_of(const Header& header) const
    {
        return burst_symbols(header.format);
    }

    virtual std::optional<Dispersion> disperse(const Received& burst)
    {
        return probe_.measure(symbols_, burst.info, burst.sighting.cfo);
    }

    /// Those of a burst's samples that show its level.
    virtual std::span<const Complex> own_part(std::span<const Complex> samples) const
    {
        return samples;
    }

    /// Sets symbols_ and the evidence. Returns how many symbols from the start it has dealt with.
    virtual double demodulate(std::span<const Complex> samples, Received& burst) = 0;

    std::int64_t past_prefixes(const Format& format) const
    {
        return ((format.senders - 1) * std::int64_t{prefix_symbols} + 2) * samples_per_symbol_;
    }

    BurstDemodulator demodulator_;
    std::vector<Complex> symbols_;

private:
    std::int64_t samples_for(std::size_t symbols) const
    {
        return static_cast<std::int64_t>(demodulator_.samples_from_start(symbols));
    }

    /// The samples that the demodulator needs. The sighting's start then counts from their first.
    std::span<const Complex> around(const SampleStore& store, Sighting& sighting,
                                    std::size_t symbols) const
    {
        const std::size_t before = demodulator_.samples_before();
        const std::int64_t first = whole(sighting.start) - static_cast<std::int64_t>(before);
        sighting.start -= static_cast<double>(first);
        return store.at(first, before + samples_for(symbols));
    }

    std::optional<Header> header_at(const SampleStore& store, Sighting sighting, bool rough)
    {
        const auto samples = around(store, sighting, prefix_symbols);
        return demodulator_.read_header(samples, sighting, rough, network);
    }

    int samples_per_symbol_;
    PreambleSearch search_;
    DispersionProbe probe_;
    std::uint64_t bursts_ = 0;
};

class AntennaReceiver : public Receiver
{
public:
    using Receiver::Receiver;

private:
    double demodulate(std::span<const Complex> samples, Received& burst) override
    {
        symbols_.resize(symbols_of(burst.info.header));
        burst.evidence = demodulator_.demodulate(samples, burst.sighting, burst.info, symbols_);
        return static_cast<double>(symbols_.size());
    }
};

class SenderReceiver : public Receiver
{
public:
    using Receiver::Receiver;

protected:
    double demodulate(std::span<const Complex> samples, Received& burst) override
    {
        symbols_.resize(symbols_of(burst.info.header));
        burst.evidence =
            demodulator_.demodulate_group(samples, burst.sighting, burst.info, symbols_);
        return static_cast<double>(symbols_.size());
    }
};

class GroupReceiver : public SenderReceiver
{
public:
    explicit GroupReceiver(int samples_per_symbol)
        : SenderReceiver(samples_per_symbol), survey_(samples_per_symbol)
    {
    }

    // Each sender has an offset of its own, so only a search can read one of their headers.
    std::optional<Header> read_header(const SampleStore& /*store*/, Sighting /*sighting*/) override
    {
        return std::nullopt;
    }

    /// A short burst's slot may be longer than its format suggests, and the fit of several senders
    /// can take the edge of the next real burst for one. So a guess waits for a search of it all.
    std::int64_t patience(const Format& format, std::optional<std::int64_t> doubt) const override
    {
        return doubt ? static_cast<std::int64_t>(burst_symbols(format)) * samples_per_symbol() +
                           *doubt
                     : past_prefixes(format);
    }

private:
    std::size_t symbols_of(const Header& header) const override
    {
        return header.beacon ? GroupSurvey::symbols(header.format) : burst_symbols(header.format);
    }

    double demodulate(std::span<const Complex> samples, Received& burst) override
    {
        BurstInfo& info = burst.info;
        if (info.header.format.senders > 1) {
            samples = survey_.measure(samples, burst.sighting.start, info.header, info.arrivals);
            if (info.header.beacon) {
                return pass_beacons(burst);
            }
            info.misalignment = spread_of(info.arrivals);
        }
        return SenderReceiver::demodulate(samples, burst);
    }

    /// The next burst may follow the last prefix closely, so only what was heard is passed over.
    static double pass_beacons(Received& burst)
    {
        const Arrivals& arrivals = burst.info.arrivals;
        double end = 0;
        for (std::size_t s = 0; s < arrivals.size(); ++s) {
            if (arrivals[s].heard()) {
                end =
                    std::max(end, static_cast<double>((s + 1) * prefix_symbols) + arrivals[s].late);
            }
        }
        burst.info.absent = true;
        return end;
    }

    GroupSurvey survey_;
};

class PrefixReceiver : public Receiver
{
public:
    using Receiver::Receiver;

private:
    std::size_t symbols_of(const Header& /*header*/) const override { return prefix_symbols; }

    std::optional<Dispersion> disperse(const Received& /*burst*/) override { return std::nullopt; }

    std::span<const Complex> own_part(std::span<const Complex> samples) const override
    {
        return samples.first(demodulator_.samples_from_start(clear_symbols));
    }

    double demodulate(std::span<const Complex> samples, Received& burst) override
    {
        symbols_.resize(1);
        burst.evidence = demodulator_.measure_prefix(samples, burst.sighting, burst.info);
        return prefix_symbols;
    }
};

} // namespace

std::unique_ptr<WaveformReceiver> make_receiver(Hearing hearing, int samples_per_symbol)
{
    switch (hearing) {
    case Hearing::antennas:
        return std::make_unique<AntennaReceiver>(samples_per_symbol);
    case Hearing::sender:
        return std::make_unique<SenderReceiver>(samples_per_symbol);
    case Hearing::group:
        return std::make_unique<GroupReceiver>(samples_per_symbol);
    default:
        return std::make_unique<PrefixReceiver>(samples_per_symbol);
    }
}

} // namespace gr::coop::air::single_carrier
