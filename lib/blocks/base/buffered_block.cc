// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/buffered_block.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/coop/errors.h>

#include <boost/thread/exceptions.hpp>
#include <boost/thread/thread_only.hpp>

#include <algorithm>
#include <cstring>
#include <iterator>

namespace gr::coop {
namespace {

/// Several bursts fit, so that a thread is seldom woken for part of one.
constexpr int output_buffer_items = 1 << 17;

/// Gives up the scheduler's claim on a block's input buffers, while this object lives.
///
/// After a call that gave no output, the scheduler makes a block wait until no reader of its
/// buffers is at work. A reader that waits within its work, as for a radio or a report, would so
/// stall the block that feeds it. The claim protects only a single-mapped buffer, whose items may
/// be moved.
class UnclaimedInputs
{
public:
    explicit UnclaimedInputs(gr::block_detail& detail) : detail_(detail)
    {
        for_each(&gr::buffer::decrement_active);
    }

    ~UnclaimedInputs()
    {
        const boost::this_thread::disable_interruption no_throw;
        for_each(&gr::buffer::increment_active);
    }

    UnclaimedInputs(const UnclaimedInputs&) = delete;
    UnclaimedInputs& operator=(const UnclaimedInputs&) = delete;

private:
    void for_each(void (gr::buffer::*change)())
    {
        for (int port = 0; port < detail_.ninputs(); ++port) {
            gr::buffer& buffer = *detail_.input(port)->buffer();
            if (buffer.get_mapping_type() == gr::buffer_mapping_type::double_mapped) {
                (buffer.*change)();
            }
        }
    }

    gr::block_detail& detail_;
};

} // namespace

void Input::find_tags(std::uint64_t first, std::uint64_t end, const pmt::pmt_t& key)
{
    if (!backlogs_.empty()) {
        const std::vector<gr::tag_t>& all = backlogs_.front().tags;
        tags_.clear();
        std::copy_if(std::ranges::lower_bound(all, first, {}, &gr::tag_t::offset),
                     std::ranges::lower_bound(all, end, {}, &gr::tag_t::offset),
                     std::back_inserter(tags_),
                     [&key](const gr::tag_t& tag) { return !key || tag.key == key; });
    } else if (key) {
        block_->get_tags_in_range(tags_, port_, first, end, key);
    } else {
        block_->get_tags_in_range(tags_, port_, first, end);
    }
}

pmt::pmt_t Input::tag(const pmt::pmt_t& key)
{
    find_tags(offset_, offset_ + 1, key);
    return tags_.empty() ? pmt::pmt_t() : tags_.front().value;
}

std::span<const gr::tag_t> Input::tags(std::size_t count)
{
    find_tags(offset_, offset_ + count, nullptr);
    return tags_;
}

std::size_t Input::items_before_tag(const pmt::pmt_t& key, std::size_t limit)
{
    std::size_t count = std::min(size_, limit);
    find_tags(offset_ + 1, offset_ + std::max<std::size_t>(count, 1), key);
    for (const gr::tag_t& tag : tags_) {
        count = std::min<std::size_t>(count, tag.offset - offset_);
    }
    return count;
}

BufferedBlock::BufferedBlock()
{
    set_tag_propagation_policy(TPP_DONT);
    if (input_signature()->max_streams() == 0) {
        // After a call that gave nothing, the scheduler would leave a source alone for 250 ms.
        set_blkd_input_timer_value(1);
    }
    for (int port = 0; port < output_signature()->max_streams(); ++port) {
        const bool narrow = output_signature()->sizeof_stream_item(port) < 8;
        set_min_output_buffer(port, narrow ? output_buffer_items : output_buffer_items / 2);
    }
}

// The scheduler ends a block when an input that it requires has ended, and spins on one that
// requires nothing. So we require an item only while we sleep on an input that is still open.
void BufferedBlock::forecast(int /*noutput_items*/, gr_vector_int& required)
{
    std::fill(required.begin(), required.end(), 0);
    if (holding_ || state_ != Step::starved) {
        return;
    }
    int* awaited = nullptr;
    for (std::size_t port = 0; port < required.size(); ++port) {
        if (wants(port) && !inputs_[port].ended()) {
            const auto reader = detail()->input(port);
            const gr::thread::scoped_lock lock(*reader->mutex());
            if (!inputs_[port].backlogs_.empty() || reader->items_available() > 0 ||
                reader->done()) {
                return;
            }
            awaited = &required[port];
        }
    }
    if (awaited != nullptr) {
        *awaited = 1;
    }
}

int BufferedBlock::general_work(int noutput_items, gr_vector_int& ninput_items,
                                gr_vector_const_void_star& input_items,
                                gr_vector_void_star& output_items)
{
    const UnclaimedInputs unclaimed(*detail());
    open_ports(noutput_items, ninput_items, input_items, output_items);
    try {
        state_ = state_ == Step::done ? Step::done : Step::again;
        while (drain() && state_ == Step::again) {
            state_ = step(inputs_);
        }
    } catch (const boost::thread_interrupted&) {
        commit(ninput_items);
        throw;
    } catch (const std::exception& error) {
        report_block_error(alias(), error.what());
        failed_ = true;
        return WORK_DONE;
    }
    commit(ninput_items);
    finished_ = state_ == Step::done && !holding_;
    return finished_ ? WORK_DONE : WORK_CALLED_PRODUCE;
}

/// Tells the scheduler what this call took and gave.
void BufferedBlock::commit(const gr_vector_int& ninput_items)
{
    for (int port = 0; port < std::ssize(inputs_); ++port) {
        Input& input = inputs_[port];
        if (input.backlogs_.empty()) {
            consume(port, ninput_items[port] - static_cast<int>(input.size_));
        } else if (input.size_ > 0) {
            input.backlogs_.front().taken = input.offset_;
        } else {
            input.backlogs_.pop_front();
            input.gaps_ += input.gap_follows_ ? 1 : 0;
        }
    }
    for (int port = 0; port < std::ssize(outputs_); ++port) {
        Output& output = outputs_[port];
        if (output.written == 0) {
            continue;
        }
        const std::size_t count = output.written / output.item_size;
        std::erase_if(output.later_tags, [&](const gr::tag_t& tag) {
            const bool due = tag.offset < nitems_written(port) + count;
            if (due) {
                add_item_tag(port, tag);
            }
            return due;
        });
        drop_old_tags(port);
        produce(port, static_cast<int>(count));
    }
}

void BufferedBlock::open_ports(int noutput_items, const gr_vector_int& ninput_items,
                               const gr_vector_const_void_star& input_items,
                               const gr_vector_void_star& output_items)
{
    inputs_.resize(input_items.size());
    for (int port = 0; port < std::ssize(inputs_); ++port) {
        Input& input = inputs_[port];
        input.data_ = static_cast<const std::byte*>(input_items[port]);
        input.item_size_ = input_signature()->sizeof_stream_item(port);
        input.size_ = ninput_items[port];
        input.offset_ = nitems_read(port);
        input.block_ = this;
        input.port_ = port;
        if (!input.backlogs_.empty()) {
            const Input::Backlog& backlog = input.backlogs_.front();
            input.data_ = backlog.bytes.data() + backlog.taken * input.item_size_;
            input.size_ = backlog.bytes.size() / input.item_size_ - backlog.taken;
            input.offset_ = backlog.taken;
            input.closed_ = false;
            continue;
        }
        const auto reader = detail()->input(port);
        const gr::thread::scoped_lock lock(*reader->mutex());
        input.closed_ = reader->done() && reader->items_available() == ninput_items[port];
    }
    outputs_.resize(output_items.size());
    for (int port = 0; port < std::ssize(outputs_); ++port) {
        Output& output = outputs_[port];
        output.item_size = output_signature()->sizeof_stream_item(port);
        output.buffer = static_cast<std::byte*>(output_items[port]);
        output.room = noutput_items * output.item_size;
        output.written = 0;
    }
}

// The scheduler keeps the tags of a buffer's worth of items that were read. Where a burst is one
// item, as on silent air, those would take tens of megabytes for each stream. A reader passes tags
// on after it has moved, so it is done only with those before its last place but one.
void BufferedBlock::drop_old_tags(int port)
{
    constexpr std::uint64_t margin = 256; // for a reader that moves twice in one call
    const auto buffer = detail()->output(port);
    const gr::thread::scoped_lock lock(*buffer->mutex());
    auto& readers = outputs_[port].readers;
    readers.resize(buffer->nreaders());
    std::uint64_t done = buffer->nitems_written();
    for (std::size_t n = 0; n < readers.size(); ++n) {
        const std::uint64_t place = buffer->reader(n)->nitems_read();
        if (place != readers[n][0]) {
            readers[n] = {place, std::min(readers[n][0], place)};
        }
        done = std::min(done, readers[n][1]);
    }
    buffer->prune_tags(done + buffer->bufsize() - margin);
}

/// Returns whether everything has gone to the scheduler.
bool BufferedBlock::drain()
{
    holding_ = false;
    for (Output& output : outputs_) {
        const std::size_t bytes =
            std::min(output.held.size() - output.drained, output.room - output.written);
        std::copy_n(output.held.data() + output.drained, bytes, output.buffer + output.written);
        output.written += bytes;
        output.drained += bytes;
        if (output.drained == output.held.size()) {
            output.held.clear();
            output.drained = 0;
        }
        holding_ |= !output.held.empty();
    }
    return !holding_;
}

std::uint64_t BufferedBlock::reserved_until(std::size_t port)
{
    const Output& output = outputs_.at(port);
    return nitems_written(port) +
           (output.written + output.held.size() - output.drained) / output.item_size;
}

/// The scheduler gets a tag together with its item, so that a pause cannot part them.
void BufferedBlock::add_tag(std::size_t port, const gr::tag_t& tag)
{
    Output& output = outputs_[port];
    if (tag.offset < nitems_written(port) + output.written / output.item_size) {
        add_item_tag(port, tag);
    } else {
        output.later_tags.push_back(tag);
    }
}

std::byte* BufferedBlock::reserve_items(std::size_t port, std::size_t count)
{
    Output& output = outputs_.at(port);
    const std::size_t bytes = count * output.item_size;
    output.last_count = count;
    output.last_offset = reserved_until(port);
    if (output.held.empty() && output.written + bytes <= output.room) {
        output.written += bytes;
        return output.buffer + output.written - bytes;
    }
    output.held.resize(output.held.size() + bytes);
    return output.held.data() + output.held.size() - bytes;
}

void BufferedBlock::label(std::size_t port, const pmt::pmt_t& key, const pmt::pmt_t& value)
{
    gr::tag_t tag;
    tag.offset = outputs_[port].last_offset;
    tag.key = key;
    tag.value = value;
    tag.srcid = pmt::PMT_F;
    add_tag(port, tag);
}

void BufferedBlock::label(std::size_t port, air::BurstInfo info)
{
    const pmt::pmt_t notes = info.absent ? nullptr : notes_;
    label(port, burst_key(), tag_value(port, {std::move(info), outputs_[port].last_count, notes}));
}

void BufferedBlock::pass_on(std::size_t port, gr::tag_t tag, std::uint64_t ahead)
{
    tag.offset = reserved_until(port) + ahead;
    if (is_packed(tag.value)) {
        tag.value = tag_value(port, burst_tag_from(tag.value));
    }
    add_tag(port, tag);
}

/// A dictionary, if any other kind of block reads the stream.
pmt::pmt_t BufferedBlock::tag_value(std::size_t port, BurstTag tag)
{
    const auto buffer = detail()->output(port);
    for (std::size_t n = 0; n < buffer->nreaders(); ++n) {
        if (!std::dynamic_pointer_cast<BufferedBlock>(buffer->reader(n)->link())) {
            return to_pmt(tag);
        }
    }
    return to_packed_pmt(std::move(tag));
}

std::size_t BufferedBlock::unread_output(std::size_t port)
{
    const auto buffer = detail()->output(static_cast<unsigned>(port));
    const gr::thread::scoped_lock lock(*buffer->mutex());
    return buffer->nitems_written() - buffer->reader(0)->nitems_read();
}

std::size_t BufferedBlock::unread_input(std::size_t port)
{
    if (!inputs_[port].backlogs_.empty()) {
        return inputs_[port].size();
    }
    const auto buffer = detail()->input(static_cast<unsigned>(port))->buffer();
    const gr::thread::scoped_lock lock(*buffer->mutex());
    return buffer->nitems_written() - inputs_[port].offset();
}

void BufferedBlock::emit_absent(std::size_t port, const air::BurstInfo& mark)
{
    std::memset(reserve_items(port, 1), 0, outputs_[port].item_size);
    label(port, mark);
}

} // namespace gr::coop
