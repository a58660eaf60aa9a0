// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/scfde_decoder.h>
#include <gnuradio/coop/schemes/af_scfde/burst.h>
#include <gnuradio/coop/schemes/af_scfde/frame.h>

#include "blocks/base/burst_block.h"
#include "blocks/relaying/relay_notes.h"

namespace gr::coop {
namespace {

namespace sc = af_scfde;

class FrameDecoder : public scfde_decoder, public BurstBlock
{
public:
    FrameDecoder(sc::ReceiverKind kind, sc::Pairing pairing)
        : gr::block("scfde_decoder", complex_ports(1),
                    ports<dsp::Bit, dsp::Complex, dsp::Complex, dsp::Complex, float, float>(1)),
          kind_(kind), pairing_(pairing)
    {
    }

private:
    void process(const Burst& burst) override
    {
        // A source that pauses sends its half after the relay's copy, which has then been decoded
        // alone.
        const air::Header& header = burst.info.header;
        dsp::require(header.format.code == "transport",
                     "this block takes the bursts of an SC-FDE source");
        if (last_ && burst.info.time - last_time_ < 4 * 500 * sc::slot_length &&
            (last_->number - header.number) % air::burst_numbers < 500 && header.number > 0) {
            return;
        }
        if (!last_ || last_->format.modulation != header.format.modulation) {
            receiver_ =
                std::make_unique<sc::Receiver>(kind_, pairing_, header.format.modulation, true);
            receiver_->channel().contiguous = true;
            bits_.resize(receiver_->bits());
        }
        last_ = header;
        last_time_ = burst.info.time;
        receiver_->decode(burst.items<dsp::Complex>(), bits_, &estimator_);
        const air::BurstInfo info{.time = burst.info.time, .header = header};
        RelayNotes::keys().relays.set(notes_,
                                      burst.info.arrivals[1].heard() ? pmt::from_long(1) : nullptr);
        emit<dsp::Bit>(
            0, info, std::span(bits_).first(header.format.frames * sc::FrameCode::transport_bits));
        for (std::size_t port = 1; port < connected_outputs(); ++port) {
            port < 4 ? emit(port, info, receiver_->symbols(port - 1)) : show_response(port);
        }
    }

    void begin_again() override { last_.reset(); }

    void show_response(std::size_t port)
    {
        const auto response = receiver_->model().response(port - 4);
        const auto out = reserve<float>(port, response.size());
        for (std::size_t k = 0; k < out.size(); ++k) {
            out[(k + out.size() / 2) % out.size()] =
                10 * std::log10(std::norm(response[k]) + 1e-6F);
        }
    }

    void pass_silence(const air::BurstInfo& /*mark*/) override {}

    sc::ReceiverKind kind_;
    sc::Pairing pairing_;
    std::unique_ptr<sc::Receiver> receiver_;
    sc::ChannelEstimator estimator_;
    std::optional<air::Header> last_;
    double last_time_ = 0;
    std::vector<dsp::Bit> bits_;
};

} // namespace

scfde_decoder::sptr scfde_decoder::make(sc::ReceiverKind receiver, sc::Pairing pairing)
{
    return gnuradio::make_block_sptr<FrameDecoder>(receiver, pairing);
}

} // namespace gr::coop
