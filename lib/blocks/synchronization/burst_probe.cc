// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/burst_probe.h>

#include "air/tiling.h"
#include "blocks/base/burst_block.h"
#include "blocks/base/record_queue.h"

namespace gr::coop {
namespace {

class BurstProbe : public burst_probe, public BurstBlock
{
public:
    BurstProbe() : gr::block("burst_probe", complex_ports(1), no_ports()) {}

    std::vector<HeardBurst> take_bursts() override { return bursts_.take(); }
    std::vector<BurstResponse> take_responses() override { return responses_.take(); }
    std::vector<dsp::Complex> items() const override { return items_.get(); }

private:
    static constexpr std::uint32_t dense_responses = 1024;
    static constexpr std::size_t shown_items = 1024;
    /// In cycles per sample. This subcarrier is clear of a radio's DC offset and of its droop.
    static constexpr double logged_frequency = 1.0 / 16;

    void process(const Burst& burst) override
    {
        const air::BurstInfo& info = burst.info;
        const air::Powers powers = air::powers_of(info);
        const float scale = std::sqrt(info.level);
        HeardBurst heard{info.time,
                         info.header.number,
                         static_cast<std::uint32_t>(air::port_count(info.header.format)),
                         static_cast<float>(info.cfo),
                         info.level * powers.signal,
                         info.level * powers.noise};
        for (std::size_t port = 0; port < heard.ports; ++port) {
            heard.channel.at(port) = scale * air::gain_at(info, port, logged_frequency);
        }
        bursts_.add(heard);
        if (const air::Format& format = info.header.format;
            format.waveform->column_at(format, 0) && !info.tiles.empty() &&
            (heard.number < dense_responses || heard.number % 32 == 0)) {
            keep_response(info, scale);
        }
        items_.with([all = burst.items<dsp::Complex>()](auto& items) {
            items.resize(std::min(all.size(), shown_items));
            for (std::size_t n = 0; n < items.size(); ++n) {
                items[n] = all[n * all.size() / items.size()];
            }
        });
    }

    void keep_response(const air::BurstInfo& info, float scale)
    {
        BurstResponse response{info.header.number};
        for (std::size_t port = 0; port < air::port_count(info.header.format); ++port) {
            int tone = -static_cast<int>(response_tones) / 2;
            for (dsp::Complex& gain : response.gains.at(port)) {
                gain = scale * air::gain_at(info, port,
                                            tone * info.header.format.waveform->response_spacing);
                tone += tone == -1 ? 2 : 1;
            }
        }
        responses_.add(response);
    }

    RecordQueue<HeardBurst> bursts_{1 << 16};
    RecordQueue<BurstResponse> responses_{dense_responses};
    Guarded<std::vector<dsp::Complex>> items_;
};

} // namespace

burst_probe::sptr burst_probe::make() { return gnuradio::make_block_sptr<BurstProbe>(); }

} // namespace gr::coop
