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

/// Takes clicks, tones, neighbours and strong narrow signals out of a receiver's stream. Clean air
/// passes unchanged, and the result does not depend on how the stream is cut into pieces.
class Cleaner
{
public:
    /// It holds back fewer samples than this.
    static constexpr std::size_t delay = 3 * cleaning_hop;

    /// What it met in a hop.
    struct Record {
        float removed = 0; ///< the energy that it took out of the band
        std::uint32_t clipped = 0;
    };

    explicit Cleaner(Band band) : tones_(band.edge), excisor_(band.flat, band.edge) {}

    /// Returns the next whole hops, which are valid until the next call, as are their records().
    std::span<const dsp::Complex> clean(std::span<const dsp::Complex> samples);
    std::span<const Record> records() const { return records_; }

private:
    ClickBlanker clicks_;
    ToneCanceller tones_;
    Excisor excisor_;
    /// It starts with two hops of zeros, which do not come out.
    std::vector<dsp::Complex> samples_ = std::vector<dsp::Complex>(2 * cleaning_hop);
    std::size_t unborn_ = 2;
    std::size_t done_ = 0; ///< of samples_, by the last call
    float energy_ = 0;     ///< of the last hop
    std::array<Record, 2> held_{};
    std::vector<Record> records_;
};

} // namespace gr::coop::air
