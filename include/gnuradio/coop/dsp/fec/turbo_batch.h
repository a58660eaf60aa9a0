// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/fec/turbo.h>

namespace gr::coop::dsp {

/// Decodes several codewords of one turbo code side by side, in 8-bit SIMD lanes.
///
/// The algorithm is TurboDecoder's, at about twice the speed when the batch is full. It gives
/// decisions only. Log-likelihood ratios (LLRs) are ln P(0)/P(1) on any scale, and NaN is an
/// erasure. A codeword's result depends neither on its neighbours nor on the SIMD target.
class TurboBatch
{
public:
    explicit TurboBatch(const TurboCode& code);
    TurboBatch(TurboBatch&&) noexcept;
    TurboBatch& operator=(TurboBatch&&) noexcept;
    ~TurboBatch();

    /// How many codewords fill a batch: 4 for the longest blocks, and 64 for the shortest.
    std::size_t capacity() const;

    /// Decodes 1 to capacity() codewords, which follow each other in `llrs` and in `information`.
    /// A codeword is finished as soon as `check`, if there is one, accepts its decisions. Bit n of
    /// the result is set if the check accepted codeword n.
    std::uint64_t decode(std::span<const float> llrs, int most_iterations,
                         std::span<Bit> information, const TurboDecoder::Check& check = nullptr);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace gr::coop::dsp
