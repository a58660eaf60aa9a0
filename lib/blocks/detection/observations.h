// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/sender_fit.h"
#include "air/tiled_detector.h"
#include "blocks/base/burst_block.h"

namespace gr::coop {

/// What the receivers that have a burst saw of it.
class Observations
{
public:
    /// Returns what is to be said of the burst.
    air::BurstInfo gather(std::span<const std::optional<Burst>> bursts);

    /// Those that are in use, which at first are all.
    std::span<const air::Branch> branches() const { return std::span(branches_).first(count_); }
    std::span<const air::Branch> all() const { return std::span(branches_).first(present_); }

    /// A bit for each receiver whose branch is in use.
    unsigned used() const;
    void use(unsigned receivers);

    /// Puts each sender's phase and gain, as the data show them, into the branches' tiles. A
    /// foreign burst comes with that done.
    air::Distortion follow_senders()
    {
        return fit_.fit(format_, std::span(branches_).first(count_));
    }

    /// A foreign burst has shown its senders' by itself, and `learnt` is that of one of ours.
    air::Distortion distortion(const air::Distortion& learnt) const
    {
        return fitted_.value_or(learnt);
    }

    /// The branches, with that distortion taken out of what their noise shares.
    std::span<const air::Branch> whitened(const air::Distortion& learnt = {});

private:
    air::Format format_;
    air::SenderFit fit_;
    std::optional<air::Distortion> fitted_;
    air::Whitener whitener_;
    std::array<air::Branch, dsp::max_receive_antennas> branches_;
    std::size_t count_ = 0;
    std::size_t present_ = 0;
};

} // namespace gr::coop
