// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/burst_tag.h>
#include <gnuradio/io_signature.h>

#include "blocks/base/packed_tag.h"

#include <deque>
#include <span>
#include <vector>

namespace gr::coop {

/// Ports of these item types, of which the first `required` must be connected.
template <class... Items>
gr::io_signature::sptr ports(int required = sizeof...(Items))
{
    return gr::io_signature::makev(required, sizeof...(Items),
                                   {static_cast<int>(sizeof(Items))...});
}

inline gr::io_signature::sptr complex_ports(int count)
{
    return gr::io_signature::make(count, count, sizeof(dsp::Complex));
}

inline gr::io_signature::sptr no_ports() { return gr::io_signature::make(0, 0, 0); }

class BufferedBlock;

/// What one input holds during one call of the scheduler.
class Input
{
public:
    std::size_t size() const { return size_; }

    /// Nothing is left, and nothing more will come.
    bool ended() const { return closed_ && size_ == 0; }

    /// Whether the flowgraph has been paused or run before. It may then have lost parts of bursts.
    bool resumed() const { return resumed_; }

    /// How often a pause may have lost items just before those that this input has given since.
    std::size_t gaps() const { return gaps_; }

    /// Of the next item, as the tags of this input count.
    std::uint64_t offset() const { return offset_; }

    template <class T>
    std::span<const T> peek(std::size_t count) const
    {
        return {reinterpret_cast<const T*>(data_), count * item_size_ / sizeof(T)};
    }

    template <class T = std::byte>
    std::span<const T> take(std::size_t count)
    {
        const auto items = peek<T>(count);
        data_ += count * item_size_;
        size_ -= count;
        offset_ += count;
        return items;
    }

    /// The value of the tag with this key on the next item, or null.
    pmt::pmt_t tag(const pmt::pmt_t& key);

    /// All tags on the next items.
    std::span<const gr::tag_t> tags(std::size_t count);

    /// How many items, up to `limit`, there are before a later one with a tag of this key.
    std::size_t items_before_tag(const pmt::pmt_t& key, std::size_t limit);

private:
    friend class BufferedBlock;

    /// What was unread when the flowgraph stopped. Tags count from its first item.
    struct Backlog {
        std::vector<std::byte> bytes;
        std::vector<gr::tag_t> tags;
        std::size_t taken = 0; ///< items
    };

    /// Into tags_. A null key stands for any.
    void find_tags(std::uint64_t first, std::uint64_t end, const pmt::pmt_t& key);

    const std::byte* data_ = nullptr;
    std::size_t item_size_ = 1;
    std::size_t size_ = 0;
    std::uint64_t offset_ = 0;
    bool closed_ = false;
    BufferedBlock* block_ = nullptr;
    int port_ = 0;
    std::vector<gr::tag_t> tags_;
    Backlog unread_;               ///< of the run that is stopping
    std::deque<Backlog> backlogs_; ///< of earlier runs, which come before anything new
    bool gap_follows_ = false;     ///< those
    bool resumed_ = false;
    std::size_t gaps_ = 0;
};

/// A block that may write any amount at once. It holds what the scheduler's buffers cannot take,
/// drains that before it ends, and turns an exception into a reported error.
///
/// GNU Radio empties every buffer in lock() and unlock(), and makes new ones in start(). So the
/// block keeps what it had not read when it stopped, and nothing between two such blocks is lost.
class BufferedBlock : virtual public gr::block
{
public:
    void forecast(int noutput_items, gr_vector_int& required) final;
    int general_work(int noutput_items, gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) final;
    bool start() override;
    bool stop() override;

protected:
    BufferedBlock();

    enum class Step : std::uint8_t {
        again,   ///< it did something
        starved, ///< it has taken all from the inputs that it wants, and needs more
        pause,   ///< it has more to do, but its output should go on first
        done
    };

    /// Does a bounded piece of work.
    virtual Step step(std::span<Input> inputs) = 0;

    /// Whether a starved block is waiting for this input.
    virtual bool wants(std::size_t /*port*/) const { return true; }

    /// Whether a step may wait for something that the output of the one before brings about.
    virtual bool may_wait() const { return false; }

    /// The block had ended, and the flowgraph runs again. Its streams begin anew, at time 0.
    virtual void begin_again() {}

    std::size_t connected_outputs() const { return outputs_.size(); }

    /// How many items the first reader of an output has yet to take, of those from earlier calls.
    std::size_t unread_output(std::size_t port);

    /// How many items wait on an input, with those that have come during this call.
    std::size_t unread_input(std::size_t port);

    /// Room for the next items of an output. It is valid until the next call for that port.
    template <class T>
    std::span<T> reserve(std::size_t port, std::size_t count)
    {
        return {reinterpret_cast<T*>(reserve_items(port, count)), count};
    }

    /// Tags the items that reserve() gave last.
    void label(std::size_t port, const pmt::pmt_t& key, const pmt::pmt_t& value);
    /// A burst may have thousands of tiles, so move `info` here where that is possible.
    void label(std::size_t port, air::BurstInfo info);

    /// Copies an input's tag to the item that is so many beyond all that have been reserved.
    void pass_on(std::size_t port, gr::tag_t tag, std::uint64_t ahead);

    template <class T>
    void emit(std::size_t port, air::BurstInfo info, std::span<const T> items)
    {
        std::copy(items.begin(), items.end(), reserve<T>(port, items.size()).begin());
        label(port, std::move(info));
    }

    void emit_absent(std::size_t port, const air::BurstInfo& mark);

    /// Those of the burst in hand, which go with each burst that is labelled.
    pmt::pmt_t notes_;

private:
    friend class Input;

    struct Output {
        std::size_t item_size = 1;
        std::byte* buffer = nullptr; ///< the scheduler's
        std::size_t room = 0;        ///< in it, in bytes
        std::size_t written = 0;
        std::vector<std::byte> held; ///< what did not fit, from `drained` on
        std::size_t drained = 0;
        std::vector<gr::tag_t> later_tags; ///< on items that the scheduler does not have yet
        std::uint64_t last_offset = 0;
        std::size_t last_count = 0;
        /// The last two places at which each reader was seen, the newer first.
        std::vector<std::array<std::uint64_t, 2>> readers;
    };

    void open_ports(int noutput_items, const gr_vector_int& ninput_items,
                    const gr_vector_const_void_star& input_items,
                    const gr_vector_void_star& output_items);
    std::byte* reserve_items(std::size_t port, std::size_t count);
    pmt::pmt_t tag_value(std::size_t port, BurstTag tag);
    std::uint64_t reserved_until(std::size_t port);
    void add_tag(std::size_t port, const gr::tag_t& tag);
    void commit(const gr_vector_int& ninput_items);
    void keep_unread(std::size_t port);
    bool drain();
    void drop_old_tags(int port);

    std::vector<Input> inputs_;
    std::vector<Output> outputs_;
    Step state_ = Step::again;
    bool holding_ = false;
    bool finished_ = false;
    bool failed_ = false;
    bool stopped_ = false; ///< under the mutex of all pauses, like the next
    bool has_run_ = false;
};

} // namespace gr::coop
