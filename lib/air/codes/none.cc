// SPDX-License-Identifier: GPL-3.0-or-later
// Frames without a code or a check: each bit is the detector's decision.

#include "air/frame_code.h"

#include <algorithm>

namespace gr::coop::air {
namespace {

class Decisions : public FrameCoder
{
public:
    void encode(std::span<const Bit> bits, std::span<Bit> coded) override
    {
        std::ranges::copy(bits, coded.begin());
    }

    void decode(std::span<const float> llrs, std::span<Bit> bits) override
    {
        std::ranges::transform(llrs, bits.begin(), [](float llr) { return llr < 0 ? 1 : 0; });
    }

    void extrinsics(std::span<float> priors) override { std::ranges::fill(priors, 0); }
};

class Uncoded : public FrameCode
{
public:
    Uncoded()
    {
        name = "none";
        checked = false;
    }

    void check(const Format& /*format*/) const override {}
    std::size_t information_bits(const Format& format) const override
    {
        return format.coded_bits();
    }

    std::unique_ptr<FrameCoder> make_coder(const Format& /*format*/) const override
    {
        return std::make_unique<Decisions>();
    }
};

const Uncoded uncoded;
const bool uncoded_added = FrameCode::add(uncoded);

} // namespace
} // namespace gr::coop::air
