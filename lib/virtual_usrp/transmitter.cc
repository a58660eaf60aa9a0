// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/radio.h"

#include <uhd/version.hpp>

#include <algorithm>
#include <cstring>

namespace gr::coop::virtual_usrp {
namespace {

using Event = uhd::async_metadata_t;

constexpr std::size_t packet_samples = 4096;

class Transmitter : public uhd::tx_streamer
{
public:
    Transmitter(std::shared_ptr<Radio> radio, const uhd::stream_args_t& arguments)
        : radio_(std::move(radio)), channels_(stream_channels(arguments)),
          floats_(arguments.cpu_format == "fc32")
    {
        radio_->air.reserve_emissions();
    }

    ~Transmitter() override
    {
        const std::scoped_lock lock(radio_->air);
        slot().holding = false;
    }

    std::size_t get_num_channels() const override { return channels_.size(); }
    std::size_t get_max_num_samps() const override { return packet_samples; }
    bool recv_async_msg(Event& event, double timeout) override
    {
        return radio_->next_event(event, timeout);
    }

#if UHD_VERSION >= 4080000
    void post_output_action(const std::shared_ptr<uhd::rfnoc::action_info>& /*action*/,
                            std::size_t /*port*/) override
    {
    }
#endif

    std::size_t send(const buffs_type& buffers, std::size_t count,
                     const uhd::tx_metadata_t& metadata, double timeout) override
    {
        const double deadline = wall_seconds() + timeout;
        std::unique_lock lock(radio_->air);
        starting_ |= metadata.start_of_burst;
        if (metadata.has_time_spec) {
            due_ = metadata.time_spec.get_real_secs();
        }
        std::size_t sent = 0;
        while (sent < count) {
            const std::size_t size = std::min(count - sent, packet_samples);
            if (send_packet(buffers, sent, size)) {
                sent += size;
                continue;
            }
            lock.unlock();
            if (!nap_before(deadline)) {
                return sent;
            }
            lock.lock();
        }
        if (metadata.end_of_burst) {
            if (!std::exchange(starting_, true)) {
                radio_->post(Event::EVENT_CODE_BURST_ACK, radio_->clock.to_radio(sent_until_));
            }
            due_.reset();
            // An empty end of burst is how gr-uhd stops, so the air need wait for us no longer.
            slot().holding &= count > 0;
        }
        return sent;
    }

private:
    Slot& slot() { return radio_->air.slot(radio_->air.radio()); }

    /// False if there is no room yet.
    bool send_packet(const buffs_type& buffers, std::size_t first, std::size_t count)
    {
        Air& air = radio_->air;
        if (!slot().receiving && !air.start()) {
            return false;
        }
        const double nominal_seconds = static_cast<double>(count) / radio_->sending.rate;
        const double rate = radio_->sending.rate * radio_->clock.speed();
        const auto start = place(0.01 / rate);
        if (start) {
            slot().holding = true;
            slot().horizon = *start;
            slot().last_send = wall_seconds();
            const double oldest_needed = air.slowest() - 64 / rate;
            const auto& spans = air.emissions(air.radio()).spans;
            const bool spans_full = slot().spans_sent >= ring_spans &&
                                    spans[slot().spans_sent % ring_spans].end() > oldest_needed;
            if (*start > oldest_needed + buffer_seconds(rate) || spans_full) {
                return false;
            }
            store(buffers, first, count);
            publish(*start, rate, static_cast<std::int64_t>(count));
        }
        if (due_) {
            *due_ += nominal_seconds;
        }
        return true;
    }

    /// When the next packet goes out, by the air's time; nothing if it is too late for that.
    std::optional<double> place(double tolerance)
    {
        const double earliest = std::max(radio_->now(), sent_until_);
        if (!due_) {
            if (!starting_ && earliest > sent_until_ + tolerance) {
                radio_->post(Event::EVENT_CODE_UNDERFLOW, radio_->clock.to_radio(sent_until_));
            }
            return earliest;
        }
        const double wanted = radio_->clock.to_air(*due_);
        if (wanted >= earliest - tolerance) {
            return std::max(wanted, earliest);
        }
        if (!radio_->air.paced() && !slot().receiving) {
            // Time ran on while this radio had nothing to send. Unpaced, its clock stood instead.
            radio_->clock.set(earliest, *due_);
            return earliest;
        }
        radio_->post(Event::EVENT_CODE_TIME_ERROR, *due_);
        return std::nullopt;
    }

    void store(const buffs_type& buffers, std::size_t first, std::size_t count)
    {
        for (std::size_t channel = 0; channel < channels; ++channel) {
            const std::size_t index = std::ranges::find(channels_, channel) - channels_.begin();
            if (index == channels_.size()) {
                std::fill_n(packet_.begin(), 2 * count, 0);
            } else if (floats_) {
                const float* values = static_cast<const float*>(buffers[index]) + 2 * first;
                std::transform(values, values + 2 * count, packet_.begin(), [](float value) {
                    return static_cast<std::int16_t>(std::min(std::max(-1.0F, value), 1.0F) *
                                                     32767);
                });
            } else {
                std::copy_n(static_cast<const std::int16_t*>(buffers[index]) + 2 * first, 2 * count,
                            packet_.begin());
            }
            auto& ring = radio_->air.emissions(radio_->air.radio()).samples[channel];
            const std::size_t place = slot().samples_sent % ring_samples;
            const std::size_t before_wrap = std::min(count, ring.size() - place);
            std::memcpy(&ring[place], packet_.data(), sizeof ring[0] * before_wrap);
            std::memcpy(ring.data(), packet_.data() + 2 * before_wrap,
                        sizeof ring[0] * (count - before_wrap));
        }
    }

    void publish(double start, double rate, std::int64_t count)
    {
        Slot& own = slot();
        auto& spans = radio_->air.emissions(radio_->air.radio()).spans;
        const double carrier = radio_->sending.carrier() * radio_->clock.speed();
        Span* span = &spans[(own.spans_sent + ring_spans - 1) % ring_spans];
        if (starting_ || span->rate != rate || span->carrier != carrier ||
            std::abs(span->end() - start) > 0.01 / rate) {
            // A single sample only holds the air, and how many of those there are depends on
            // chance.
            bursts_ += std::exchange(starting_, false) && count > 1 ? 1 : 0;
            span = &spans[own.spans_sent % ring_spans];
            *span = {own.samples_sent, 0, start, rate, carrier, bursts_ - 1};
            ++own.spans_sent;
        }
        own.samples_sent += count;
        span->count += count;
        own.horizon = sent_until_ = span->end();
    }

    std::shared_ptr<Radio> radio_;
    std::vector<std::size_t> channels_;
    bool floats_;
    bool starting_ = true;      ///< the next packet begins a burst
    std::optional<double> due_; ///< its time by the radio's clock, in a timed burst
    double sent_until_ = 0;
    std::uint64_t bursts_ = 0;
    std::array<std::int16_t, 2 * packet_samples> packet_{};
};

} // namespace

uhd::tx_streamer::sptr make_transmitter(std::shared_ptr<Radio> radio,
                                        const uhd::stream_args_t& arguments)
{
    return std::make_shared<Transmitter>(std::move(radio), arguments);
}

} // namespace gr::coop::virtual_usrp
