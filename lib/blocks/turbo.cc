// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/turbo.h>

#include "blocks/piece_block.h"

namespace gr::coop {
namespace {

dsp::TurboCode code_of(const TurboSettings& settings)
{
    dsp::require(settings.puncture == 1 || settings.coded_bits == 0,
                 "give puncture or coded_bits, not both");
    dsp::require_range("block_size", settings.block_size, 0, 1e9);
    dsp::require_range("puncture", settings.puncture, 1, 64);
    dsp::require_range("coded_bits", settings.coded_bits, 0, 1 << 20);
    const dsp::TurboCode mother(settings.block_size, settings.polynomials, settings.terminated);
    return settings.coded_bits > 0 ? mother.rate_matched(settings.coded_bits)
                                   : mother.punctured(settings.puncture);
}

std::size_t payload_of(const TurboSettings& settings)
{
    return settings.block_size - (settings.crc ? dsp::crc24_bits : 0);
}

class TurboEncoderBlock : public turbo_encoder, public PieceBlock<dsp::Bit>
{
public:
    explicit TurboEncoderBlock(const TurboSettings& settings)
        : gr::block("turbo_encoder", ports<dsp::Bit>(), ports<dsp::Bit>()),
          PieceBlock(payload_of(settings)), code_(code_of(settings)), bits_(code_.bits())
    {
    }

    std::size_t coded_bits() const override { return code_.coded_bits(); }

private:
    void process(std::span<const dsp::Bit> payload) override
    {
        std::ranges::transform(payload, bits_.begin(), [](dsp::Bit bit) { return bit & 1; });
        if (payload.size() < bits_.size()) {
            dsp::append_crc24(dsp::Crc24::b, bits_);
        }
        code_.encode(bits_, reserve<dsp::Bit>(0, code_.coded_bits()));
    }

    dsp::TurboCode code_;
    std::vector<dsp::Bit> bits_;
};

class TurboDecoderBlock : public turbo_decoder, public PieceBlock<float>
{
public:
    TurboDecoderBlock(const dsp::TurboCode& code, std::size_t payload, int iterations)
        : gr::block("turbo_decoder", ports<float>(), ports<dsp::Bit>()),
          PieceBlock(code.coded_bits()), decoder_(code), bits_(code.bits()), payload_(payload),
          iterations_(iterations)
    {
        dsp::require_range("iterations", iterations, 1, 100);
    }

private:
    void process(std::span<const float> llrs) override
    {
        const bool checked = payload_ < bits_.size();
        // Nothing but erasures decodes to zeros, whose CRC holds.
        const bool heard = std::ranges::any_of(llrs, [](float llr) { return std::abs(llr) > 0; });
        const dsp::TurboDecoder::Check check = [](auto bits) {
            return dsp::crc24(dsp::Crc24::b, bits) == 0;
        };
        decoder_.load(llrs);
        const bool passed = decoder_.decode(iterations_, bits_, checked ? check : nullptr);
        std::copy_n(bits_.begin(), payload_, reserve<dsp::Bit>(0, payload_).begin());
        if (checked) {
            label(0, key_, pmt::from_bool(passed && heard));
        }
    }

    const pmt::pmt_t key_ = pmt::intern("crc_ok");
    dsp::TurboDecoder decoder_;
    std::vector<dsp::Bit> bits_;
    std::size_t payload_;
    int iterations_;
};

} // namespace

turbo_encoder::sptr turbo_encoder::make(const TurboSettings& settings)
{
    return gnuradio::make_block_sptr<TurboEncoderBlock>(settings);
}

turbo_decoder::sptr turbo_decoder::make(const TurboSettings& settings, int iterations)
{
    return gnuradio::make_block_sptr<TurboDecoderBlock>(code_of(settings), payload_of(settings),
                                                        iterations);
}

} // namespace gr::coop
