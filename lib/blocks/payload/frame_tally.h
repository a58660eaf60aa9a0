// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/burst_deframer.h>

#include "blocks/base/guarded.h"
#include "blocks/base/record_queue.h"
#include "blocks/relaying/relay_notes.h"

#include <atomic>

namespace gr::coop {

/// What a deframer counts and keeps of its bursts.
template <class Interface>
class FrameTally : public Interface
{
public:
    void set_window(int window) override
    {
        dsp::require_range("window", window, 1, 1e9);
        window_ = window;
    }

    FrameCounts counts() const override { return counts_.get(); }
    std::vector<DecodedBurst> take_bursts() override { return bursts_.take(); }

protected:
    /// Returns the error rate of recent frames.
    float count(const FrameCounts& more)
    {
        counts_.with([&](FrameCounts& counts) { counts += more; });
        const auto frames = static_cast<double>(more.ok + more.failed + more.missed);
        const double kept = std::exp(-frames / window_);
        recent_errors_ = kept * recent_errors_ + static_cast<double>(more.failed + more.missed);
        recent_frames_ = kept * recent_frames_ + frames;
        return static_cast<float>(recent_errors_ / std::max(recent_frames_, 1.0));
    }

    void keep(DecodedBurst decoded, const pmt::pmt_t& notes)
    {
        const RelayNotes& keys = RelayNotes::keys();
        decoded.iterations = static_cast<float>(keys.iterations.number(notes));
        decoded.relay_bits = static_cast<float>(keys.relay_bits.number(notes));
        decoded.relay_snr = static_cast<float>(keys.relay_snr.number(notes));
        decoded.relays = static_cast<std::uint8_t>(keys.relays.number(notes));
        const auto snrs = keys.relay_snrs.floats(notes);
        std::copy_n(snrs.begin(), std::min(snrs.size(), decoded.relay_snrs.size()),
                    decoded.relay_snrs.begin());
        bursts_.add(decoded);
    }

private:
    std::atomic<double> window_ = 2000;
    Guarded<FrameCounts> counts_;
    RecordQueue<DecodedBurst> bursts_{1 << 16};
    double recent_errors_ = 0;
    double recent_frames_ = 0;
};

} // namespace gr::coop
