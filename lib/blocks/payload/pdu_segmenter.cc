// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/link.h>
#include <gnuradio/coop/pdu_segmenter.h>
#include <gnuradio/coop/transport/segments.h>

#include "blocks/base/buffered_block.h"
#include "blocks/payload/pdu_port.h"
#include "transport/send_window.h"

#include <atomic>
#include <condition_variable>
#include <thread>

namespace gr::coop {
namespace {

using namespace std::chrono_literals;

class PduSegmenter : public pdu_segmenter, public BufferedBlock
{
public:
    PduSegmenter(int frame_bytes, double max_delay)
        : gr::block("pdu_segmenter", no_ports(), ports<std::uint8_t>()), frame_bytes_(frame_bytes)
    {
        dsp::require_range("frame_bytes", frame_bytes, transport::min_segment_bytes, 1 << 16);
        PduSegmenter::set_max_delay(max_delay);
        // With a handler the queue would have no bound.
        message_port_register_in(pdu_port());
    }

    void offer(std::span<const std::uint8_t> bytes) override
    {
        if (bytes.size() >=
            transport::segment_capacity(frame_bytes_) * transport::packet_segments) {
            ++refused_;
            return;
        }
        const std::scoped_lock lock(mutex_);
        waiting_.push_back({conference::host_seconds(), {bytes.begin(), bytes.end()}});
        drop_stale();
        offered_.notify_one();
    }

    void set_max_delay(double max_delay) override
    {
        dsp::require_range("max_delay", max_delay, 0, 60);
        max_delay_ = max_delay;
    }

    void end() override { ending_ = true; }
    std::uint64_t refused() const override { return refused_; }
    std::uint64_t sent() const override { return sent_; }
    std::uint64_t dropped() const override { return dropped_; }

private:
    struct Waiting {
        double since = 0;
        std::vector<std::uint8_t> bytes;
    };

    static constexpr std::size_t most_waiting = 8192;

    Step step(std::span<Input> /*inputs*/) override
    {
        take_messages();
        if (max_delay_ > 0 && reader_is_behind()) {
            std::this_thread::sleep_for(500us);
            return Step::pause;
        }
        std::unique_lock lock(mutex_);
        drop_stale();
        if (waiting_.empty() && std::exchange(unflushed_, false)) {
            // The packets that were to follow have expired, so the framer must not wait for them.
            transport::write_filler(reserve<std::uint8_t>(0, frame_bytes_));
            label(0, flush_key(), pmt::PMT_T);
            return Step::pause;
        }
        if (!offered_.wait_for(lock, 1ms, [this] { return !waiting_.empty(); })) {
            return ending_ ? Step::done : Step::pause;
        }
        const Waiting packet = std::move(waiting_.front());
        waiting_.pop_front();
        const bool more = !waiting_.empty() || nmsgs(pdu_port()) > 0;
        lock.unlock();
        give(packet.bytes);
        unflushed_ = more && max_delay_ > 0;
        if (!more) {
            label(0, flush_key(), pmt::PMT_T);
        }
        return more && max_delay_ == 0 ? Step::again : Step::pause;
    }

    /// Without a bound on the delay, PDUs stay in GNU Radio's queue until they are needed.
    void take_messages()
    {
        while (const pmt::pmt_t message = delete_head_nowait(pdu_port())) {
            if (!pmt::is_pair(message) || !pmt::is_u8vector(pmt::cdr(message))) {
                ++refused_;
                continue;
            }
            std::size_t size = 0;
            const std::uint8_t* bytes = pmt::u8vector_elements(pmt::cdr(message), size);
            offer({bytes, size});
            if (max_delay_ == 0) {
                break;
            }
        }
    }

    void drop_stale()
    {
        const double max_delay = max_delay_;
        const double oldest = max_delay > 0 ? conference::host_seconds() - max_delay : 0;
        while (!waiting_.empty() &&
               (waiting_.front().since < oldest || waiting_.size() > most_waiting)) {
            waiting_.pop_front();
            ++dropped_;
        }
    }

    /// The buffer may hold what its reader takes in about 10 ms.
    bool reader_is_behind()
    {
        const std::size_t unread = unread_output(0);
        const std::uint64_t read = nitems_written(0) - unread;
        if (const double now = conference::host_seconds(); now > measured_at_ + 0.04) {
            allowed_ = 0.01 * static_cast<double>(read - std::min(read_before_, read)) /
                       (now - measured_at_);
            measured_at_ = now;
            read_before_ = read;
        }
        return static_cast<double>(unread) > allowed_;
    }

    void give(std::span<const std::uint8_t> bytes)
    {
        const std::size_t capacity = transport::segment_capacity(frame_bytes_);
        const auto number = static_cast<std::uint16_t>(sent_++);
        for (std::size_t first = 0, index = 0; first <= bytes.size(); first += capacity, ++index) {
            const auto data = bytes.subspan(first, std::min(capacity, bytes.size() - first));
            transport::write_segment(
                {static_cast<std::uint32_t>(index), data.size() < capacity, data, number},
                reserve<std::uint8_t>(0, frame_bytes_));
            if (index == 0) {
                label(0, segment_key(), pmt::from_long(static_cast<long>(frame_bytes_)));
            }
        }
    }

    std::size_t frame_bytes_;
    std::atomic<double> max_delay_;
    std::mutex mutex_;
    std::condition_variable offered_;
    std::deque<Waiting> waiting_;
    bool unflushed_ = false; ///< The last packet went out while others waited.
    double allowed_ = 0;     ///< bytes in the buffer
    double measured_at_ = 0;
    std::uint64_t read_before_ = 0;
    std::atomic<bool> ending_ = false;
    std::atomic<std::uint64_t> refused_ = 0;
    std::atomic<std::uint64_t> sent_ = 0;
    std::atomic<std::uint64_t> dropped_ = 0;
};

} // namespace

pdu_segmenter::sptr pdu_segmenter::make(int frame_bytes, double max_delay)
{
    return gnuradio::make_block_sptr<PduSegmenter>(frame_bytes, max_delay);
}

} // namespace gr::coop
