// SPDX-License-Identifier: GPL-3.0-or-later
// How a BufferedBlock carries its streams across stop() and start(), and so across lock().

#include "blocks/base/buffered_block.h"
#include "blocks/base/packed_tag.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>

#include <algorithm>
#include <mutex>
#include <set>

namespace gr::coop {
namespace {

/// Each block stops in its own thread, and looks at its neighbours as it does.
std::mutex pause_mutex;

/// Null for another module's block.
std::shared_ptr<BufferedBlock> ours(const gr::block_sptr& block)
{
    return std::dynamic_pointer_cast<BufferedBlock>(block);
}

/// Our blocks that read an output.
std::vector<std::shared_ptr<BufferedBlock>> our_readers(const gr::buffer_sptr& buffer)
{
    std::vector<std::shared_ptr<BufferedBlock>> blocks;
    for (std::size_t n = 0; n < buffer->nreaders(); ++n) {
        if (auto block = ours(buffer->reader(n)->link())) {
            blocks.push_back(std::move(block));
        }
    }
    return blocks;
}

/// Whether a block, or any that feeds it however indirectly, passes the test.
bool any_upstream(const gr::block& block, const std::function<bool(const gr::block&)>& test,
                  std::set<const gr::block*>& seen)
{
    if (!seen.insert(&block).second) {
        return false;
    }
    bool found = test(block);
    for (int port = 0; !found && port < block.detail()->ninputs(); ++port) {
        found = any_upstream(*block.detail()->input(port)->buffer()->link(), test, seen);
    }
    return found;
}

} // namespace

void BufferedBlock::keep_unread(std::size_t port)
{
    const auto reader = detail()->input(port);
    const std::uint64_t first = reader->nitems_read();
    std::size_t count = 0;
    {
        const gr::thread::scoped_lock lock(*reader->mutex());
        count = failed_ ? 0 : reader->items_available();
    }
    Input::Backlog& unread = inputs_.at(port).unread_;
    const auto* bytes = static_cast<const std::byte*>(reader->read_pointer());
    unread.bytes.assign(bytes, bytes + count * reader->get_sizeof_item());
    get_tags_in_range(unread.tags, port, first, first + count);
    std::ranges::stable_sort(unread.tags, {}, &gr::tag_t::offset);
    for (gr::tag_t& tag : unread.tags) {
        tag.offset -= first;
    }
}

bool BufferedBlock::stop()
{
    const std::scoped_lock lock(pause_mutex);
    stopped_ = has_run_ = true;
    for (std::size_t port = 0; port < inputs_.size(); ++port) {
        keep_unread(port);
    }
    for (std::size_t port = 0; port < outputs_.size(); ++port) {
        for (gr::tag_t& tag : outputs_[port].later_tags) {
            tag.offset -= nitems_written(port);
        }
        const auto buffer = detail()->output(port);
        // GNU Radio has noted the buffer's size as a limit, and with a limit it would ignore our
        // least size at the next start. Two branches that meet again could then block each other.
        if (static_cast<long>(buffer->bufsize()) >= min_output_buffer(port)) {
            set_max_output_buffer(static_cast<int>(port), -1);
        }
        // A reader that stopped first has not seen our last items.
        for (const auto& reader : our_readers(buffer)) {
            for (std::size_t n = 0; reader->stopped_ && n < reader->inputs_.size(); ++n) {
                if (reader->detail()->input(n)->buffer() == buffer) {
                    reader->keep_unread(n);
                }
            }
        }
    }
    return true;
}

bool BufferedBlock::start()
{
    const std::scoped_lock lock(pause_mutex);
    std::set<const gr::block*> seen;
    const bool resumed = any_upstream(
        *this,
        [](const gr::block& block) {
            const auto* buffered = dynamic_cast<const BufferedBlock*>(&block);
            return buffered != nullptr && buffered->has_run_;
        },
        seen);

    inputs_.resize(detail()->ninputs());
    for (std::size_t port = 0; port < inputs_.size(); ++port) {
        Input& input = inputs_[port];
        if (!input.unread_.bytes.empty()) {
            input.backlogs_.push_back(std::exchange(input.unread_, {}));
        }
        input.resumed_ = resumed;
        input.closed_ = false;
        input.gap_follows_ = has_run_ && !ours(detail()->input(port)->buffer()->link());
        input.gaps_ += input.gap_follows_ && input.backlogs_.empty() ? 1 : 0;
    }
    outputs_.resize(detail()->noutputs());
    for (std::size_t port = 0; port < outputs_.size(); ++port) {
        Output& output = outputs_[port];
        output.readers.clear();
        // Another module's block has lost the start of what we hold, and has no use for the rest.
        if (failed_ || our_readers(detail()->output(port)).empty()) {
            output = {};
        }
        for (gr::tag_t& tag : output.later_tags) {
            tag.offset += nitems_written(port);
            if (is_packed(tag.value)) {
                tag.value = tag_value(port, burst_tag_from(tag.value));
            }
        }
    }

    stopped_ = failed_ = false;
    state_ = Step::again;
    if (std::exchange(finished_, false)) {
        begin_again();
    }
    return true;
}

} // namespace gr::coop
