// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/copy_unpacker.h>
#include <gnuradio/coop/schemes/cluster_mimo/packet.h>

#include "blocks/base/burst_block.h"

namespace gr::coop {
namespace {

class CopyUnpacker : public copy_unpacker, public BurstBlock
{
public:
    CopyUnpacker() : gr::block("copy_unpacker", ports<std::uint8_t>(), ports<float>()) {}

private:
    void process(const Burst& burst) override
    {
        const auto message = conference::decode(burst.items<std::uint8_t>());
        if (const auto* copy = message ? std::get_if<conference::Copy>(&message->body) : nullptr) {
            const air::Format& format = copy->format;
            llrs_.resize(format.frames * format.coded_bits());
            if (cluster_mimo::unpack_copy(copy->llrs, llrs_)) {
                emit<float>(0, {.time = burst.info.time, .header = {message->burst, format}},
                            llrs_);
                return;
            }
        }
        emit_absent(0, {.absent = true, .settled = true, .time = burst.info.time + 1});
    }

    std::vector<float> llrs_;
};

} // namespace

copy_unpacker::sptr copy_unpacker::make() { return gnuradio::make_block_sptr<CopyUnpacker>(); }

} // namespace gr::coop
