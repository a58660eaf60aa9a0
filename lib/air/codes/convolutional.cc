// SPDX-License-Identifier: GPL-3.0-or-later
// The terminated (133, 171) code at rate 1/2, with a bit interleaver.

#include <gnuradio/coop/dsp/fec/convolutional.h>

#include "air/codes/interleaved.h"
#include "air/tiled_detector.h"
#include "air/waveform.h"
#include "dsp/fec/viterbi_batch.h"

namespace gr::coop::air {
namespace {

class ConvolutionalCoder : public InterleavedCoder
{
public:
    explicit ConvolutionalCoder(const Format& format)
        : InterleavedCoder(format, 0.8F), format_(format)
    {
    }

    bool decode_side_by_side(TiledDetector& detector, std::span<Bit> bits) override
    {
        constexpr int fewest_frames = 24; // With fewer, too many of a vector's lanes would be idle.
        if (!format_.waveform->frames_take_turns || format_.frames < fewest_frames ||
            format_.users > 1) {
            return false;
        }
        if (const auto coarse = detector.detect_coarsely(); !coarse.empty()) {
            batch_.decode(coarse, format_.frames, interleaver_.permutation(), bits);
        } else {
            batch_.decode(detector.detect_in_turns(), format_.frames, detector.turn_llrs(),
                          interleaver_.permutation(), bits);
        }
        return true;
    }

private:
    void encode_in_order(std::span<const Bit> bits, std::span<Bit> coded) override
    {
        dsp::convolutional::encode(bits, coded);
    }

    void decode_in_order(std::span<const float> llrs, std::span<Bit> bits) override
    {
        decoder_.decode(llrs, bits);
    }

    void extrinsics_in_order(std::span<const float> llrs, std::span<float> added) override
    {
        soft_decoder_.extrinsics(llrs, added);
    }

    Format format_;
    dsp::ViterbiDecoder decoder_;
    dsp::BcjrDecoder soft_decoder_;
    dsp::ViterbiBatch batch_;
};

class Convolutional : public FrameCode
{
public:
    Convolutional()
    {
        name = "convolutional";
        number = 0;
    }

    void check(const Format& format) const override { require_rate(format, CodeRate::half); }

    std::size_t information_bits(const Format& format) const override
    {
        return dsp::convolutional::information_size(format.coded_bits());
    }

    std::unique_ptr<FrameCoder> make_coder(const Format& format) const override
    {
        return std::make_unique<ConvolutionalCoder>(format);
    }
};

const bool convolutional_added = FrameCode::add(FrameCode::usual());

} // namespace

const FrameCode& FrameCode::usual()
{
    static const Convolutional code;
    return code;
}

} // namespace gr::coop::air
