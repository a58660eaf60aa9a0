// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/symbol_mapper.h>

#include "blocks/base/burst_block.h"

namespace gr::coop {
namespace {

struct Map {
    using In = dsp::Bit;
    using Out = dsp::Complex;

    static std::size_t output_size(const air::Format& format)
    {
        return format.streams() / format.users * format.data_symbols();
    }

    void operator()(air::BurstInfo& info, std::span<const In> in, std::span<Out> out) const
    {
        dsp::map_symbols(info.header.format.modulation, in, out);
    }
};

} // namespace

symbol_mapper::sptr symbol_mapper::make()
{
    return gnuradio::make_block_sptr<StageBlock<symbol_mapper, Map>>("symbol_mapper");
}

} // namespace gr::coop
