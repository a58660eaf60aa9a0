// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/beliefs.h"
#include "air/frame_code.h"
#include "air/tiled_detector.h"

#include <bitset>

namespace gr::coop::virtual_mimo {

/// A bit for each of a burst's codewords.
using Codewords = std::bitset<air::max_frames * dsp::max_antennas>;

/// All those of the users that have their bit set in `users`.
Codewords codewords_of(const air::Format& format, unsigned users);

/// The destination's job. While a frame's CRC fails, detector and decoder iterate, each with what
/// the other has learnt. A user's frame that passes is cancelled.
class BurstDecoder
{
public:
    BurstDecoder(const std::string& detector, const dsp::DetectorOptions& options)
        : detector_(detector, options)
    {
    }

    /// Returns the number of iterations, summed over all the frames. A frame gets at most
    /// `most_passes`. The bits of a user that is not heard are zeros.
    int decode(const air::Format& format, std::span<const air::Branch> branches, int most_passes,
               std::span<dsp::Bit> bits);

    /// The same for the frames in `bits` that fail their check. The others stay.
    int decode_again(const air::Format& format, std::span<const air::Branch> branches,
                     int most_passes, std::span<dsp::Bit> bits);

    /// A bit for each user that the last decode() heard.
    unsigned users() const { return users_; }

    /// Those that fail their check.
    static Codewords failing(const air::Format& format, std::span<const dsp::Bit> bits);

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
    /// Detects those that are `wanted`, with all other users' codewords cancelled.
    void detect(const air::Format& format, const Codewords& wanted, std::span<const dsp::Bit> bits);
    /// detected_ has the LLRs of those that are `wanted`.
    int iterate(const air::Format& format, Codewords wanted, int most_passes,
                std::span<dsp::Bit> bits);
    std::span<const float> llrs_of(const air::Format& format, std::size_t codeword);
    /// Sets coded_ and symbols_.
    void send_again(const air::Format& format, std::size_t codeword,
                    std::span<const dsp::Bit> bits);
    void cancel(const air::Format& format, std::size_t codeword, std::span<const dsp::Bit> bits);

    air::TiledDetector detector_;
    air::AnyCoder coder_;
    std::vector<float> detected_;
    std::vector<float> priors_;
    unsigned users_ = 1;
    air::TiledDetector::Known known_;
    // Of one codeword:
    std::vector<float> llrs_;
    std::vector<float> added_;
    std::vector<dsp::Bit> coded_;
    std::vector<dsp::Complex> symbols_;

    air::Beliefs in_frames_; ///< in the frames' order
    air::Beliefs beliefs_;
};

} // namespace gr::coop::virtual_mimo
