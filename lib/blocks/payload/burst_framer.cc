// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/frame.h>
#include <gnuradio/coop/burst_framer.h>

#include "blocks/base/buffered_block.h"
#include "blocks/base/guarded.h"
#include "transport/dispatcher.h"

#include <atomic>
#include <utility>

namespace gr::coop {
namespace {

using transport::Dispatcher;

class Framer : public burst_framer, public BufferedBlock
{
public:
    Framer(const air::Format& format, int user)
        : gr::block("burst_framer", ports<std::uint8_t>(), ports<dsp::Bit>()), format_(format),
          user_(user)
    {
        format.check();
        dsp::require_range("user", user, 0, format.users - 1);
    }

    air::Header header() const override
    {
        air::Header header{0, format_, user_};
        header.format.network = network_;
        return header;
    }

    void note_slot(std::uint32_t burst, std::uint32_t slot) override
    {
        if (reports_) {
            reports_->note_slot(burst, slot);
        }
    }

    void set_network_id(int id) override { network_ = air::checked_network(id); }

    std::size_t frame_bytes() const override { return format_.payload_bytes(); }
    std::uint64_t frames_sent() const override { return frames_sent_; }

    void follow(std::shared_ptr<ReportChannel> reports, const Dispatch& settings) override
    {
        std::function<Dispatcher::Backlog()> backlog;
        if (settings.timer) {
            backlog = [timer = settings.timer] {
                const TimerStatus status = timer->status();
                return Dispatcher::Backlog{status.next_number, status.sent_until};
            };
        }
        reports_ = std::move(reports);
        format_ = dispatcher_.emplace(reports_, settings, format_, backlog).format();
    }

    DispatchStatus dispatch_status() const override { return status_.get(); }

private:
    Step step(std::span<Input> inputs) override
    {
        Input& input = inputs[0];
        if (dispatcher_) {
            return dispatch(*dispatcher_, input);
        }
        if (input.size() > 0 && !in_step(input)) {
            input.take(input.items_before_tag(segment_key(), input.size()));
            return Step::again;
        }
        if (input.size() > 0 && input.tag(flush_key())) {
            flush_ = true;
            frames_ = payload_.size() / frame_bytes() + 1;
        }
        const std::size_t full = frames_ * frame_bytes();
        const std::size_t wanted = input.items_before_tag(flush_key(), full - payload_.size());
        const auto bytes = input.take<std::uint8_t>(input.items_before_tag(segment_key(), wanted));
        payload_.insert(payload_.end(), bytes.begin(), bytes.end());
        if (payload_.size() == full || (input.ended() && !payload_.empty())) {
            send();
            return Step::again;
        }
        if (input.size() > 0) {
            return Step::again;
        }
        return input.ended() ? Step::done : Step::starved;
    }

    Step dispatch(Dispatcher& dispatcher, Input& input)
    {
        dispatcher.listen(number_);
        const auto action = dispatcher.decide(number_, payload_, gather(dispatcher, input));
        status_.with([&](DispatchStatus& status) { status = dispatcher.status(); });
        switch (action) {
        case Dispatcher::Action::send: {
            const auto& [format, payload, flush] = dispatcher.outgoing();
            send(format, payload, flush);
            return Step::pause;
        }
        case Dispatcher::Action::next_pass:
            open_pass_ = input.offset();
            return Step::again;
        case Dispatcher::Action::rest:
            return input.size() == 0 ? Step::starved : Step::again;
        case Dispatcher::Action::look_again:
            return Step::pause;
        default:
            return Step::done;
        }
    }

    /// Takes up to a burst's worth of frames from the input, and tells what is to follow those.
    Dispatcher::Supply gather(const Dispatcher& dispatcher, Input& input)
    {
        using enum Dispatcher::Supply;
        const std::size_t size = frame_bytes();
        const std::size_t full = dispatcher.format().frames * size;
        while (input.size() > 0 && payload_.size() < full) {
            if (dispatcher.settings().until_whole && input.offset() != open_pass_ &&
                input.tag(pass_key())) {
                return pass_over;
            }
            if (!in_step(input)) {
                input.take(input.items_before_tag(segment_key(), input.size()));
                continue;
            }
            flush_ = payload_.size() % size == 0 ? input.tag(flush_key()) != nullptr : flush_;
            const auto bytes =
                input.take<std::uint8_t>(std::min(input.size(), size - payload_.size() % size));
            payload_.insert(payload_.end(), bytes.begin(), bytes.end());
        }
        if (input.ended()) {
            payload_.resize((payload_.size() + size - 1) / size * size);
            return ended;
        }
        return flush_ && input.size() == 0 && payload_.size() % size == 0 ? idle : flowing;
    }

    /// A segmenter's segments must each fill a frame. After a pause that lost some of their bytes,
    /// this is false until a tag shows where one begins.
    bool in_step(Input& input)
    {
        const pmt::pmt_t size = input.tag(segment_key());
        const bool gap = std::exchange(gaps_, input.gaps()) != input.gaps();
        if (size || (gap && segmented_)) {
            payload_.resize(payload_.size() / frame_bytes() * frame_bytes());
            adrift_ = !size;
            segmented_ = true;
        }
        if (size && pmt::to_long(size) != static_cast<long>(frame_bytes())) {
            throw std::invalid_argument(
                "the segmenter cuts for frames of " + std::to_string(pmt::to_long(size)) +
                " bytes, but this source's frames have " + std::to_string(frame_bytes()) +
                ": give the segmenter the source's modulation and frame size");
        }
        return !adrift_;
    }

    void send()
    {
        air::Format format = format_;
        format.frames = static_cast<int>((payload_.size() + frame_bytes() - 1) / frame_bytes());
        payload_.resize(format.frames * frame_bytes());
        send(format, payload_, std::exchange(flush_, false));
        frames_ = format_.frames;
        payload_.clear();
    }

    void send(air::Format format, std::span<const std::uint8_t> payload, bool flush)
    {
        format.network = network_;
        std::size_t counted = format.frames;
        if (format.users > 1) {
            counted -= transport::is_filler(payload.first(frame_bytes())) ? 1 : 0;
            filled_.assign(payload.begin(), payload.end());
            for (; format.frames < format_.frames; ++format.frames) {
                filled_.resize(filled_.size() + frame_bytes());
                transport::write_filler(std::span(filled_).last(frame_bytes()));
            }
            payload = filled_;
        }
        const std::size_t frames = format.frames;
        const std::size_t frame_bits = format.information_bits();
        const auto bits = reserve<dsp::Bit>(0, frames * frame_bits);
        for (std::size_t n = 0; n < frames; ++n) {
            air::seal_frame(payload.subspan(n * frame_bytes(), frame_bytes()),
                            {user_ * frames + n, format.network},
                            bits.subspan(n * frame_bits, frame_bits));
        }
        label(0, {.header = {number_, format, user_}, .flush = flush});
        number_ = (number_ + 1) % air::burst_numbers;
        frames_sent_ += counted;
    }

    air::Format format_;
    int user_;
    std::shared_ptr<ReportChannel> reports_;
    std::vector<std::uint8_t> filled_;
    std::size_t frames_ = format_.frames; ///< of the burst in hand
    std::vector<std::uint8_t> payload_;
    bool flush_ = false;
    bool segmented_ = false;
    bool adrift_ = false;
    std::size_t gaps_ = 0;
    std::optional<Dispatcher> dispatcher_;
    Guarded<DispatchStatus> status_;
    std::uint64_t open_pass_ = 0; ///< where the pass that may be sent begins in the input
    std::uint32_t number_ = 0;
    std::atomic<std::uint16_t> network_ = format_.network;
    std::atomic<std::uint64_t> frames_sent_ = 0;
};

} // namespace

burst_framer::sptr burst_framer::make(const air::Format& format, int user)
{
    return gnuradio::make_block_sptr<Framer>(format, user);
}

} // namespace gr::coop
