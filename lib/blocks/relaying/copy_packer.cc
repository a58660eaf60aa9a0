// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/copy_packer.h>

#include "blocks/base/burst_block.h"

namespace gr::coop {
namespace {

class CopyPacker : public copy_packer, public BurstBlock
{
public:
    CopyPacker(cluster_mimo::Combining combining, int node)
        : gr::block("copy_packer", ports<float>(), ports<std::uint8_t>()), combining_(combining),
          node_(static_cast<std::uint8_t>(node))
    {
        dsp::require_range("node", node, 0, 255);
    }

private:
    void process(const Burst& burst) override
    {
        const air::Header& header = burst.info.header;
        const auto llrs = cluster_mimo::pack_copy(combining_, burst.items<float>());
        const conference::Copy copy{header.format, llrs};
        conference::encode(conference::about(burst.info, node_, copy), message_);
        emit<std::uint8_t>(0, burst.info, message_);
    }

    cluster_mimo::Combining combining_;
    std::uint8_t node_;
    std::vector<std::uint8_t> message_;
};

} // namespace

copy_packer::sptr copy_packer::make(cluster_mimo::Combining combining, int node)
{
    return gnuradio::make_block_sptr<CopyPacker>(combining, node);
}

} // namespace gr::coop
