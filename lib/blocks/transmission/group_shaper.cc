// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/group_shaper.h>

#include "air/waveform.h"
#include "blocks/base/burst_block.h"

#include <atomic>
#include <utility>

namespace gr::coop {
namespace {

class SenderShaper : public group_shaper, public BurstBlock
{
public:
    SenderShaper(int samples_per_symbol, int beacons, int trailers, int first_beacons)
        : gr::block("group_shaper", complex_ports(1), complex_ports(1)),
          shaper_(samples_per_symbol), beacons_(beacons), trailers_(trailers),
          first_beacons_(first_beacons)
    {
        dsp::require_range("first_beacons", first_beacons, 0, 1000);
        dsp::require_range("beacons", beacons, 0, 1000);
        dsp::require_range("trailers", trailers, 0, 1000);
        const pmt::pmt_t port = pmt::intern("feedback");
        message_port_register_in(port);
        set_msg_handler(port, [this](const pmt::pmt_t& message) { correct(message); });
    }

    double correction() const override { return correction_; }

private:
    struct Applied {
        std::uint32_t number = air::burst_numbers;
        double correction = 0;
    };

    void process(const Burst& burst) override
    {
        if (burst.info.header.format.waveform->needs_one_carrier) {
            correction_ = -burst.info.cfo;
        }
        const std::uint32_t number = burst.info.header.number;
        air::BurstInfo beacon = burst.info;
        beacon.header.beacon = true;
        const int beacons = number == next_ ? 0 : beacons_ + std::exchange(first_beacons_, 0);
        for (int before = beacons; before > 0; --before) {
            beacon.header.number = (number - before) % air::burst_numbers;
            send(beacon, {});
        }
        send(burst.info, burst.items<dsp::Complex>().first(
                             burst.info.header.beacon ? 0 : burst.items<dsp::Complex>().size()));
        next_ = (number + 1) % air::burst_numbers;
        for (int after = 1; after <= trailers_; ++after) {
            beacon.header.number = (number + after) % air::burst_numbers;
            send(beacon, {});
        }
        sender_ = burst.info.header.sender;
        applied_[number % applied_.size()] = {number, correction_};
    }

    void begin_again() override { next_ = air::burst_numbers; }

    void send(air::BurstInfo info, std::span<const dsp::Complex> data)
    {
        dsp::require(info.header.format.role != air::Role::antennas || info.header.format.users > 1,
                     "this block takes the bursts of single-antenna senders");
        air::WaveformShaper& shaper = shaper_.of(info.header.format);
        shaper.shape(info, data, 0, correction_,
                     reserve<dsp::Complex>(0, shaper.samples(info.header)));
        info.first_sample = shaper_.first_sample(info.time);
        label(0, info);
    }

    void pass_silence(const air::BurstInfo& mark) override
    {
        emit_absent(
            0,
            {.absent = true, .time = mark.time, .first_sample = shaper_.first_sample(mark.time)});
    }

    /// Many bursts are on their way, so a report counts from what its own burst had.
    void correct(const pmt::pmt_t& bytes)
    {
        const auto message = pmt::is_u8vector(bytes)
                                 ? conference::decode(pmt::u8vector_elements(bytes))
                                 : std::nullopt;
        const auto* report = message ? std::get_if<conference::Feedback>(&message->body) : nullptr;
        if (report != nullptr && report->sender == sender_) {
            if (const Applied& then = applied_[message->burst % applied_.size()];
                then.number == message->burst) {
                correction_ = std::clamp(then.correction + report->offset, -0.1, 0.1);
            }
        }
    }

    air::AnyShaper shaper_;
    int beacons_;
    int trailers_;
    int first_beacons_;
    std::uint32_t next_ = air::burst_numbers;
    int sender_ = 0;
    std::atomic<double> correction_ = 0;
    std::array<Applied, 1024> applied_;
};

} // namespace

group_shaper::sptr group_shaper::make(int samples_per_symbol, int beacons, int trailers,
                                      int first_beacons)
{
    return gnuradio::make_block_sptr<SenderShaper>(samples_per_symbol, beacons, trailers,
                                                   first_beacons);
}

} // namespace gr::coop
