// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/transport/feedback.h>

#include "transport/rate_control.h"
#include "transport/send_window.h"

namespace gr::coop::transport {

/// Decides when a source with feedback sends its next burst, in which format, and with which
/// frames.
class Dispatcher
{
public:
    enum class Supply : std::uint8_t {
        flowing,   ///< more frames are on their way
        idle,      ///< none is coming soon
        pass_over, ///< only another pass of the file would bring more
        ended
    };

    enum class Action : std::uint8_t {
        send,
        rest,       ///< nothing happens until more frames come
        look_again, ///< it has waited a moment for reports
        next_pass,
        end
    };

    struct Outgoing {
        air::Format format;
        std::vector<std::uint8_t> payload;
        bool flush = false;
    };

    /// How far the radio has been given bursts.
    struct Backlog {
        std::uint32_t next_number;
        double until; ///< by the radio's clock
    };

    /// `backlog` may be empty, as without a radio.
    Dispatcher(std::shared_ptr<ReportChannel> reports, Dispatch settings, const air::Format& format,
               std::function<Backlog()> backlog);

    const Dispatch& settings() const { return settings_; }

    /// Of a full burst, as far as is known now.
    air::Format format(bool sure = false) const;

    /// Takes in the reports that may bear on the burst with this number.
    void listen(std::uint32_t number);

    /// Removes the frames that it sends from `fresh`. With Action::send, outgoing() has the burst.
    Action decide(std::uint32_t number, std::vector<std::uint8_t>& fresh, Supply supply);
    const Outgoing& outgoing() const { return outgoing_; }

    const DispatchStatus& status() const { return status_; }

private:
    const conference::Pace& pace() const;
    /// By how many bursts a report is held back. Only air that waits can allow for any.
    int lag() const { return pace().lockstep() ? settings_.lag : 0; }
    bool is_informed() const;
    bool held_back(std::uint32_t number);
    bool radio_is_busy(std::uint32_t number) const;
    void apply(const ReportChannel::Item& item);
    void hear(double seconds);
    Action wait();
    Action conclude(Supply supply);
    Action give_up();
    Action send_frames(std::uint32_t number, std::vector<std::uint8_t>& fresh, Supply supply);
    Action send_filler(std::uint32_t number, const air::Format& format);
    Action send(std::uint32_t number, std::vector<SendWindow::Frame> frames);

    std::shared_ptr<ReportChannel> reports_;
    Dispatch settings_;
    std::function<Backlog()> backlog_;
    std::unique_ptr<RateControl> rate_;
    std::size_t frame_bytes_;
    SendWindow window_;
    std::deque<ReportChannel::Item> unused_;
    Outgoing outgoing_;

    conference::FileState file_ = conference::FileState::unknown;
    std::optional<std::uint16_t> transfer_; ///< of the file that it sends

    // In seconds of the air:
    double now_ = 0;
    double just_sent_ = 0; ///< the length of the bursts since now_ was found
    double sent_at_ = 0;
    double informed_at_ = 0;
    double round_trip_ = 0.05;

    // In seconds for which this process has run, without the time that it was stopped:
    double awake_ = 0;
    double active_at_ = 0; ///< when a burst last left, or a report came
    double file_told_at_ = 0;
    double progress_at_ = 0;
    std::optional<double> all_passed_at_;

    std::optional<double> looked_at_; ///< by the host's clock
    bool timed_out_ = false;          ///< A wait for reports ran out, and none has come since.

    DispatchStatus status_;
};

} // namespace gr::coop::transport
