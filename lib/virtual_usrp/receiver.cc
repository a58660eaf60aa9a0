// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/loops.h"
#include "virtual_usrp/antenna.h"
#include "virtual_usrp/radio.h"

#include <uhd/version.hpp>

#include <algorithm>
#include <limits>

namespace gr::coop::virtual_usrp {
namespace {

using Metadata = uhd::rx_metadata_t;

constexpr std::int64_t largest_packet = 4096;
constexpr std::int64_t endless = std::numeric_limits<std::int64_t>::max();

/// The interpolator looks this many samples ahead, which must have been sent.
constexpr std::int64_t look_ahead = 16;

/// The samples that a provoked overflow loses.
constexpr std::int64_t provoked_loss = 5000;

class Receiver : public uhd::rx_streamer
{
public:
    Receiver(const Boards& boards, const uhd::stream_args_t& arguments)
        : ports_(open_ports(boards, arguments)), radio_(ports_[0].radio),
          floats_(arguments.cpu_format == "fc32"),
          tick_phases_(radio_->settings.seed, 2, dsp::Purpose::oscillator, radio_->settings.radio)
    {
        for (const Port& port : ports_) {
            antennas_.emplace_back(port.radio->settings, port.channel);
        }
        packets_.resize(antennas_.size());
    }

    ~Receiver() override
    {
        const std::scoped_lock lock(radio_->medium);
        slot().receiving = false;
    }

    std::size_t get_num_channels() const override { return antennas_.size(); }
    std::size_t get_max_num_samps() const override { return largest_packet; }

#if UHD_VERSION >= 4080000
    void post_input_action(const std::shared_ptr<uhd::rfnoc::action_info>& /*action*/,
                           std::size_t /*port*/) override
    {
    }
#endif

    void issue_stream_cmd(const uhd::stream_cmd_t& command) override
    {
        using Command = uhd::stream_cmd_t;
        const std::scoped_lock lock(radio_->medium);
        if (command.stream_mode == Command::STREAM_MODE_STOP_CONTINUOUS) {
            left_ = 0;
            late_ = slot().receiving = false;
            return;
        }
        const double present = radio_->now();
        const double now = radio_->medium.standing() ? 0 : present;
        const double start = command.stream_now ? now : radio_->clock.to_air(command.time_spec);
        late_ = start < now;
        left_ = command.stream_mode == Command::STREAM_MODE_START_CONTINUOUS
                    ? endless
                    : static_cast<std::int64_t>(command.num_samps);
        left_ = late_ ? 0 : left_;
        anchor(start, command.stream_now);
        last_drop_ = start;
        for (const Port& port : ports_) {
            Tuning& tuning = port.radio->receiving;
            tuning.start_gains = tuning.start_gains.value_or(tuning.gains);
        }
        slot().receiving = left_ > 0;
        slot().read_until = start;
        radio_->medium.wait_for_newcomer();
    }

    std::size_t recv(const buffs_type& buffers, std::size_t count, Metadata& metadata,
                     double timeout, bool one_packet) override
    {
        const double deadline = wall_seconds() + timeout;
        metadata.reset();
        std::size_t given = 0;
        while (given < count && !(one_packet && given > 0)) {
            if (taken_ == packets_[0].size()) {
                const auto error = fetch(deadline, given == 0);
                if (error != Metadata::ERROR_CODE_NONE) {
                    metadata.error_code = given == 0 ? error : Metadata::ERROR_CODE_NONE;
                    break;
                }
            }
            if (given == 0) {
                metadata.has_time_spec = !radio_->settings.product->cheap;
                metadata.time_spec =
                    packet_time_ +
                    uhd::time_spec_t::from_ticks(static_cast<long long>(taken_), packet_rate_);
            }
            const std::size_t size = std::min(count - given, packets_[0].size() - taken_);
            for (std::size_t n = 0; n < packets_.size(); ++n) {
                give(std::span(packets_[n]).subspan(taken_, size), buffers[n], given);
            }
            taken_ += size;
            given += size;
            metadata.more_fragments = taken_ < packets_[0].size();
            metadata.end_of_burst = last_packet_ && !metadata.more_fragments;
        }
        return given;
    }

private:
    Slot& slot() { return radio_->medium.slot(radio_->medium.radio()); }

    /// Puts the next sample on the first tick of the master clock from this time of the air. A
    /// stream that starts `by_itself`, and not at a time that was asked for, starts on any tick.
    void anchor(double time, bool by_itself)
    {
        nominal_rate_ = radio_->receiving.rate;
        const bool any_tick = radio_->settings.any_tick;
        const double tick_rate = any_tick ? radio_->master_clock() : nominal_rate_;
        const uhd::time_spec_t from = radio_->clock.to_radio(time);
        double ticks = std::ceil(from.get_frac_secs() * tick_rate - 1e-3);
        if (any_tick && by_itself) {
            ticks += std::floor(tick_phases_.uniform(0, tick_rate / nominal_rate_));
        }
        origin_ = radio_->clock.count_of({from.get_full_secs(), ticks / tick_rate});
        next_ = 0;
        last_overflow_ = time;
    }

    double count_of(std::int64_t sample) const
    {
        return origin_ + static_cast<double>(sample) / nominal_rate_;
    }

    double time_of(std::int64_t sample) const
    {
        return radio_->clock.air_time_of(count_of(sample));
    }

    /// Makes the next packet. Samples are only lost between calls of recv(), where it can say so.
    Metadata::error_code_t fetch(double deadline, bool may_lose)
    {
        std::unique_lock lock(radio_->medium);
        if (std::exchange(late_, false)) {
            return Metadata::ERROR_CODE_LATE_COMMAND;
        }
        std::int64_t size = 0;
        for (;; lock.lock()) {
            const double now = left_ > 0 ? radio_->now() : 0;
            if (nominal_rate_ != radio_->receiving.rate) {
                anchor(time_of(next_), true);
            }
            if (const std::int64_t lost = left_ > 0 ? overflow(now) : 0; lost > 0) {
                const bool silently = radio_->settings.product->cheap.has_value();
                if (may_lose || silently) {
                    anchor(time_of(next_ + lost), true);
                    slot().read_until = time_of(next_);
                }
                if (!silently) {
                    return Metadata::ERROR_CODE_OVERFLOW;
                }
            }
            if (const double every = radio_->settings.drop_every;
                every > 0 && left_ == endless && time_of(next_) > last_drop_ + every) {
                next_ += provoked_loss;
                last_drop_ = time_of(next_);
            }
            size =
                std::min({left_, largest_packet, static_cast<std::int64_t>(nominal_rate_ / 100)});
            if (size > 0 && time_of(next_ + size + look_ahead) <= now) {
                break;
            }
            lock.unlock();
            if (!nap_before(deadline)) {
                return Metadata::ERROR_CODE_TIMEOUT;
            }
        }
        packet_rate_ = nominal_rate_;
        packet_time_ = radio_->clock.time_of(count_of(next_));
        const double start = time_of(next_);
        std::vector<Window> windows;
        windows.reserve(ports_.size());
        for (const Port& port : ports_) {
            port.radio->now();
            windows.emplace_back(
                port, port.radio == radio_ ? start : port.radio->clock.to_air(packet_time_));
        }
        slot().read_until = start;
        next_ += size;
        left_ -= left_ == endless ? 0 : size;
        last_packet_ = left_ == 0;
        slot().receiving = !last_packet_;
        lock.unlock();

        if (std::ranges::any_of(windows, [&](const Window& window) {
                return std::abs(window.start - start) * nominal_rate_ > look_ahead / 2.0;
            })) {
            return Metadata::ERROR_CODE_ALIGNMENT; // The boards have no common time.
        }
        for (std::size_t n = 0; n < antennas_.size(); ++n) {
            packets_[n].resize(size);
            antennas_[n].hear(ports_[n].radio->medium, windows[n], packets_[n]);
        }
        taken_ = 0;
        return Metadata::ERROR_CODE_NONE;
    }

    /// How many samples are lost here.
    std::int64_t overflow(double now) const
    {
        const double behind = now - time_of(next_);
        const double depth =
            radio_->settings.receive_buffer.value_or(buffer_seconds(nominal_rate_) * nominal_rate_);
        if (radio_->medium.paced() && behind * nominal_rate_ > std::min(depth, deepest_buffer)) {
            return static_cast<std::int64_t>(behind * nominal_rate_);
        }
        const double every = radio_->settings.overflow_every;
        return every > 0 && time_of(next_) > last_overflow_ + every ? provoked_loss : 0;
    }

    void give(std::span<const dsp::Complex> samples, void* buffer, std::size_t offset) const
    {
        if (floats_) {
            dsp::copy(samples, static_cast<dsp::Complex*>(buffer) + offset);
            return;
        }
        std::ranges::transform(dsp::as_floats(samples),
                               static_cast<std::int16_t*>(buffer) + 2 * offset, [](float value) {
                                   return static_cast<std::int16_t>(
                                       std::lround(std::clamp(value, -1.0F, 1.0F) * 32767));
                               });
    }

    std::vector<Port> ports_;
    std::shared_ptr<Radio> radio_; ///< the first channel's, which keeps the time
    bool floats_;
    dsp::Random tick_phases_;
    std::vector<Antenna> antennas_;

    // The stream, under the air's lock:
    double origin_ = 0; ///< the oscillator's count at sample 0
    double nominal_rate_ = 1;
    std::int64_t next_ = 0;
    std::int64_t left_ = 0;
    bool late_ = false;
    double last_overflow_ = 0;
    double last_drop_ = 0;

    // The packet that recv() is handing out:
    std::vector<std::vector<dsp::Complex>> packets_;
    std::size_t taken_ = 0;
    uhd::time_spec_t packet_time_;
    double packet_rate_ = 1;
    bool last_packet_ = false;
};

} // namespace

uhd::rx_streamer::sptr make_receiver(const Boards& boards, const uhd::stream_args_t& arguments)
{
    return std::make_shared<Receiver>(boards, arguments);
}

} // namespace gr::coop::virtual_usrp
