// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/group_layout.h>
#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/payload_packer.h>

#include "blocks/base/burst_block.h"

#include <utility>

namespace gr::coop {
namespace {

class PayloadPacker : public payload_packer, public BurstBlock
{
public:
    PayloadPacker(int node, int sender)
        : gr::block("payload_packer", ports<dsp::Bit>(), ports<std::uint8_t>()),
          node_(static_cast<std::uint8_t>(node)), sender_(static_cast<std::uint8_t>(sender))
    {
        dsp::require_range("node", node, 0, 255);
        dsp::require_range("sender", sender, 1, dsp::max_senders - 1);
    }

private:
    void process(const Burst& burst) override
    {
        const air::Format& format = burst.info.header.format;
        if (sender_ >= format.senders) {
            return; // The burst's code has no place for that follower.
        }
        told_of_end_ = false;
        bits_.assign(burst.items<dsp::Bit>().begin(), burst.items<dsp::Bit>().end());
        bytes_.resize((bits_.size() + 7) / 8);
        bits_.resize(8 * bytes_.size());
        dsp::pack_bits(bits_, bytes_);
        const conference::Payload body{format, sender_, bytes_};
        conference::encode({node_, burst.info.header.number, 0, body}, message_);
        // A conference_channel's rate needs a time, and the burst has only its slot so far.
        const auto time = static_cast<double>(burst.info.header.number * air::slot_symbols(format));
        emit<std::uint8_t>(0, {.time = time, .header = burst.info.header}, message_);
    }

    void finish() override
    {
        if (!std::exchange(told_of_end_, true)) {
            emit_absent(0, {.absent = true});
        }
    }

    bool told_of_end_ = true;
    std::uint8_t node_;
    std::uint8_t sender_;
    std::vector<dsp::Bit> bits_;
    std::vector<std::uint8_t> bytes_;
    std::vector<std::uint8_t> message_;
};

} // namespace

payload_packer::sptr payload_packer::make(int node, int sender)
{
    return gnuradio::make_block_sptr<PayloadPacker>(node, sender);
}

} // namespace gr::coop
