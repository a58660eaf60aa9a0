// SPDX-License-Identifier: GPL-3.0-or-later
// The terminated (133, 171) code at rate 1/2, with a bit interleaver.

#include <gnuradio/coop/dsp/fec/convolutional.h>
#include <gnuradio/coop/dsp/fec/interleaver.h>

#include "air/frame_code.h"
#include "air/tiled_detector.h"
#include "air/waveform.h"
#include "dsp/fec/viterbi_batch.h"

namespace gr::coop::air {
namespace {

class ConvolutionalCoder : public FrameCoder
{
public:
    explicit ConvolutionalCoder(const Format& format)
        : format_(format), interleaver_(format.coded_bits()), coded_(format.coded_bits()),
          ordered_(coded_.size()), added_(coded_.size())
    {
    }

    void encode(std::span<const Bit> bits, std::span<Bit> coded) override
    {
        dsp::convolutional::encode(bits, coded_);
        interleaver_.interleave<Bit>(coded_, coded);
    }

    void decode(std::span<const float> llrs, std::span<Bit> bits) override
    {
        interleaver_.deinterleave<float>(llrs, ordered_);
        decoder_.decode(ordered_, bits);
    }

    void extrinsics(std::span<float> priors) override
    {
        constexpr float scale = 0.8F; // Max-log LLRs are too sure of themselves.
        soft_decoder_.extrinsics(ordered_, added_);
        interleaver_.interleave<float>(added_, priors);
        for (float& prior : priors) {
            prior *= scale;
        }
    }

    bool decode_side_by_side(TiledDetector& detector, std::span<Bit> bits) override
    {
        constexpr int fewest_frames = 24; // With fewer, too many of a vector's lanes would be idle.
        if (!format_.waveform->frames_take_turns || format_.frames < fewest_frames) {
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
    Format format_;
    dsp::Interleaver interleaver_;
    dsp::ViterbiDecoder decoder_;
    dsp::BcjrDecoder soft_decoder_;
    dsp::ViterbiBatch batch_;
    std::vector<Bit> coded_;
    std::vector<float> ordered_;
    std::vector<float> added_;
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
