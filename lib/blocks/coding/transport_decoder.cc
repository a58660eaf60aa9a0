// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/modem/demapper.h>
#include <gnuradio/coop/transport_decoder.h>

#include "blocks/base/burst_block.h"

namespace gr::coop {
namespace {

class SlotDecoder : public transport_decoder, public BurstBlock
{
public:
    explicit SlotDecoder(af_scfde::Pairing pairing)
        : gr::block("transport_decoder", complex_ports(1), ports<dsp::Bit, dsp::Complex>(1)),
          pairing_(pairing), data_(af_scfde::data_symbols)
    {
    }

private:
    void process(const Burst& burst) override
    {
        using namespace af_scfde;
        const air::Format& format = burst.info.header.format;
        const auto symbols = burst.items<Complex>();
        dsp::require(format.code == "transport", "this block takes the bursts of an SC-FDE source");
        dsp::require_size("the equalised blocks", symbols.size(), blocks * block_size);

        float error = 1e-6F;
        for (const std::size_t block : reference_blocks) {
            for (std::size_t n = 0; n < block_size; ++n) {
                error += std::norm(symbols[block * block_size + n] - reference()[n]);
            }
        }
        for (std::size_t index = 0; index < data_blocks / 2; ++index) {
            const auto [sent, data] = pair_of(pairing_, index);
            for (std::size_t n = 0; n < block_size; ++n) {
                data_[data[0] * block_size + n] = symbols[sent[0] * block_size + n];
                data_[data[1] * block_size + n] =
                    -std::conj(symbols[sent[1] * block_size + (block_size - n) % block_size]);
            }
        }
        if (!code_ || modulation_ != format.modulation) {
            code_.emplace(modulation_ = format.modulation);
            llrs_.resize(code_->coded_bits());
            bits_.resize(code_->bits());
        }
        dsp::demap(modulation_, data_,
                   std::array{error / float{reference_blocks.size() * block_size}}, llrs_);
        code_->decode(llrs_, false, bits_);
        const air::BurstInfo info{.time = burst.info.time, .header = burst.info.header};
        emit<Bit>(0, info, std::span(bits_).first(format.frames * FrameCode::transport_bits));
        if (connected_outputs() > 1) {
            emit<Complex>(1, info, data_);
        }
    }

    af_scfde::Pairing pairing_;
    dsp::Modulation modulation_{};
    std::optional<af_scfde::FrameCode> code_;
    std::vector<dsp::Complex> data_;
    std::vector<float> llrs_;
    std::vector<dsp::Bit> bits_;
};

} // namespace

transport_decoder::sptr transport_decoder::make(af_scfde::Pairing pairing)
{
    return gnuradio::make_block_sptr<SlotDecoder>(pairing);
}

} // namespace gr::coop
