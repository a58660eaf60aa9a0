// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/cleaning/cleaner.h"

#include <gnuradio/coop/air/sample_store.h>

#include <utility>

namespace gr::coop::air {

std::span<const dsp::Complex> Cleaner::clean(std::span<const dsp::Complex> samples)
{
    samples_.erase(samples_.begin(), samples_.begin() + static_cast<std::ptrdiff_t>(done_));
    const std::size_t held = samples_.size();
    samples_.resize(held + samples.size());
    std::ranges::copy(samples, samples_.begin() + static_cast<std::ptrdiff_t>(held));
    records_.clear();
    for (done_ = 0; done_ + delay <= samples_.size(); done_ += cleaning_hop) {
        const auto hops = std::span(samples_).subspan(done_).first<delay>();
        const Hop middle = hops.subspan<cleaning_hop, cleaning_hop>();
        const Record newest{0, static_cast<std::uint32_t>(mend(hops.last<cleaning_hop>()))};
        held_[1].removed = clicks_.blank(middle, hops.last<cleaning_hop>());
        held_[1].removed += tones_.cancel(middle, excisor_.busy());
        const float before = std::exchange(energy_, clicks_.energy());
        held_[0].removed +=
            excisor_.excise(hops.first<Excisor::size>(), energy_ / (before + 1e-30F));
        if (unborn_ > 0) {
            --unborn_;
        } else {
            records_.push_back(held_[0]);
        }
        held_ = {held_[1], newest};
    }
    return std::span(samples_).first(done_).last(records_.size() * cleaning_hop);
}

} // namespace gr::coop::air
