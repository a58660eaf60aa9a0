// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>
#include <gnuradio/coop/dsp/detect/detector.h>

#include "air/alamouti.h"
#include "air/branch.h"
#include "dsp/detect/matched.h"

namespace gr::coop::air {

/// Runs a registered detector over the tiles of a burst. Receivers may cut it differently, so it
/// works on the runs in which no receiver's tile ends. LLRs and priors are in the frames' order.
/// A burst in Alamouti's code is combined from the first receiver alone.
class TiledDetector
{
public:
    TiledDetector(const std::string& name, const dsp::DetectorOptions& options);

    bool takes_priors() const { return detector_->takes_priors() && !format_.alamouti; }

    /// The branches must stay in place until the last detection.
    void load(const Format& format, std::span<const Branch> branches);

    void detect(std::span<float> llrs);

    /// As Waveform::frame_order() gives it.
    std::span<const std::uint32_t> order() const { return order_; }

    /// The same in the order of the air. Frames that take turns are interleaved there in groups of
    /// turn_llrs() LLRs, and pick() gives one frame's.
    std::span<const float> detect_in_turns();
    std::size_t turn_llrs() const;
    void pick(std::size_t frame, std::span<float> llrs);

    /// With subcarriers and the `ml` detector, on a channel that is so good that a linear filter
    /// will probably do: for each of a frame's LLRs, the 8-bit soft values of all the frames.
    /// Otherwise it is empty.
    std::span<const std::int8_t* const> detect_coarsely();

    /// The streams whose symbols are known, and can be taken out of the samples.
    struct Known {
        std::array<std::uint8_t, max_frames> streams{}; ///< for each frame, a bit for each
        std::vector<Complex> symbols; ///< by period in the frames' order, and stream
    };

    /// Replaces the LLRs of the frames that have their bit set in `frames` by extrinsic ones.
    /// Modulo cells allow no cancelling, so `priors` must hold what is `known` too.
    void detect_again(std::uint64_t frames, const Known& known, std::span<const float> priors,
                      std::span<float> llrs);

private:
    /// Calls work(first, count) with antennas_ set to each run.
    template <class Work>
    void for_each_run(Work work);
    /// Whether the burst suits the kernels that take a channel for each period.
    bool can_match() const;
    void begin_matching();
    /// Calls work(first) with matched_ set to each run of periods, for as long as it returns true.
    template <class Work>
    void for_each_matched(Work work);
    void detect_as_sent(std::span<float> llrs);
    /// Of the frame whose periods begin at `first`.
    void detect_matched_again(std::size_t first, std::span<const float> priors,
                              std::span<float> llrs);
    /// Of the periods in `places_` of the run in `antennas_`, which have the same streams
    /// `cancelled`.
    void detect_places(unsigned cancelled, const Known& known, std::span<const float> priors,
                       std::span<float> llrs);
    std::size_t place_of(std::size_t symbol) const
    {
        return order_.empty() ? symbol : order_[symbol];
    }

    std::unique_ptr<dsp::Detector> detector_;
    bool is_ml_;
    bool is_exact_;
    AlamoutiDetector alamouti_;
    Format format_{.frames = 0};
    std::size_t bits_ = 0; ///< in a symbol period
    std::vector<std::uint32_t> order_;
    std::vector<std::uint32_t> sent_at_; ///< its inverse, once that is needed
    bool whole_ = false; ///< The burst is one run in the frames' order, and stays loaded.
    std::span<const Branch> branches_;
    std::vector<Branch> bounded_;
    std::vector<dsp::Observation> antennas_;
    std::array<std::vector<Complex>, dsp::max_receive_antennas> picked_;
    std::vector<dsp::Unmatched> unmatched_;
    std::unique_ptr<dsp::Matched> matched_ = std::make_unique<dsp::Matched>();
    std::vector<dsp::Matched> runs_; ///< all of a burst
    bool has_runs_ = false;          ///< They are of the one that is loaded.
    std::vector<dsp::Observation> narrowed_;
    std::vector<std::pair<std::size_t, std::size_t>>
        places_; ///< in the run and in the frames' order
    std::vector<float> priors_;
    std::vector<float> llrs_;
    std::vector<float> in_turns_;
    bool has_turns_ = false;          ///< They are of the burst that is loaded.
    std::vector<std::int8_t> planes_; ///< for each bit of a period, its soft values in all periods
    std::vector<const std::int8_t*> rows_;
};

} // namespace gr::coop::air
