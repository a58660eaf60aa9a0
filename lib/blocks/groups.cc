// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/group_shaper.h>
#include <gnuradio/coop/air/slot_tracker.h>
#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/groups.h>

#include "blocks/burst_block.h"
#include "blocks/guarded.h"

#include <atomic>
#include <thread>

namespace gr::coop {
namespace {

class SenderShaper : public group_shaper, public BurstBlock
{
public:
    SenderShaper(int samples_per_symbol, int beacons, int trailers)
        : gr::block("group_shaper", complex_ports(1), complex_ports(1)),
          shaper_(samples_per_symbol), beacons_(beacons), trailers_(trailers)
    {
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
        const std::uint32_t number = burst.info.header.number;
        air::BurstInfo beacon = burst.info;
        beacon.header.beacon = true;
        for (int before = number == next_ ? 0 : beacons_; before > 0; --before) {
            beacon.header.number = (number - before) % air::burst_numbers;
            send(beacon, {});
        }
        send(burst.info, burst.items<dsp::Complex>());
        next_ = (number + 1) % air::burst_numbers;
        for (int after = 1; after <= trailers_; ++after) {
            beacon.header.number = (number + after) % air::burst_numbers;
            send(beacon, {});
        }
        sender_ = burst.info.header.sender;
        applied_[number % applied_.size()] = {number, correction_};
    }

    void send(air::BurstInfo info, std::span<const dsp::Complex> data)
    {
        shaper_.shape(info, data, correction_,
                      reserve<dsp::Complex>(0, shaper_.samples(info.header)));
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

    air::GroupShaper shaper_;
    int beacons_;
    int trailers_;
    std::uint32_t next_ = air::burst_numbers;
    int sender_ = 0;
    std::atomic<double> correction_ = 0;
    std::array<Applied, 1024> applied_;
};

class PayloadPacker : public payload_packer, public BurstBlock
{
public:
    PayloadPacker(int node, int sender)
        : gr::block("payload_packer", ports<dsp::Bit>(), ports<std::uint8_t>()),
          node_(static_cast<std::uint8_t>(node)), sender_(static_cast<std::uint8_t>(sender))
    {
        dsp::require_range("node", node, 0, 255);
        dsp::require_range("sender", sender, 1, dsp::max_senders - 1);
    }

private:
    void process(const Burst& burst) override
    {
        const air::Format& format = burst.info.header.format;
        bits_.assign(burst.items<dsp::Bit>().begin(), burst.items<dsp::Bit>().end());
        bytes_.resize((bits_.size() + 7) / 8);
        bits_.resize(8 * bytes_.size());
        dsp::pack_bits(bits_, bytes_);
        const conference::Payload body{static_cast<std::uint8_t>(format.modulation),
                                       static_cast<std::uint8_t>(format.frames),
                                       static_cast<std::uint16_t>(format.frame_symbols),
                                       static_cast<std::uint8_t>(format.senders),
                                       sender_,
                                       bytes_};
        conference::encode({node_, burst.info.header.number, 0, body}, message_);
        emit<std::uint8_t>(0, {.header = burst.info.header}, message_);
    }

    std::uint8_t node_;
    std::uint8_t sender_;
    std::vector<dsp::Bit> bits_;
    std::vector<std::uint8_t> bytes_;
    std::vector<std::uint8_t> message_;
};

class Follower : public slot_follower, public BufferedBlock
{
public:
    Follower(double slot, double turnaround, std::shared_ptr<conference::RadioClock> clock)
        : gr::block("slot_follower", ports<dsp::Complex, std::uint8_t>(1), ports<dsp::Bit>()),
          tracker_(slot), turnaround_(turnaround), clock_(std::move(clock))
    {
        dsp::require_range("turnaround", turnaround, slot, 500 * slot);
    }

    FollowerStatus status() const override { return status_.get(); }

    void offer(const air::Header& header, std::span<const dsp::Bit> bits) override
    {
        dsp::require_size("the burst's bits", bits.size(),
                          header.format.frames * header.format.information_bits());
        offered_.with([&](std::deque<Payload>& offered) {
            enqueue({header, {bits.begin(), bits.end()}}, offered);
        });
    }

private:
    struct Payload {
        air::Header header;
        std::vector<dsp::Bit> bits;
    };

    static constexpr std::size_t most_payloads = 2048;

    Step step(std::span<Input> inputs) override
    {
        offered_.with([this](std::deque<Payload>& offered) {
            for (; !offered.empty(); offered.pop_front()) {
                enqueue(std::move(offered.front()), payloads_);
            }
        });
        // A leader that is read without end would run far ahead of the air. On a radio the air
        // holds it back.
        if (inputs.size() > 1 && inputs[1].size() > 0 && (clock_ || awaited_ == 1)) {
            if (const auto burst = gatherers_[1].gather(inputs[1], true);
                burst && !burst->info.absent) {
                keep(burst->items<std::uint8_t>());
            }
            return Step::again;
        }
        if (next_ && tracker_.time_of(*next_) < horizon_) {
            return serve_slot(inputs.size() == 1 || inputs[1].ended());
        }
        if (std::exchange(unreported_, false)) {
            emit_absent(0, {.absent = true, .time = horizon_});
        }
        awaited_ = 0;
        if (inputs[0].size() == 0) {
            return inputs[0].ended() ? Step::done : Step::starved;
        }
        if (const auto burst = gatherers_[0].gather(inputs[0], true)) {
            hear(burst->info);
        }
        return Step::again;
    }

    bool wants(std::size_t port) const override { return port == awaited_; }

    void keep(std::span<const std::uint8_t> bytes)
    {
        const auto message = conference::decode(bytes);
        const auto* body = message ? std::get_if<conference::Payload>(&message->body) : nullptr;
        if (body == nullptr) {
            return;
        }
        const air::Format format{static_cast<dsp::Modulation>(body->modulation), body->frames,
                                 body->frame_symbols, air::Structure::group, body->senders};
        if (!format.valid() ||
            body->bits.size() != (format.frames * format.information_bits() + 7) / 8) {
            return;
        }
        Payload payload{{message->burst, format, body->sender},
                        std::vector<dsp::Bit>(8 * body->bits.size())};
        dsp::unpack_bits(body->bits, payload.bits);
        payload.bits.resize(format.frames * format.information_bits());
        enqueue(std::move(payload), payloads_);
    }

    static void enqueue(Payload payload, std::deque<Payload>& queue)
    {
        // An old number is that of a leader that has started again.
        if (!queue.empty() &&
            air::bursts_between(queue.back().header.number, payload.header.number) <= 0) {
            queue.clear();
        }
        queue.push_back(std::move(payload));
        if (queue.size() > most_payloads) {
            queue.pop_front();
        }
    }

    void hear(const air::BurstInfo& info)
    {
        const double before = horizon_;
        horizon_ = std::max(horizon_, info.time + turnaround_);
        unreported_ = true;
        if (info.absent) {
            return;
        }
        const double evidence =
            air::prefix_symbols * dsp::power_gain(info.channel) / info.noise_variance;
        tracker_.hear(info.header.number, info.time, 0.2 / evidence + 1e-5);
        // The first slot that is not behind what has been given out.
        const bool same_grid = next_ && std::abs(tracker_.time_of(*next_) - next_time_) < 100;
        for (next_ = same_grid ? next_ : info.header.number;
             !same_grid &&
             tracker_.time_of(*next_) < std::max(before, horizon_ - turnaround_ / 2);) {
            next_ = (*next_ + 1) % air::burst_numbers;
        }
        next_time_ = tracker_.time_of(*next_);
    }

    Step serve_slot(bool no_more_payloads)
    {
        while (!payloads_.empty() &&
               air::bursts_between(*next_, payloads_.front().header.number) < 0) {
            payloads_.pop_front();
        }
        if (payloads_.empty() && !no_more_payloads) {
            if (!clock_) {
                awaited_ = 1;
                return Step::starved;
            }
            // Unpaced virtual air can outrun the conference link.
            if (clock_->virtual_time() && ++naps_ < 200) {
                std::this_thread::sleep_for(std::chrono::milliseconds(1));
                return Step::pause;
            }
        }
        awaited_ = 0;
        if (!payloads_.empty() && payloads_.front().header.number == *next_ &&
            tracker_.sure_of(*next_)) {
            naps_ = 0;
            const air::BurstInfo info{.time = tracker_.time_of(*next_),
                                      .skew = std::clamp(tracker_.skew(), -2e-4, 2e-4),
                                      .header = payloads_.front().header};
            emit<dsp::Bit>(0, info, payloads_.front().bits);
            status_.with([&](FollowerStatus& status) { status = {status.bursts + 1, info.skew}; });
        }
        next_ = (*next_ + 1) % air::burst_numbers;
        next_time_ = tracker_.time_of(*next_);
        if (air::bursts_between(*tracker_.number(), *next_) > 2000) {
            next_.reset();
        }
        return Step::again;
    }

    air::SlotTracker tracker_;
    double turnaround_;
    std::shared_ptr<conference::RadioClock> clock_;
    std::array<BurstGatherer, 2> gatherers_;
    std::deque<Payload> payloads_;
    Guarded<std::deque<Payload>> offered_;
    std::optional<std::uint32_t> next_; ///< the slot to serve
    double next_time_ = 0;
    double horizon_ = 0; ///< slots before this time are due
    bool unreported_ = false;
    std::size_t awaited_ = 0;
    int naps_ = 0;
    Guarded<FollowerStatus> status_;
};

class Timeline : public burst_timeline, public BufferedBlock
{
public:
    explicit Timeline(int slot)
        : gr::block("burst_timeline", complex_ports(1), complex_ports(1)), slot_(slot)
    {
        dsp::require_range("slot", slot, 0, 1e8);
    }

private:
    Step step(std::span<Input> inputs) override
    {
        if (written_ < silent_until_) {
            const auto count =
                static_cast<std::size_t>(std::min(silent_until_ - written_, 65536.0));
            std::ranges::fill(reserve<dsp::Complex>(0, count), dsp::Complex{});
            written_ += static_cast<double>(count);
        } else if (burst_) {
            emit(0, burst_->info, burst_->items<dsp::Complex>());
            written_ += static_cast<double>(burst_->items<dsp::Complex>().size());
            silent_until_ = slot_ > 0 ? std::ceil(written_ / slot_) * slot_ : 0;
            gatherer_.recycle(*burst_);
            burst_.reset();
        } else if (inputs[0].size() == 0) {
            return inputs[0].ended() ? Step::done : Step::starved;
        } else if (auto whole = gatherer_.gather(inputs[0], false)) {
            burst_ = std::move(whole);
            silent_until_ = slot_ > 0 ? written_ : std::floor(burst_->info.first_sample);
            if (burst_->info.absent || !(silent_until_ >= written_)) {
                burst_.reset();
            }
        }
        return Step::again;
    }

    double slot_;
    BurstGatherer gatherer_;
    std::optional<Burst> burst_;
    double written_ = 0;
    double silent_until_ = 0;
};

} // namespace

group_shaper::sptr group_shaper::make(int samples_per_symbol, int beacons, int trailers)
{
    return gnuradio::make_block_sptr<SenderShaper>(samples_per_symbol, beacons, trailers);
}

payload_packer::sptr payload_packer::make(int node, int sender)
{
    return gnuradio::make_block_sptr<PayloadPacker>(node, sender);
}

slot_follower::sptr slot_follower::make(double slot, double turnaround,
                                        std::shared_ptr<conference::RadioClock> clock)
{
    return gnuradio::make_block_sptr<Follower>(slot, turnaround, std::move(clock));
}

burst_timeline::sptr burst_timeline::make(int slot)
{
    return gnuradio::make_block_sptr<Timeline>(slot);
}

} // namespace gr::coop
