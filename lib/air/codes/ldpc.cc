// SPDX-License-Identifier: GPL-3.0-or-later
// A frame as one block of 5G's LDPC code, with a bit interleaver.

#include <gnuradio/coop/dsp/fec/ldpc.h>

#include "air/codes/interleaved.h"

namespace gr::coop::air {
namespace {

class LdpcCoder : public InterleavedCoder
{
public:
    explicit LdpcCoder(const Format& format)
        : InterleavedCoder(format, 0.8F), code_(format.information_bits(), format.coded_bits()),
          decoder_(code_)
    {
    }

private:
    void encode_in_order(std::span<const Bit> bits, std::span<Bit> coded) override
    {
        code_.encode(bits, coded);
    }

    void decode_in_order(std::span<const float> llrs, std::span<Bit> bits) override
    {
        constexpr int most_iterations = 16;
        decoder_.decode(llrs, most_iterations, bits);
    }

    void extrinsics_in_order(std::span<const float> /*llrs*/, std::span<float> added) override
    {
        decoder_.extrinsics(added);
    }

    dsp::LdpcCode code_;
    dsp::LdpcDecoder decoder_;
};

const RateMatched<LdpcCoder> ldpc_code("ldpc", 4, dsp::LdpcCode::most_bits);
const bool ldpc_added = FrameCode::add(ldpc_code);

} // namespace
} // namespace gr::coop::air
