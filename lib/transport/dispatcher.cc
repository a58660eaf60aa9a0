// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/dispatcher.h"

#include "air/waveform.h"

namespace gr::coop::transport {
namespace {

using conference::FileState;
using Frame = SendWindow::Frame;

/// At most this many bursts wait for their reports.
constexpr std::size_t window_bursts = 512;

// In seconds.
/// Unpaced virtual time goes on after a second without a sender, and reports then come at last.
constexpr double longest_stall = 2;
constexpr double repeated_stall = 0.05;
/// What reports said of the relay counts for this long.
constexpr double relay_trust = 1;
/// The destination has this long to check a file whose frames have all passed.
constexpr double checking_time = 1.5;
/// A source that waits looks for reports far more often. So a longer gap is a stop of the process.
constexpr double longest_gap = 0.25;

} // namespace

Dispatcher::Dispatcher(std::shared_ptr<ReportChannel> reports, Dispatch settings,
                       const air::Format& format, std::function<Backlog()> backlog)
    : reports_(std::move(reports)), settings_(std::move(settings)), backlog_(std::move(backlog)),
      rate_(settings_.adapts ? adaptive_rate(format, settings_.relayed)
                             : std::make_unique<RateControl>(format)),
      window_(settings_.most_retries)
{
    dsp::require(reports_ != nullptr, "reports must be a report channel");
    dsp::require_range("lag", settings_.lag, 1, 4000);
    dsp::require_range("symbol_rate", settings_.symbol_rate, 1, 1e10);
    frame_bytes_ = this->format().payload_bytes();
}

/// Without a radio, the flowgraph's own samples are the time.
const conference::Pace& Dispatcher::pace() const
{
    return settings_.clock ? settings_.clock->pace() : conference::virtual_pace();
}

bool Dispatcher::is_informed() const { return now_ < informed_at_ + relay_trust; }

air::Format Dispatcher::format(bool sure) const { return rate_->format(is_informed(), sure); }

void Dispatcher::hear(double seconds)
{
    for (const ReportChannel::Item& item : reports_->take(seconds)) {
        if (item.report.file == FileState::unknown) {
            unused_.push_back(item);
            active_at_ = awake_;
            timed_out_ = false;
        } else if (item.report.file != FileState::complete || item.report.subject == transfer_) {
            file_ = item.report.file;
            file_told_at_ = awake_;
        }
    }
}

void Dispatcher::listen(std::uint32_t number)
{
    const double host = conference::host_seconds();
    const double gap = host - std::exchange(looked_at_, host).value_or(host);
    now_ += pace().lapse(gap, std::exchange(just_sent_, 0));
    awake_ += std::min(gap, longest_gap);
    hear(0);
    const auto is_recent = [&](std::uint32_t burst) {
        const int age = air::bursts_between(burst, number);
        return age > 0 && age < lag();
    };
    for (; !unused_.empty() && !is_recent(unused_.front().burst); unused_.pop_front()) {
        apply(unused_.front());
    }
    const auto& unreported = window_.unreported();
    while (!unused_.empty() && !unreported.empty() && !is_recent(unreported.front().number)) {
        window_.lose_oldest();
    }
    if (settings_.lifetime > 0) {
        window_.expire(now_ - settings_.lifetime);
    }
    status_.acknowledged = window_.counts().acknowledged;
    status_.retries = window_.counts().retries;
    status_.given_up = window_.counts().given_up;
}

void Dispatcher::apply(const ReportChannel::Item& item)
{
    if (window_.contradicts(item.burst, item.report.good_frames, item.report.subject)) {
        return;
    }
    const std::uint64_t before = window_.counts().acknowledged;
    if (const auto sent = window_.settle(item.burst, item.report.good_frames)) {
        round_trip_ += (now_ - *sent - round_trip_) / 4;
    }
    if (window_.counts().acknowledged > before) {
        progress_at_ = awake_;
    }
    informed_at_ = now_;
    rate_->learn(item.report);
}

Dispatcher::Action Dispatcher::decide(std::uint32_t number, std::vector<std::uint8_t>& fresh,
                                      Supply supply)
{
    // A destination that has its file may go away, and then no more reports come.
    if (settings_.retransmit && file_ == FileState::complete && (lag() == 0 || timed_out_)) {
        return Action::end;
    }
    const std::size_t ready = window_.lost() + fresh.size() / frame_bytes_;
    if (ready == 0 && !window_.owes() && supply >= Supply::pass_over) {
        return conclude(supply);
    }
    if (!window_.owes()) {
        progress_at_ = awake_;
    } else if (settings_.lifetime == 0 && awake_ > progress_at_ + settings_.patience) {
        return give_up();
    }
    const bool full = ready >= static_cast<std::size_t>(format().frames);
    const bool worth_a_burst = full || (ready > 0 && supply != Supply::flowing);
    if (!worth_a_burst && (!window_.owes() || (lag() > 0 && supply == Supply::flowing))) {
        return Action::rest;
    }
    if (radio_is_busy(number) || held_back(number)) {
        return wait();
    }
    const bool window_full =
        settings_.retransmit &&
        window_.unreported().size() >= std::max<std::size_t>(window_bursts, lag());
    if (worth_a_burst && !window_full) {
        const auto probe = full ? rate_->probe(is_informed()) : std::nullopt;
        return probe ? send_filler(number, *probe) : send_frames(number, fresh, supply);
    }
    // A report on any later burst shows which were not heard. Where time stands, further bursts
    // also push the last ones through.
    const double timeout = std::clamp(1.5 * round_trip_ + 0.01, 0.03, 0.5);
    return lag() > 0 || now_ > sent_at_ + timeout ? send_filler(number, format()) : wait();
}

bool Dispatcher::held_back(std::uint32_t number)
{
    const auto& unreported = window_.unreported();
    if (lag() == 0 || unreported.empty() ||
        air::bursts_between(unreported.front().number, number) < lag()) {
        return false;
    }
    if (awake_ > active_at_ + (timed_out_ ? repeated_stall : longest_stall)) {
        timed_out_ = true;
        while (!unreported.empty()) {
            window_.lose_oldest();
        }
    }
    return true;
}

bool Dispatcher::radio_is_busy(std::uint32_t number) const
{
    const auto now = settings_.clock && backlog_ ? settings_.clock->stamp() : std::nullopt;
    if (!now) {
        return false;
    }
    const Backlog backlog = backlog_();
    const int on_the_way = air::bursts_between(backlog.next_number, number);
    const double each = static_cast<double>(air::burst_symbols(format())) / settings_.symbol_rate;
    // A far time is that of a radio whose clock has been set back.
    const double queued = backlog.until - *now;
    return (queued > 0 && queued < 10 ? queued : 0) + on_the_way * each >= settings_.ahead;
}

Dispatcher::Action Dispatcher::wait()
{
    hear(pace().patience(0.001, 0.01));
    return Action::look_again;
}

Dispatcher::Action Dispatcher::conclude(Supply supply)
{
    if (!settings_.until_whole || file_ == FileState::complete || file_ == FileState::unwanted) {
        return Action::end;
    }
    all_passed_at_ = all_passed_at_.value_or(awake_);
    if (file_told_at_ < *all_passed_at_ + checking_time) {
        return awake_ > *all_passed_at_ + settings_.patience ? give_up() : wait();
    }
    all_passed_at_.reset();
    window_.coverage = {};
    return supply == Supply::pass_over ? Action::next_pass : give_up();
}

Dispatcher::Action Dispatcher::give_up()
{
    status_.gave_up = true;
    status_.missing = window_.coverage.missing();
    return Action::end;
}

Dispatcher::Action Dispatcher::send_frames(std::uint32_t number, std::vector<std::uint8_t>& fresh,
                                           Supply supply)
{
    const std::size_t ready = window_.lost() + fresh.size() / frame_bytes_;
    const air::Format careful = format(true);
    const bool sure = supply == Supply::idle && ready <= static_cast<std::size_t>(careful.frames);
    rate_->commit(is_informed());
    outgoing_.format = sure ? careful : format();
    const std::size_t count = std::min<std::size_t>(ready, outgoing_.format.frames);
    outgoing_.format.frames = static_cast<int>(count);
    outgoing_.flush =
        supply == Supply::idle && count == ready && lag() > 0 && !settings_.retransmit;

    std::vector<Frame> frames;
    auto unsent = fresh.begin();
    outgoing_.payload.clear();
    while (frames.size() < count) {
        if (window_.lost() > 0) {
            frames.push_back(window_.take_lost());
        } else {
            const auto first = std::exchange(unsent, unsent + static_cast<long>(frame_bytes_));
            frames.push_back({{first, unsent}, now_});
        }
        const auto& bytes = frames.back().bytes;
        outgoing_.payload.insert(outgoing_.payload.end(), bytes.begin(), bytes.end());
    }
    fresh.erase(fresh.begin(), unsent);
    if (const auto segment = read_segment(frames.back().bytes); segment && segment->transfer) {
        transfer_ = segment->transfer;
    }
    status_.modulation = static_cast<int>(outgoing_.format.modulation);
    status_.alamouti = outgoing_.format.alamouti;
    status_.code_rate = outgoing_.format.code_rate;
    frames.resize(settings_.retransmit ? count : 0);
    return send(number, std::move(frames));
}

Dispatcher::Action Dispatcher::send_filler(std::uint32_t number, const air::Format& format)
{
    outgoing_.format = format;
    outgoing_.format.frames = 1;
    outgoing_.flush = false;
    outgoing_.payload.resize(frame_bytes_);
    write_filler(outgoing_.payload);
    return send(number, {});
}

Dispatcher::Action Dispatcher::send(std::uint32_t number, std::vector<Frame> frames)
{
    // A source that only keeps its queue short has no use for reports.
    if (settings_.retransmit || (settings_.adapts && lag() > 0)) {
        window_.add({number, now_, std::move(frames)});
    }
    rate_->note_sent(outgoing_.format);
    just_sent_ += static_cast<double>(air::burst_symbols(outgoing_.format)) / settings_.symbol_rate;
    active_at_ = awake_;
    sent_at_ = now_;
    return Action::send;
}

} // namespace gr::coop::transport
