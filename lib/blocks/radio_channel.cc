// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/radio_channel.h>

#include "blocks/buffered_block.h"
#include "blocks/guarded.h"

namespace gr::coop {
namespace {

class Channel : public radio_channel, public BufferedBlock
{
public:
    Channel(const dsp::RadioChannelOptions& options, dsp::RadioChannel channel)
        : gr::block("radio_channel", complex_ports(options.transmitters * options.antennas),
                    complex_ports(options.receivers)),
          channel_(std::move(channel))
    {
    }

    void set_snr_db(double snr_db) override
    {
        channel_.with([&](dsp::RadioChannel& channel) { channel.set_snr_db(snr_db); });
    }

    void set_path_gain_db(int receiver, double gain_db) override
    {
        channel_.with(
            [&](dsp::RadioChannel& channel) { channel.set_path_gain_db(receiver, gain_db); });
    }

private:
    Step step(std::span<Input> inputs) override
    {
        const auto scarcest =
            std::min_element(inputs.begin(), inputs.end(),
                             [](const Input& a, const Input& b) { return a.size() < b.size(); });
        awaited_ = scarcest - inputs.begin();
        const bool ended = scarcest->ended();
        const auto count =
            inputs[0].items_before_tag(burst_key(), std::min<std::size_t>(scarcest->size(), 4096));
        if (count == 0 && !ended) {
            return Step::starved;
        }
        channel_.with([&](dsp::RadioChannel& channel) {
            ended ? channel.finish() : push(channel, inputs, count);
            for (std::size_t port = 0; port < connected_outputs(); ++port) {
                channel.pull(port, reserve<dsp::Complex>(port, channel.available(port)));
            }
        });
        return ended ? Step::done : Step::again;
    }

    void push(dsp::RadioChannel& channel, std::span<Input> inputs, std::size_t count)
    {
        if (const pmt::pmt_t tag = inputs[0].tag(burst_key())) {
            channel.start_burst(burst_tag_from(tag).info.header.number);
        }
        antennas_.clear();
        for (Input& input : inputs) {
            antennas_.push_back(input.take<dsp::Complex>(count));
        }
        channel.push(antennas_);
    }

    bool wants(std::size_t port) const override { return port == awaited_; }

    Guarded<dsp::RadioChannel> channel_;
    std::vector<std::span<const dsp::Complex>> antennas_;
    std::size_t awaited_ = 0;
};

} // namespace

radio_channel::sptr radio_channel::make(const dsp::RadioChannelOptions& options)
{
    return gnuradio::make_block_sptr<Channel>(options, dsp::RadioChannel(options));
}

} // namespace gr::coop
