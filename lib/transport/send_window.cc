// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/send_window.h"

#include <algorithm>
#include <utility>

namespace gr::coop::transport {

// It claims to be a last segment, but lacks the byte that ends the data of one.
void write_filler(std::span<std::uint8_t> frame)
{
    std::ranges::fill(frame, 0);
    std::ranges::fill(frame.first(std::min<std::size_t>(frame.size(), 4)), 0xFF);
}

bool is_filler(std::span<const std::uint8_t> frame)
{
    for (std::size_t n = 0; n < frame.size(); ++n) {
        if (frame[n] != (n < 4 ? 0xFF : 0)) {
            return false;
        }
    }
    return true;
}

void SendWindow::add(Burst burst)
{
    held_ += burst.frames.size();
    bursts_.push_back(std::move(burst));
}

bool SendWindow::contradicts(std::uint32_t number, std::uint64_t good_frames,
                             std::uint32_t crc) const
{
    const auto burst = std::ranges::find(bursts_, number, &Burst::number);
    if (burst == bursts_.end() || burst->frames.empty()) {
        return false;
    }
    Seal good;
    for (const Frame& frame : burst->frames) {
        if ((std::exchange(good_frames, good_frames >> 1) & 1) != 0 && !is_filler(frame.bytes)) {
            good.add(frame.bytes);
        }
    }
    return good.crc != crc;
}

std::optional<double> SendWindow::settle(std::uint32_t number, std::uint64_t good_frames)
{
    if (std::ranges::find(bursts_, number, &Burst::number) == bursts_.end()) {
        return std::nullopt;
    }
    while (bursts_.front().number != number) {
        lose_oldest();
    }
    const double sent = bursts_.front().sent;
    settle_oldest(good_frames);
    return sent;
}

void SendWindow::settle_oldest(std::uint64_t good_frames)
{
    for (Frame& frame : bursts_.front().frames) {
        if ((good_frames & 1) != 0) {
            ++counts_.acknowledged;
            const auto segment = read_segment(frame.bytes);
            if (segment && segment->transfer && !segment->packet && !segment->seal) {
                coverage.add(segment->index * transfer_capacity(frame.bytes.size()),
                             segment->data.size(), segment->last);
            }
        } else if (frame.retries == most_retries_) {
            ++counts_.given_up;
        } else {
            lost_.push_back(std::move(frame));
        }
        good_frames >>= 1;
        --held_;
    }
    bursts_.pop_front();
}

void SendWindow::expire(double time)
{
    while (!bursts_.empty() && bursts_.front().sent < time) {
        lose_oldest();
    }
    counts_.given_up += std::erase_if(lost_, [=](const Frame& frame) { return frame.born < time; });
}

SendWindow::Frame SendWindow::take_lost()
{
    Frame frame = std::move(lost_.front());
    lost_.pop_front();
    ++frame.retries;
    ++counts_.retries;
    return frame;
}

} // namespace gr::coop::transport
