// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference_unpacker.h>

#include "blocks/base/burst_block.h"
#include "blocks/base/guarded.h"
#include "blocks/base/log.h"
#include "blocks/relaying/forward_counts.h"
#include "blocks/relaying/relay_notes.h"

namespace gr::coop {
namespace {

class Unpacker : public conference_unpacker, public BurstBlock
{
public:
    Unpacker() : gr::block("conference_unpacker", ports<std::uint8_t>(), ports<dsp::Complex>()) {}

    ForwardCounts counts() const override { return counts_.get(); }

private:
    void process(const Burst& burst) override
    {
        air::BurstInfo info{.time = burst.info.time};
        using Outcome = virtual_mimo::ForwardReader::Outcome;
        const Outcome outcome = reader_.read(burst.items<std::uint8_t>(), info);
        if (outcome == Outcome::read) {
            count_message(counts_, burst.bytes.size(), info.header.format.data_symbols());
        } else if (outcome == Outcome::malformed) {
            counts_.with([](ForwardCounts& counts) { ++counts.malformed; });
        } else if (counts_.with([](ForwardCounts& counts) { return counts.unknown++; }) == 0) {
            log_line(alias(), spdlog::level::warn,
                     "the relay uses a quantiser plug-in that this node has not loaded, or another "
                     "version of it: name the same file at both");
        }
        if (outcome == Outcome::read && !reader_.samples().empty()) {
            const RelayNotes& keys = RelayNotes::keys();
            keys.write(reader_.compression(), notes_);
            if (const auto values = reader_.by_tile(); !values.empty()) {
                keys.by_tile.add(notes_, pmt::init_f32vector(values.size(), values.data()));
            }
            if (const auto bits = reader_.bits(); !bits.empty()) {
                keys.decoded.set(notes_, pmt::init_u8vector(bits.size(), bits.data()));
            }
            emit(0, std::move(info), reader_.samples());
        } else {
            emit_absent(0, {.absent = true, .settled = true, .time = info.time + 1});
        }
    }

    virtual_mimo::ForwardReader reader_;
    Guarded<ForwardCounts> counts_;
};

} // namespace

conference_unpacker::sptr conference_unpacker::make()
{
    return gnuradio::make_block_sptr<Unpacker>();
}

} // namespace gr::coop
