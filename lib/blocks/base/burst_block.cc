// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/burst_block.h"

#include "blocks/base/burst_join.h"
#include "blocks/base/time_join.h"

namespace gr::coop {

std::optional<Burst> BurstGatherer::gather(Input& input, bool borrow)
{
    if (input.size() == 0) {
        return std::nullopt;
    }
    const pmt::pmt_t value = input.tag(burst_key());
    if (std::exchange(gaps_, input.gaps()) != input.gaps() || (value && input.resumed())) {
        missing_ = 0;
    }
    if (missing_ == 0 && !value && input.resumed()) {
        input.take(input.items_before_tag(burst_key(), input.size()));
        return std::nullopt;
    }
    if (missing_ == 0) {
        dsp::require(value != nullptr, "an input item belongs to no burst: this block takes the "
                                       "tagged bursts of the stage before it");
        BurstTag tag = burst_tag_from(value);
        if (borrow && input.items_before_tag(burst_key(), tag.length) == tag.length) {
            return Burst{std::move(tag.info), input.take(tag.length), {}, tag.notes};
        }
        partial_ = {std::move(tag.info), {}, {}, tag.notes};
        missing_ = tag.length;
        if (!spare_.empty()) {
            partial_.storage = std::move(spare_.back());
            spare_.pop_back();
        }
    } else {
        dsp::require(value == nullptr, "a burst is shorter than the length in its tag");
    }
    const std::size_t count = input.items_before_tag(burst_key(), missing_);
    const auto bytes = input.take(count);
    partial_.storage.insert(partial_.storage.end(), bytes.begin(), bytes.end());
    missing_ -= count;
    if (missing_ > 0) {
        return std::nullopt;
    }
    partial_.bytes = partial_.storage;
    return std::move(partial_);
}

void BurstGatherer::recycle(Burst& burst)
{
    if (burst.storage.capacity() > 0) {
        burst.storage.clear();
        spare_.push_back(std::move(burst.storage));
    }
}

void BurstBlock::pass_silence(const air::BurstInfo& mark)
{
    for (std::size_t port = 0; port < connected_outputs(); ++port) {
        emit_absent(port, mark);
    }
}

BufferedBlock::Step BurstBlock::step(std::span<Input> inputs)
{
    if (inputs[0].ended()) {
        finish();
        return Step::done;
    }
    if (inputs[0].size() == 0) {
        return Step::starved;
    }
    if (auto burst = gatherer_.gather(inputs[0], true)) {
        if (burst->info.absent) {
            pass_silence(burst->info);
        } else {
            notes_ = burst->notes;
            process(*burst);
        }
        gatherer_.recycle(*burst);
    }
    return may_wait() ? Step::pause : Step::again;
}

BufferedBlock::Step JoinBlock::step(std::span<Input> inputs)
{
    gatherers_.resize(inputs.size());
    bursts_.resize(inputs.size());
    if (!join_) {
        join_ = std::make_unique<BurstJoin>(inputs.size(), joins_radios());
        origins_.assign(inputs.size(), std::nullopt);
        by_time_ = false;
    }

    if (join_->release(bursts_)) {
        notes_ = first_of(bursts_).notes;
        process(bursts_);
        for (std::size_t port = 0; port < inputs.size(); ++port) {
            if (auto& burst = bursts_[port]) {
                gatherers_[port].recycle(*burst);
            }
        }
        return may_wait() ? Step::pause : Step::again;
    }
    if (const auto time = join_->silence()) {
        pass_silence({.absent = true, .time = *time});
        return may_wait() ? Step::pause : Step::again;
    }

    bool progress = false;
    for (std::size_t port = 0; port < inputs.size(); ++port) {
        if (inputs[port].ended()) {
            progress |= join_->end(port);
        } else if (inputs[port].size() > 0 && join_->has_room(port)) {
            progress = true;
            if (auto burst = gatherers_[port].gather(inputs[port], false)) {
                origins_[port] = origins_[port].value_or(burst->info.time);
                if (!burst->info.header.numbered && !std::exchange(by_time_, true)) {
                    join_ = std::make_unique<TimeJoin>(origins_);
                }
                join_->add(port, std::move(*burst));
            }
        }
    }
    if (join_->finished()) {
        return Step::done;
    }
    return progress ? Step::again : Step::starved;
}

} // namespace gr::coop
