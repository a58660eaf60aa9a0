// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/payload/dispatcher.h"

#include "air/waveform.h"

namespace gr::coop {
namespace {

using conference::FileState;
using Frame = transport::SendWindow::Frame;

/// In real time, at most so many bursts wait for their reports.
constexpr std::size_t window_bursts = 512;

/// While Alamouti's code is in use, a frame of two streams tests the relay after so many symbols.
constexpr std::size_t probe_interval = 60'000;

// In seconds.
/// Unpaced virtual time goes on after a second without a sender, and reports then come at last.
constexpr double longest_stall = 2;
constexpr double repeated_stall = 0.05;
/// What reports said of the relay counts for so long.
constexpr double relay_trust = 1;
/// The destination has so long to check a file whose frames have all passed.
constexpr double checking_time = 1.5;

} // namespace

Dispatcher::Dispatcher(std::shared_ptr<ReportChannel> reports, Dispatch settings,
                       const air::Format& format)
    : reports_(std::move(reports)), settings_(std::move(settings)), format_(format),
      window_(settings_.most_retries)
{
    dsp::require(reports_ != nullptr, "reports must be a report channel");
    dsp::require_range("lag", settings_.lag, 1, 4000);
    dsp::require_range("symbol_rate", settings_.symbol_rate, 1, 1e10);
    dsp::require(!settings_.adapts || format.sending_antennas() == 2,
                 "rate control is for a source with two antennas");
    frame_bytes_ = this->format().payload_bytes();
}

std::size_t Dispatcher::mode(bool sure) const
{
    const bool relayed = settings_.relayed && (!real_time() || now_ < reported_at_ + relay_trust);
    return chances_ ? virtual_mimo::best_mode(*chances_, mode_, relayed, sure) : mode_;
}

air::Format Dispatcher::format(bool sure) const
{
    return settings_.adapts ? virtual_mimo::format_of(mode(sure), format_) : format_;
}

void Dispatcher::hear(double seconds)
{
    for (const ReportChannel::Item& item : reports_->take(seconds)) {
        if (item.report.file == FileState::unknown) {
            unused_.push_back(item);
            reported_at_ = conference::host_seconds();
            timed_out_ = false;
        } else {
            file_ = item.report.file;
            file_told_at_ = conference::host_seconds();
        }
    }
}

void Dispatcher::listen(std::uint32_t number)
{
    hear(0);
    now_ = conference::host_seconds();
    progress_at_ = progress_at_.value_or(now_);
    const auto is_recent = [&](std::uint32_t burst) {
        const int age = air::bursts_between(burst, number);
        return !real_time() && age > 0 && age < settings_.lag;
    };
    for (; !unused_.empty() && !is_recent(unused_.front().burst); unused_.pop_front()) {
        apply(unused_.front());
    }
    const auto& unreported = window_.unreported();
    while (!unused_.empty() && !unreported.empty() && !is_recent(unreported.front().number)) {
        window_.lose_oldest();
    }
    if (settings_.lifetime > 0 && real_time()) {
        window_.expire(now_ - settings_.lifetime);
    }
    status_.with([counts = window_.counts()](DispatchStatus& status) {
        status.acknowledged = counts.acknowledged;
        status.retries = counts.retries;
        status.given_up = counts.given_up;
    });
}

void Dispatcher::apply(const ReportChannel::Item& item)
{
    const std::uint64_t before = window_.counts().acknowledged;
    if (const auto sent = window_.settle(item.burst, item.report.good_frames)) {
        round_trip_ += (now_ - *sent - round_trip_) / 4;
    }
    if (window_.counts().acknowledged > before) {
        progress_at_ = now_;
    }
    chances_ = item.report.chances;
}

Dispatcher::Action Dispatcher::decide(std::uint32_t number, std::vector<std::uint8_t>& fresh,
                                      Supply supply)
{
    // A destination that has its file may go away, and then no more reports come.
    if (settings_.retransmit && file_ == FileState::complete && (real_time() || timed_out_)) {
        return Action::end;
    }
    const std::size_t ready = window_.lost() + fresh.size() / frame_bytes_;
    if (ready == 0 && !window_.owes() && supply >= Supply::pass_over) {
        return conclude(supply);
    }
    if (!window_.owes()) {
        progress_at_ = now_;
    } else if (settings_.lifetime == 0 && now_ > progress_at_.value() + settings_.patience) {
        return give_up();
    }
    const bool full = ready >= static_cast<std::size_t>(format().frames);
    const bool worth_a_burst = full || (ready > 0 && supply != Supply::flowing);
    if (!worth_a_burst &&
        (real_time() ? !window_.owes() : supply == Supply::flowing || !window_.owes())) {
        return Action::rest;
    }
    if (radio_is_busy(number) || held_back(number)) {
        return wait();
    }
    const bool window_full =
        settings_.retransmit && real_time() && window_.unreported().size() >= window_bursts;
    if (worth_a_burst && !window_full) {
        return full && probe_is_due() ? send_filler(number, true)
                                      : send_frames(number, fresh, supply);
    }
    // A report on any later burst shows which were not heard. Where time stands, further bursts
    // also push the last ones through.
    const double timeout = std::clamp(1.5 * round_trip_ + 0.01, 0.03, 0.5);
    return !real_time() || now_ > sent_at_ + timeout ? send_filler(number, false) : wait();
}

bool Dispatcher::held_back(std::uint32_t number)
{
    const auto& unreported = window_.unreported();
    if (real_time() || unreported.empty() ||
        air::bursts_between(unreported.front().number, number) < settings_.lag) {
        return false;
    }
    if (now_ > std::max(sent_at_, reported_at_) + (timed_out_ ? repeated_stall : longest_stall)) {
        timed_out_ = true;
        while (!unreported.empty()) {
            window_.lose_oldest();
        }
    }
    return true;
}

bool Dispatcher::radio_is_busy(std::uint32_t number) const
{
    const auto now = real_time() && settings_.timer ? settings_.clock->now() : std::nullopt;
    if (!now) {
        return false;
    }
    const TimerStatus timer = settings_.timer->status();
    const int on_the_way = air::bursts_between(timer.next_number, number);
    const double each = static_cast<double>(air::burst_symbols(format())) / settings_.symbol_rate;
    // A far time is that of a radio whose clock has been set back.
    const double queued = timer.sent_until - *now;
    return (queued > 0 && queued < 10 ? queued : 0) + on_the_way * each >= settings_.ahead;
}

bool Dispatcher::probe_is_due() const
{
    return settings_.adapts && settings_.relayed && format().alamouti &&
           since_two_streams_ >= probe_interval * 16 / format_.waveform->bursts_in_flight;
}

Dispatcher::Action Dispatcher::wait()
{
    hear(real_time() ? 0.001 : 0.01);
    return Action::look_again;
}

Dispatcher::Action Dispatcher::conclude(Supply supply)
{
    if (!settings_.until_whole || file_ == FileState::complete || file_ == FileState::unwanted) {
        return Action::end;
    }
    all_passed_at_ = all_passed_at_.value_or(now_);
    if (file_told_at_ < *all_passed_at_ + checking_time) {
        return now_ > *all_passed_at_ + settings_.patience ? give_up() : wait();
    }
    all_passed_at_.reset();
    window_.coverage = {};
    return supply == Supply::pass_over ? Action::next_pass : give_up();
}

Dispatcher::Action Dispatcher::give_up()
{
    status_.with([this](DispatchStatus& status) {
        status.gave_up = true;
        status.missing = window_.coverage.missing();
    });
    return Action::end;
}

Dispatcher::Action Dispatcher::send_frames(std::uint32_t number, std::vector<std::uint8_t>& fresh,
                                           Supply supply)
{
    const std::size_t ready = window_.lost() + fresh.size() / frame_bytes_;
    const air::Format careful = format(true);
    const bool sure = supply == Supply::idle && ready <= static_cast<std::size_t>(careful.frames);
    mode_ = settings_.adapts ? mode(false) : mode_;
    outgoing_.format = sure ? careful : format();
    const std::size_t count = std::min<std::size_t>(ready, outgoing_.format.frames);
    outgoing_.format.frames = static_cast<int>(count);
    outgoing_.flush =
        supply == Supply::idle && count == ready && !real_time() && !settings_.retransmit;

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
    status_.with([this](DispatchStatus& status) {
        status.modulation = static_cast<int>(outgoing_.format.modulation);
        status.alamouti = outgoing_.format.alamouti;
    });
    frames.resize(settings_.retransmit ? count : 0);
    return send(number, std::move(frames));
}

Dispatcher::Action Dispatcher::send_filler(std::uint32_t number, bool probe)
{
    outgoing_.format =
        probe ? virtual_mimo::format_of(virtual_mimo::probing_mode, format_) : format();
    outgoing_.format.frames = 1;
    outgoing_.flush = false;
    outgoing_.payload.resize(frame_bytes_);
    transport::write_filler(outgoing_.payload);
    return send(number, {});
}

Dispatcher::Action Dispatcher::send(std::uint32_t number, std::vector<Frame> frames)
{
    // A source that only keeps its queue short has no use for reports.
    if (settings_.retransmit || (settings_.adapts && !real_time())) {
        window_.add({number, now_, std::move(frames)});
    }
    const air::Format& format = outgoing_.format;
    since_two_streams_ = format.alamouti ? since_two_streams_ + air::burst_symbols(format) : 0;
    sent_at_ = now_;
    return Action::send;
}

} // namespace gr::coop
