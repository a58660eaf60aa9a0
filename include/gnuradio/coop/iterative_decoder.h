// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/air/inspection.h>

namespace gr::coop {

struct PassCounts {
    std::uint64_t frames = 0;
    std::uint64_t passes = 0;         ///< iterations of detector and decoder, in all
    std::uint64_t hurried_bursts = 0; ///< that got fewer iterations, to keep up with the radio
    std::uint64_t bursts = 0;
    std::uint64_t receptions = 0; ///< of those bursts, by all the receivers that took part
    std::uint64_t relayed = 0;    ///< of those receptions, by all but the first input
    std::uint64_t symbols = 0;    ///< in those bursts, of all streams
    /// The senders' error vector magnitude as last estimated, in dB, if they showed any.
    std::optional<double> evm_db;
    double interfered = 0; ///< the share of recent bursts with a frame that interference hit
    std::uint64_t shed_bursts = 0; ///< that a spare decoder had no time for
};

/// The inputs of ml_detector in; information bits out. On a frame whose CRC fails, detector and
/// decoder exchange extrinsic information, for at most `iterations` iterations.
///
/// It estimates the noise that its inputs share, which is a sender's distortion or interference,
/// and whitens for it. It delivers every frame that its first input alone would give.
///
/// With a radio's `symbol_rate`, it runs fewer iterations while its work takes more than 70% of the
/// air's time, and only one on a `hurried` burst. `list_size` is that of
/// dsp::MimoDetector, and `detector` is a name in dsp::detectors(). A detector that takes no priors
/// runs one iteration.
class iterative_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<iterative_decoder>;
    static sptr make(int inputs = 2, int iterations = 4, double symbol_rate = 0, int list_size = 0,
                     const std::string& detector = "ml");

    virtual void set_iterations(int iterations) = 0;
    virtual PassCounts counts() const = 0;

    /// For a decoder that only measures. With a `symbol_rate` it then takes at most 20% of the
    /// time, and passes over bursts in place of hurrying. Call it before the flowgraph starts.
    virtual void make_spare() = 0;

    /// Shows each burst to `inspector`, in the block's thread. Call it before the flowgraph starts.
    virtual void inspect(air::Inspector inspector) = 0;

    /// From 0 to 1,024. It takes effect from the next burst.
    virtual void set_list_size(int list_size) = 0;
};

} // namespace gr::coop
