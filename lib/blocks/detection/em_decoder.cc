// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/em_decoder.h>
#include <gnuradio/coop/schemes/quantize_forward/destination.h>
#include <gnuradio/coop/schemes/quantize_forward/relay.h>

#include "blocks/base/burst_block.h"
#include "blocks/detection/decodable.h"
#include "blocks/relaying/relay_notes.h"

#include <atomic>
#include <utility>

namespace gr::coop {
namespace {

namespace qf = quantize_forward;

class EmDecoder : public em_decoder, public JoinBlock
{
public:
    EmDecoder(qf::ReceiverKind receiver, int relay_bits, int inputs)
        : gr::block("em_decoder", complex_ports(inputs),
                    ports<dsp::Bit, dsp::Complex, dsp::Complex, float>(1)),
          kind_(receiver), wanted_bits_(relay_bits), relay_bits_(relay_bits),
          destination_(receiver, relay_bits)
    {
    }

    void set_relay_bits(int relay_bits) override
    {
        dsp::require_range("relay_bits", relay_bits, 0, qf::max_relay_bits);
        wanted_bits_ = relay_bits;
    }

private:
    void process(std::span<const std::optional<Burst>> bursts) override
    {
        if (const int bits = wanted_bits_; std::exchange(relay_bits_, bits) != bits) {
            destination_ = qf::Destination(kind_, bits);
        }
        std::array<std::optional<qf::Destination::Heard>, 2> copies;
        for (const auto& burst : bursts) {
            if (burst) {
                const bool relayed = burst->info.header.format.role == air::Role::again;
                copies[relayed ? 1 : 0].emplace(burst->info, burst->items<dsp::Complex>());
            }
        }
        const auto* direct = copies[0] ? &*copies[0] : nullptr;
        const auto* relayed = copies[1] ? &*copies[1] : nullptr;
        const air::BurstInfo info{.time = (direct != nullptr ? direct : relayed)->info.time,
                                  .header = qf::Destination::source_header(direct, relayed)};
        if (!is_decodable(info.header.format)) {
            return;
        }
        destination_.decode(info.header, direct, relayed,
                            reserve<dsp::Bit>(0, info.header.format.frames * qf::frame_bits));
        RelayNotes::keys().relays.set(notes_, relayed != nullptr ? pmt::from_long(1) : nullptr);
        label(0, info);
        qf::Receiver& receiver = destination_.receiver();
        for (std::size_t port = 1; port < std::min<std::size_t>(connected_outputs(), 3); ++port) {
            emit(port, info, port == 1 ? receiver.combined() : receiver.expected());
        }
        if (connected_outputs() > 3) {
            reserve<float>(3, 1)[0] = static_cast<float>(receiver.iterations());
        }
    }

    qf::ReceiverKind kind_;
    std::atomic<int> wanted_bits_;
    int relay_bits_;
    qf::Destination destination_;
};

} // namespace

em_decoder::sptr em_decoder::make(qf::ReceiverKind receiver, int relay_bits, int inputs)
{
    dsp::require_range("inputs", inputs, 1, 2);
    return gnuradio::make_block_sptr<EmDecoder>(receiver, relay_bits, inputs);
}

} // namespace gr::coop
