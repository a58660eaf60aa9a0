// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/wifi/demodulator.h"
#include "air/wifi/parts.h"

#include <limits>

namespace gr::coop::air::wifi {
namespace {

class Receiver : public WaveformReceiver
{
public:
    int samples_per_symbol() const override { return wifi::samples_per_symbol; }
    std::int64_t lookahead() const override { return OnsetSearch::lookahead; }
    std::int64_t prefix_samples(const Format& format) const override
    {
        return Packet::of(format).data_start() - long_symbol;
    }
    std::int64_t samples_to_receive(const Header& header) const override
    {
        return Packet::of(header.format).samples();
    }

    bool search(const SampleStore& store, std::int64_t& scan, std::int64_t /*limit*/,
                const Wanted& /*wanted*/, std::optional<Candidate>& found) override
    {
        if (scan + lookahead() > store.end()) {
            return false;
        }
        const auto onset = search_.find(store, scan);
        const auto reading = onset ? reader_.read(store, *onset) : std::monostate{};
        if (const auto* kind = std::get_if<Unsupported>(&reading)) {
            ++skipped[std::string(dsp::name_of(*kind))];
            scan += ht_training_start - long_training_start;
        } else if (const auto* preamble = std::get_if<Preamble>(&reading)) {
            last_ = *preamble;
            found = {{static_cast<double>(last_.onset.start),
                      last_.onset.cfo * wifi::samples_per_symbol},
                     {.number = count_++ % burst_numbers,
                      .format = last_.packet.format(),
                      .numbered = false}};
        }
        return true;
    }

    Received receive(const SampleStore& store, const Candidate& burst) override
    {
        Received received{{.header = burst.header},
                          burst.sighting,
                          std::numeric_limits<float>::max(),
                          last_.onset.start + last_.packet.samples()};
        received.items = demodulator_.demodulate(store, last_, received.info);
        received.reception =
            Reception::of(store.at(last_.onset.start, last_.packet.samples()), store.clipped() > 0);
        return received;
    }

private:
    OnsetSearch search_;
    PreambleReader reader_;
    Demodulator demodulator_;
    Preamble last_; ///< of the packet that was found last
    std::uint32_t count_ = 0;
};

} // namespace

std::unique_ptr<WaveformReceiver> make_receiver() { return std::make_unique<Receiver>(); }

} // namespace gr::coop::air::wifi
