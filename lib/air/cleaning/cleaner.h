// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/cleaning/excisor.h"
#include "air/cleaning/tone_canceller.h"

namespace gr::coop::air {

/// Where a waveform's bursts lie, in cycles per sample either side of the receiver's carrier.
struct Band {
    double flat = 0; ///< Their power is even up to here.
    double edge = 0; ///< They have none beyond here, with any carrier offset that can be found.
};

/// Takes clicks, tones, neighbours and strong narrow signals out of a receiver's stream. The result
/// does not depend on how the stream is cut into pieces.
///
/// While it meets none of those, it only watches: samples pass at once, and unchanged. So the first
/// few hundred samples of a new interferer get through.
class Cleaner
{
public:
    /// While it is at work, it holds back fewer samples than this.
    static constexpr std::size_t delay = 3 * cleaning_hop;

    /// What it met in a hop.
    struct Record {
        float removed = 0; ///< the energy that it took out of the band
        std::size_t clipped = 0;
        std::size_t first = 0; ///< where the hop begins among the samples that it gave
    };

    explicit Cleaner(Band band) : tones_(band.edge), excisor_(band.flat, band.edge) {}

    /// Returns the next samples, which are valid until the next call, as are their records().
    std::span<const dsp::Complex> clean(std::span<const dsp::Complex> samples);
    /// Of the hops that it has changed, or that clipped while it was at work.
    std::span<const Record> records() const { return records_; }

    /// How many samples came at full scale.
    std::uint64_t clipped() const { return clipped_; }

private:
    void take_hop();

    ClickBlanker clicks_;
    ToneCanceller tones_;
    Excisor excisor_;
    /// The hop that is done next, the one after it, and the one that is coming in.
    std::array<dsp::Complex, delay> hops_{};
    std::array<Record, 3> met_{};
    std::size_t filled_ = 0;    ///< of the last
    float energy_ = 0;          ///< of the hop before that
    float peak_ = 0;            ///< of recent hops' energy
    std::uint64_t working_ = 8; ///< for so many hops yet
    std::uint64_t hops_taken_ = 0;
    std::size_t given_ = 2; ///< of the hops that it holds, so many have passed as they came
    std::uint64_t clipped_ = 0;
    std::vector<dsp::Complex> out_;
    std::vector<Record> records_;
};

} // namespace gr::coop::air
