// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/beliefs.h"
#include "air/frame_code.h"
#include "air/tiled_detector.h"

namespace gr::coop::virtual_mimo {

/// The destination's job. While a frame's CRC fails, detector and decoder iterate, each with what
/// the other has learnt.
class BurstDecoder
{
public:
    BurstDecoder(const std::string& detector, const dsp::DetectorOptions& options)
        : detector_(detector, options)
    {
    }

    /// Returns the number of iterations, summed over all the frames. A frame gets at most
    /// `most_passes`.
    int decode(const air::Format& format, std::span<const air::Branch> branches, int most_passes,
               std::span<dsp::Bit> bits);

    /// The same for the frames in `bits` that fail their check. The others stay.
    int decode_again(const air::Format& format, std::span<const air::Branch> branches,
                     int most_passes, std::span<dsp::Bit> bits);

    /// A bit for each frame that fails its check.
    static std::uint64_t failing(const air::Format& format, std::span<const dsp::Bit> bits);

    /// How much it believes of a frame that has failed its check.
    enum class Trust : std::uint8_t {
        nothing,
        detector, ///< its decisions on the branches of the last decoding, without the code
        decoder
    };

    /// What was sent, by `bits` from the last decoding.
    const air::Beliefs& beliefs(const air::Format& format, std::span<const dsp::Bit> bits,
                                Trust trust);

    /// It has the last burst loaded.
    air::TiledDetector& detector() { return detector_; }

private:
    void load(const air::Format& format, std::span<const air::Branch> branches, std::size_t bits);
    /// detected_ has the LLRs of these frames.
    int iterate(const air::Format& format, std::uint64_t frames, int most_passes,
                std::span<dsp::Bit> bits);

    air::TiledDetector detector_;
    air::AnyCoder coder_;
    std::vector<float> detected_;
    std::vector<float> priors_;
    std::vector<dsp::Bit> coded_;
    air::Beliefs in_frames_; ///< in the frames' order
    air::Beliefs beliefs_;
};

} // namespace gr::coop::virtual_mimo
