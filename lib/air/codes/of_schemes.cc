// SPDX-License-Identifier: GPL-3.0-or-later
// The sizes of frames in a turbo code: punctured to rate 2/3, and as LTE's transport blocks. Their
// schemes iterate them with their own estimators, and so have the coders.

#include "air/frame_code.h"

namespace gr::coop::air {
namespace {

class PuncturedTurbo : public FrameCode
{
public:
    PuncturedTurbo()
    {
        name = "punctured-turbo";
        number = 1;
    }

    void check(const Format& format) const override { require_rate(format, CodeRate::two_thirds); }

    std::size_t information_bits(const Format& format) const override
    {
        return format.coded_bits() * 2 / 3;
    }
};

class TransportBlocks : public FrameCode
{
public:
    TransportBlocks()
    {
        name = "transport";
        number = 2;
    }

    void check(const Format& format) const override
    {
        require_rate(format, CodeRate::three_quarters);
        const std::size_t bits = dsp::bits_per_symbol(format.modulation);
        dsp::require(bits % 2 == 0 && format.coded_bits() == 12288 &&
                         format.frames <= static_cast<int>(bits),
                     "LTE blocks hold a frame of 12,288 coded bits for each bit of a QAM symbol");
    }

    std::size_t information_bits(const Format& format) const override
    {
        return format.coded_bits() * 3 / 4 - 72; // less LTE's three CRCs
    }
};

const PuncturedTurbo punctured_turbo;
const TransportBlocks transport_blocks;
const bool sizes_added = FrameCode::add(punctured_turbo) && FrameCode::add(transport_blocks);

} // namespace
} // namespace gr::coop::air
