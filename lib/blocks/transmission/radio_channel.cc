// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/radio_channel.h>

#include "air/interferers.h"
#include "air/waveform.h"
#include "blocks/base/buffered_block.h"
#include "blocks/base/guarded.h"

namespace gr::coop {
namespace {

class Channel : public radio_channel, public BufferedBlock
{
public:
    Channel(const dsp::RadioChannelOptions& options, dsp::RadioChannel channel)
        : gr::block("radio_channel", complex_ports(options.transmitters * options.antennas),
                    complex_ports(options.receivers)),
          channel_(std::move(channel)), antennas_each_(options.antennas),
          samples_per_symbol_(options.samples_per_symbol), seed_(options.seed),
          sample_rate_(options.sample_rate)
    {
        for (int r = 0; r < options.receivers; ++r) {
            drops_.push_back(
                {{options.seed, 1, dsp::Purpose::gaps, static_cast<std::uint32_t>(r)}});
        }
    }

    void set_interferer(dsp::Interference kind, double power_db, int receiver) override
    {
        const auto interferer = kind == dsp::Interference::none
                                    ? std::nullopt
                                    : std::optional(air::make_interferer(kind, seed_));
        channel_.with([&](dsp::RadioChannel& channel) {
            channel.set_interferer(interferer, power_db, receiver);
        });
    }

    void set_drop_every(double seconds, int receiver) override
    {
        dsp::require_range("drop_every", seconds, 0, 1e6);
        dsp::require_range("receiver", receiver, -1, static_cast<double>(drops_.size()) - 1);
        channel_.with([&](dsp::RadioChannel& /*channel*/) {
            for (Drops& drops :
                 receiver < 0 ? std::span(drops_) : std::span(drops_).subspan(receiver, 1)) {
                drops.every = seconds * sample_rate_;
            }
        });
    }

    void set_snr_db(double snr_db) override
    {
        channel_.with([&](dsp::RadioChannel& channel) { channel.set_snr_db(snr_db); });
    }

    void set_path_gain_db(int receiver, double gain_db, int transmitter) override
    {
        channel_.with([&](dsp::RadioChannel& channel) {
            channel.set_path_gain_db(receiver, gain_db, transmitter);
        });
    }

    void set_path_offset(int receiver, double offset, int transmitter) override
    {
        channel_.with([&](dsp::RadioChannel& channel) {
            channel.set_path_offset(receiver, offset, transmitter);
        });
    }

    void set_path_delay(int receiver, int delay, int transmitter) override
    {
        channel_.with([&](dsp::RadioChannel& channel) {
            channel.set_path_delay(receiver, delay, transmitter);
        });
    }

    void set_evm_db(double evm_db) override
    {
        channel_.with([&](dsp::RadioChannel& channel) { channel.set_evm_db(evm_db); });
    }

    void set_doppler_hz(double doppler_hz) override
    {
        channel_.with([&](dsp::RadioChannel& channel) { channel.set_doppler_hz(doppler_hz); });
    }

    void set_delay_spread_ns(double delay_spread_ns) override
    {
        channel_.with(
            [&](dsp::RadioChannel& channel) { channel.set_delay_spread(1e-9 * delay_spread_ns); });
    }

private:
    /// A node's clock may have started before the others', so it may be so many samples ahead.
    static constexpr std::size_t furthest_ahead = 16384;

    struct Drops {
        dsp::Random random;
        double every = 0;     ///< in samples
        std::size_t kept = 0; ///< the samples until the next drop
        std::size_t lost = 0; ///< and those in it
    };

    void pull(dsp::RadioChannel& channel, std::size_t port)
    {
        Drops& drops = drops_[port];
        const double every = drops.every;
        for (std::size_t count = 0; (count = channel.available(port)) > 0;) {
            if (every == 0 || drops.kept > 0) {
                count = every == 0 ? count : std::min(count, drops.kept);
                channel.pull(port, reserve<dsp::Complex>(port, count));
                drops.kept -= every == 0 ? 0 : count;
            } else if (drops.lost > 0) {
                dropped_.resize(std::min(count, drops.lost));
                channel.pull(port, dropped_);
                drops.lost -= dropped_.size();
            } else {
                drops.kept = static_cast<std::size_t>(drops.random.uniform(1, 2 * every + 1));
                drops.lost = 1 + drops.random.next() % 5000;
            }
        }
    }

    Step step(std::span<Input> inputs) override
    {
        const std::size_t transmitters = inputs.size() / antennas_each_;
        const auto of = [&](std::size_t t) {
            return inputs.subspan(t * antennas_each_, antennas_each_);
        };
        // A transmitter that has ended is silent. It ends with any of its antennas.
        const auto has_ended = [&](std::size_t t) {
            return std::ranges::any_of(of(t), &Input::ended);
        };
        const std::size_t first = *std::ranges::max_element(pushed_);
        const std::size_t last = *std::min_element(pushed_.begin(), pushed_.begin() + transmitters);

        bool ended = true;
        bool progress = false;
        awaited_.fill(false);
        for (std::size_t t = 0; t < transmitters; ++t) {
            if (has_ended(t)) {
                progress |= push(t, {}, std::min(first - pushed_[t], silence_.size()));
                continue;
            }
            ended = false;
            if (pushed_[t] - last >= furthest_ahead) {
                continue;
            }
            const auto antennas = of(t);
            if (const auto empty = std::ranges::find(antennas, 0, &Input::size);
                empty != antennas.end()) {
                awaited_.at(&*empty - inputs.data()) = true;
                continue;
            }
            std::size_t count = silence_.size();
            for (Input& antenna : antennas) {
                count = antenna.items_before_tag(burst_key(), count);
            }
            progress |= catch_up(antennas, t * antennas_each_) || push(t, antennas, count);
        }
        if (!progress && !ended) {
            return Step::starved;
        }
        channel_.with([&](dsp::RadioChannel& channel) {
            if (!progress) {
                channel.finish();
            }
            for (std::size_t port = 0; port < connected_outputs(); ++port) {
                pull(channel, port);
            }
        });
        return progress ? Step::again : Step::done;
    }

    /// Another module's block may have lost more of one antenna's samples than of another's in a
    /// pause. Returns whether it dropped samples, to bring their bursts into step again.
    bool catch_up(std::span<Input> antennas, std::size_t first_port)
    {
        if (antennas.size() == 1 || (tagged_[first_port] && !antennas[0].resumed())) {
            return false;
        }
        std::array<std::optional<std::uint32_t>, dsp::max_antennas> starts;
        for (std::size_t a = 0; a < antennas.size(); ++a) {
            if (const pmt::pmt_t tag = antennas[a].tag(burst_key())) {
                starts.at(a) = burst_tag_from(tag).info.header.number;
                tagged_[first_port + a] = true;
            }
        }
        for (std::size_t a = 0; a < antennas.size() && antennas[0].resumed(); ++a) {
            const auto ahead = [&](const auto& start) {
                return start && (!starts[a] || air::bursts_between(*starts[a], *start) > 0);
            };
            if (tagged_[first_port + a] && std::ranges::any_of(starts, ahead)) {
                antennas[a].take(antennas[a].items_before_tag(burst_key(), antennas[a].size()));
                return true;
            }
        }
        return false;
    }

    void begin_again() override { channel_.with(std::mem_fn(&dsp::RadioChannel::begin_again)); }

    /// Without antennas it pushes silence. Returns whether there was anything.
    bool push(std::size_t transmitter, std::span<Input> antennas, std::size_t count)
    {
        channel_.with([&](dsp::RadioChannel& channel) {
            if (const pmt::pmt_t tag = antennas.empty() ? nullptr : antennas[0].tag(burst_key())) {
                const air::Header header = burst_tag_from(tag).info.header;
                channel.start_burst(transmitter, header.number);
                // The SNR is that within the waveform's band, such as on a subcarrier.
                const air::Named<air::Waveform> waveform = header.format.waveform;
                channel.set_spectrum(waveform->power() / air::transmit_power,
                                     waveform->band(header.format, samples_per_symbol_));
            }
            antennas_.assign(antennas_each_, std::span(silence_).first(count));
            for (std::size_t a = 0; a < antennas.size(); ++a) {
                antennas_[a] = antennas[a].take<dsp::Complex>(count);
            }
            channel.push(transmitter, antennas_);
        });
        pushed_.at(transmitter) += count;
        return count > 0;
    }

    bool wants(std::size_t port) const override { return awaited_.at(port); }

    Guarded<dsp::RadioChannel> channel_;
    std::size_t antennas_each_;
    int samples_per_symbol_;
    std::uint64_t seed_;
    double sample_rate_;
    std::vector<Drops> drops_; ///< under the lock of channel_
    std::vector<dsp::Complex> dropped_;
    const std::vector<dsp::Complex> silence_ = std::vector<dsp::Complex>(4096);
    std::vector<std::span<const dsp::Complex>> antennas_;
    std::array<std::size_t, dsp::max_senders> pushed_{}; ///< samples of each transmitter
    std::array<bool, dsp::max_senders * dsp::max_antennas> awaited_{};
    std::array<bool, dsp::max_senders * dsp::max_antennas> tagged_{}; ///< an input has had a burst
};

} // namespace

radio_channel::sptr radio_channel::make(const dsp::RadioChannelOptions& options)
{
    return gnuradio::make_block_sptr<Channel>(options, dsp::RadioChannel(options));
}

} // namespace gr::coop
