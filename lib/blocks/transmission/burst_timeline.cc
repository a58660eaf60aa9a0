// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/burst_timeline.h>

#include "blocks/base/burst_block.h"

#include <algorithm>

namespace gr::coop {
namespace {

class Timeline : public burst_timeline, public BufferedBlock
{
public:
    Timeline(int slot, int quiet)
        : gr::block("burst_timeline", complex_ports(1), complex_ports(1)), slot_(slot),
          quiet_(quiet)
    {
        dsp::require_range("quiet", quiet, 0, 1e8);
        dsp::require_range("slot", slot, 0, 1e8);
    }

private:
    /// So many samples after a group's burst are surely silent, and carry its end through a
    /// channel.
    static constexpr double group_gap = 12;

    Step step(std::span<Input> inputs) override
    {
        if (written_ < silent_until_) {
            const auto count =
                static_cast<std::size_t>(std::min(silent_until_ - written_, 65536.0));
            std::ranges::fill(reserve<dsp::Complex>(0, count), dsp::Complex{});
            written_ += static_cast<double>(count);
        } else if (burst_) {
            notes_ = burst_->notes;
            emit(0, burst_->info, burst_->items<dsp::Complex>());
            written_ += static_cast<double>(burst_->items<dsp::Complex>().size());
            // A group's slots must keep step with its bursts' numbers, and it has no relay.
            const air::BurstInfo& info = burst_->info;
            const bool grouped = air::has_slots(info.header.format);
            const bool rests = info.flush && !grouped;
            silent_until_ = slot_ > 0 ? std::ceil((written_ + (rests ? quiet_ : 0)) / slot_) * slot_
                                      : written_ + (grouped ? group_gap : 0);
            gatherer_.recycle(*burst_);
            burst_.reset();
        } else if (inputs[0].size() == 0) {
            return inputs[0].ended() ? Step::done : Step::starved;
        } else if (auto whole = gatherer_.gather(inputs[0], false)) {
            burst_ = std::move(whole);
            silent_until_ = slot_ > 0 ? written_ : std::floor(burst_->info.first_sample);
            if (burst_->info.absent || !(silent_until_ >= written_)) {
                burst_.reset();
            }
        }
        return Step::again;
    }

    void begin_again() override { written_ = silent_until_ = 0; }

    double slot_;
    double quiet_;
    BurstGatherer gatherer_;
    std::optional<Burst> burst_;
    double written_ = 0;
    double silent_until_ = 0;
};

} // namespace

burst_timeline::sptr burst_timeline::make(int slot, int quiet)
{
    return gnuradio::make_block_sptr<Timeline>(slot, quiet);
}

} // namespace gr::coop
