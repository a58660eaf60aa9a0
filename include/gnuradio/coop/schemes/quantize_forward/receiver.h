// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/frame.h>
#include <gnuradio/coop/dsp/fec/turbo.h>
#include <gnuradio/coop/schemes/quantize_forward/relay.h>

#include <optional>

namespace gr::coop::quantize_forward {

/// A codeword's sizes are those that Avram and Moeneclaey simulate: 1,024 bits at rate 2/3.
inline constexpr std::size_t frame_bits = 1024;
inline constexpr std::size_t coded_bits = 1536;

/// The paper's code: feedback 15 and forward 13, every fourth parity bit, no tail, then
/// interleaved.
const dsp::TurboCode& code();

/// How the destination estimates the channels. A "genie" is given what no real receiver could know.
enum class ReceiverKind : std::uint8_t {
    em,
    pilot,         ///< keeps the first estimates
    symbols_known, ///< a genie: estimates from the symbols that were sent
    af_known,      ///< a genie: true parameters, and the likelihood of an amplifying relay
    reference,     ///< a genie: true parameters, and the exact likelihood
    em_exact
};

/// A hop from known symbols that are evenly spread, by the paper's lag estimator (eq. 14). Offsets
/// beyond half a cycle over their span are ambiguous.
Hop estimate_from_pilots(std::span<const Complex> samples, std::span<const std::uint32_t> times,
                         std::span<const Complex> pilots);

/// Eq. 17, from each symbol's expectation. It improves on `offset`, by up to half a cycle a frame.
Hop estimate_from_symbols(std::span<const Complex> samples, std::span<const Complex> expected,
                          double offset);

/// One reception of a frame, sample k at time k, and what is known of it. The destination takes the
/// relay's to be one hop too, as if the relay amplified.
struct Branch {
    std::span<const Complex> samples;
    Hop hop;
    double coarse_offset = 0; ///< within half a cycle a frame of the truth
};

/// Decodes the codewords of a frame from the direct branch, the relayed one, or both.
///
/// Each of at most 12 turbo iterations is followed by an expectation-maximisation (EM) update of
/// the hops, from the posteriors of all coded bits. A codeword stops as soon as its CRC holds.
class Receiver
{
public:
    /// `relay_bits` is 0 unless the relay quantises.
    Receiver(dsp::Modulation modulation, int relay_bits);

    struct Frame {
        std::span<const std::uint32_t> data_times;
        std::span<const std::uint32_t> pilot_times;
        std::span<const Complex> pilots;
        std::optional<Branch> direct;
        std::optional<Branch> relayed;

        /// With the relayed branch's second hop, the exact likelihood is used. Without its first
        /// hop, that is worked out from the two.
        std::optional<Hop> second_hop;
        std::optional<Hop> first_hop;

        bool refine = true; ///< by EM
        bool finish =
            false; ///< with an update after the last iteration, for the estimates' own sake
        std::uint16_t network = 0;
    };

    /// Returns whether every CRC holds. The frame's hops are left as they were last estimated.
    bool decode(Frame& frame, std::span<dsp::Bit> bits);

    int iterations() const { return iterations_; }

    /// The data symbols by maximum-ratio combining, under the first estimates.
    std::span<const Complex> combined() const { return first_combined_; }

    /// The data symbols' means after the last iteration, by the decoders' posteriors.
    std::span<const Complex> expected();

private:
    void demodulate(const Frame& frame);
    void add_relayed_exactly(const Frame& frame);
    void update(Frame& frame);

    dsp::Modulation modulation_;
    std::optional<ExactLikelihood> exact_;
    std::vector<dsp::TurboDecoder> decoders_;
    air::FrameOpener opener_;
    int iterations_ = 0;
    std::vector<Complex> turned_;
    std::vector<Complex> matched_;
    std::vector<Complex> combined_;
    std::vector<Complex> first_combined_;
    std::vector<Complex> expected_;
    std::vector<float> metrics_;
    std::vector<float> llrs_;
    std::vector<float> posteriors_;
};

} // namespace gr::coop::quantize_forward

template <>
struct gr::coop::dsp::Spelling<gr::coop::quantize_forward::ReceiverKind> {
    static constexpr auto what = "receiver";
    static constexpr std::array names{"em",       "pilot",     "symbols-known",
                                      "af-known", "reference", "em-exact"};
};
