// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/estimate_packer.h>

#include "air/tile_code.h"
#include "blocks/base/burst_block.h"

namespace gr::coop {
namespace {

class EstimatePacker : public estimate_packer, public BurstBlock
{
public:
    explicit EstimatePacker(int node)
        : gr::block("estimate_packer", complex_ports(1), ports<std::uint8_t>()),
          node_(static_cast<std::uint8_t>(node))
    {
        dsp::require_range("node", node, 0, 255);
    }

private:
    void process(const Burst& burst) override
    {
        const air::BurstInfo& info = burst.info;
        tiles_.clear();
        if (info.tiles.size() > 1) {
            code_.encode(info.header.format, info.tiles, {}, tiles_);
        }
        const conference::Estimate body{static_cast<std::uint8_t>(info.header.format.antennas),
                                        info.channel, info.noise_variance, tiles_};
        conference::encode(conference::about(info, node_, body), message_);
        emit<std::uint8_t>(
            0, {.time = info.time, .header = info.header, .predicted = info.predicted}, message_);
    }

    std::uint8_t node_;
    air::TileCode code_;
    std::vector<std::uint8_t> tiles_;
    std::vector<std::uint8_t> message_;
};

} // namespace

estimate_packer::sptr estimate_packer::make(int node)
{
    return gnuradio::make_block_sptr<EstimatePacker>(node);
}

} // namespace gr::coop
