// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/copy_combiner.h>

#include "blocks/base/burst_block.h"
#include "blocks/relaying/relay_notes.h"

#include <algorithm>

namespace gr::coop {
namespace {

namespace cm = cluster_mimo;

class CopyCombiner : public copy_combiner, public JoinBlock
{
public:
    CopyCombiner(cm::Combining combining, int inputs)
        : gr::block("copy_combiner", gr::io_signature::make(inputs, inputs, sizeof(float)),
                    ports<float>()),
          combining_(combining)
    {
    }

private:
    void process(std::span<const std::optional<Burst>> bursts) override
    {
        const Burst& lead = first_of(bursts);
        const auto sum = reserve<float>(0, lead.items<float>().size());
        std::ranges::fill(sum, 0);
        long partners = 0;
        for (const auto& burst : bursts) {
            if (burst && burst->bytes.size() == lead.bytes.size()) {
                llrs_.assign(burst->items<float>().begin(), burst->items<float>().end());
                if (&burst != bursts.data()) {
                    cm::make_copy(combining_, llrs_);
                    partners |= 1L << (&burst - &bursts[1]);
                }
                cm::add_copy(combining_, llrs_, sum);
            }
        }
        cm::close_sum(combining_, sum);
        RelayNotes::keys().relays.set(notes_, partners != 0 ? pmt::from_long(partners) : nullptr);
        label(0, lead.info);
    }

    cm::Combining combining_;
    std::vector<float> llrs_;
};

} // namespace

copy_combiner::sptr copy_combiner::make(cm::Combining combining, int inputs)
{
    dsp::require_range("inputs", inputs, 1, dsp::max_senders);
    return gnuradio::make_block_sptr<CopyCombiner>(combining, inputs);
}

} // namespace gr::coop
