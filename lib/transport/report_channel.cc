// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/transport/feedback.h>

#include <utility>

namespace gr::coop {

using conference::Topic;

ReportChannel::ReportChannel(std::shared_ptr<conference::Link> link, int user)
    : link_(std::move(link)), user_(static_cast<std::uint8_t>(user))
{
    dsp::require_range("user", user, 0, dsp::max_antennas - 1);
    if (link_) {
        link_->subscribe(Topic::report, conference::any_node);
    }
}

void ReportChannel::send(Item item)
{
    item.report.user = user_;
    if (link_) {
        std::vector<std::uint8_t> message;
        conference::encode({static_cast<std::uint8_t>(link_->node()), item.burst, 0, item.report},
                           message);
        link_->send(message);
        return;
    }
    const std::scoped_lock lock(mutex_);
    items_.push_back(item);
    if (items_.size() > conference::most_queued_messages) {
        items_.pop_front();
    }
    arrived_.notify_all();
}

void ReportChannel::note_slot(std::uint32_t burst, std::uint32_t slot)
{
    const std::scoped_lock lock(mutex_);
    slots_.resize(conference::most_queued_messages, {air::burst_numbers, 0});
    slots_[slot % slots_.size()] = {slot, burst};
}

std::deque<ReportChannel::Item> ReportChannel::take(double seconds)
{
    std::deque<Item> items = fetch(seconds);
    std::deque<Item> own;
    const std::scoped_lock lock(mutex_);
    for (Item& item : items) {
        bool ours = item.report.user == user_;
        if (!slots_.empty() && item.report.file == conference::FileState::unknown) {
            const auto [slot, burst] = slots_[item.burst % slots_.size()];
            ours &= std::exchange(item.burst, burst) == slot;
        }
        if (ours) {
            own.push_back(item);
        }
    }
    return own;
}

std::deque<ReportChannel::Item> ReportChannel::fetch(double seconds)
{
    if (!link_) {
        std::unique_lock lock(mutex_);
        arrived_.wait_for(lock, std::chrono::duration<double>(seconds),
                          [&] { return seconds <= 0 || !items_.empty(); });
        return std::exchange(items_, {});
    }
    if (seconds > 0) {
        link_->wait(Topic::report, conference::any_node, seconds);
    }
    std::deque<Item> items;
    for (const conference::Delivery& delivery : link_->take(Topic::report, conference::any_node)) {
        if (const auto message = conference::decode(delivery.bytes)) {
            items.push_back({message->burst, std::get<conference::Report>(message->body)});
        }
    }
    return items;
}

} // namespace gr::coop
