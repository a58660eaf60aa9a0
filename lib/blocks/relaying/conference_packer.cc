// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference_packer.h>

#include "blocks/base/burst_block.h"
#include "blocks/base/guarded.h"
#include "blocks/relaying/forward_counts.h"
#include "blocks/relaying/relay_notes.h"

namespace gr::coop {
namespace {

template <class Item>
class Packer : public conference_packer, public BurstBlock
{
public:
    explicit Packer(int node)
        : gr::block("conference_packer", ports<Item>(), ports<std::uint8_t>()), writer_(node)
    {
    }

    ForwardCounts counts() const override { return counts_.get(); }

private:
    void process(const Burst& burst) override
    {
        if (burst.info.header.format.alamouti) {
            pass_silence(silence_for(burst.info));
            return;
        }
        std::span<const std::uint8_t> message;
        if constexpr (std::is_same_v<Item, dsp::Index>) {
            RelayNotes::keys().read(notes_, how_);
            message = writer_.write(burst.info, how_, burst.items<Item>());
        } else {
            message = writer_.write(burst.info, burst.items<Item>());
        }
        RelayNotes::keys().write({}, notes_);
        emit(0, {.time = burst.info.time, .header = burst.info.header}, message);
        count_message(counts_, message.size(), burst.info.header.format.data_symbols());
    }

    virtual_mimo::ForwardWriter writer_;
    virtual_mimo::Compression how_;
    Guarded<ForwardCounts> counts_;
};

} // namespace

conference_packer::sptr conference_packer::make(bool quantized, int node)
{
    if (quantized) {
        return gnuradio::make_block_sptr<Packer<dsp::Index>>(node);
    }
    return gnuradio::make_block_sptr<Packer<dsp::Complex>>(node);
}

} // namespace gr::coop
