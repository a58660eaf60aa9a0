// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/cleaning/cleaner.h"

#include <gnuradio/coop/air/sample_store.h>

#include "dsp/loops.h"

#include <utility>

namespace gr::coop::air {

std::span<const dsp::Complex> Cleaner::clean(std::span<const dsp::Complex> samples)
{
    const auto all = samples;
    std::size_t passed = 0; // It need not copy what passes before it sets to work.
    out_.clear();
    records_.clear();
    while (!samples.empty()) {
        const auto piece = samples.first(std::min(samples.size(), cleaning_hop - filled_));
        const auto room = std::span(hops_).subspan(2 * cleaning_hop + filled_, piece.size());
        dsp::copy(piece, room.begin());
        const std::size_t clipped = mend(room);
        met_[2].clipped += clipped;
        clipped_ += clipped;
        samples = samples.subspan(piece.size());
        if (working_ == 0 && out_.empty() && passed + piece.size() + samples.size() == all.size()) {
            passed += piece.size();
        } else if (working_ == 0) {
            out_.insert(out_.end(), piece.begin(), piece.end());
        }
        filled_ = (filled_ + piece.size()) % cleaning_hop;
        if (filled_ == 0) {
            take_hop();
        }
    }
    if (out_.empty()) {
        return all.first(passed);
    }
    out_.insert(out_.begin(), all.begin(), all.begin() + static_cast<std::ptrdiff_t>(passed));
    std::ranges::for_each(records_, [=](Record& record) { record.first += passed; });
    return out_;
}

void Cleaner::take_hop()
{
    constexpr std::uint64_t memory = 1 << 16; // hops, for which it works after it has met something
    const std::span hops(hops_);
    const Hop middle = hops.subspan<cleaning_hop, cleaning_hop>();
    const Hop newest = hops.last<cleaning_hop>();
    met_[1].removed = clicks_.blank(middle, newest);
    met_[1].removed += tones_.cancel(middle, excisor_.busy());
    const float before = std::exchange(energy_, clicks_.energy(1));
    // Frames that begin before the stream would show its DC as a step.
    const auto [within, total] = ++hops_taken_ < 3 ? Excisor::Cut{}
                                                   : excisor_.excise(hops.first<Excisor::size>(),
                                                                     energy_ / (before + 1e-30F));
    met_[0].removed += within;

    // The faint tails of a burst's pulses stand out of silence too.
    peak_ = std::max(peak_ / 2, clicks_.energy(2));
    const bool met = met_[1].removed + total > 0.003F * peak_;
    if (working_ == 0) {
        given_ = 2;
    } else if (given_ > 0) {
        --given_;
    } else {
        met_[0].first = out_.size();
        if (met_[0].removed > 0 || met_[0].clipped > 0) {
            records_.push_back(met_[0]);
        }
        const auto done = hops.first(working_ == 1 && !met ? delay : cleaning_hop);
        out_.insert(out_.end(), done.begin(), done.end());
    }
    working_ = met ? memory : working_ - (working_ > 0 ? 1 : 0);
    std::shift_left(hops_.begin(), hops_.end(), cleaning_hop);
    met_ = {met_[1], met_[2], {}};
}

} // namespace gr::coop::air
