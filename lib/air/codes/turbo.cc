// SPDX-License-Identifier: GPL-3.0-or-later
// A frame as one block of LTE's turbo code, with its rate matching and a bit interleaver.

#include <gnuradio/coop/dsp/fec/turbo.h>

#include "air/codes/interleaved.h"
#include "dsp/fec/turbo_trellis.h"

#include <algorithm>
#include <limits>

namespace gr::coop::air {
namespace {

std::size_t turbo_size_for(std::size_t bits)
{
    const auto sizes = dsp::turbo_sizes();
    return *std::ranges::lower_bound(sizes, bits);
}

/// Zeros before the frame fill the block. They are not sent, and the decoder is told them.
class TurboCoder : public InterleavedCoder
{
public:
    explicit TurboCoder(const Format& format)
        : InterleavedCoder(format, 0.7F), block_(turbo_size_for(format.information_bits())),
          fillers_(block_.size() - format.information_bits()),
          code_(dsp::TurboCode(block_.size()).rate_matched(format.coded_bits(), 0, fillers_)),
          decoder_(code_.extended(fillers_)),
          llrs_(format.coded_bits() + fillers_, std::numeric_limits<float>::infinity()),
          posteriors_(llrs_.size())
    {
    }

private:
    void encode_in_order(std::span<const Bit> bits, std::span<Bit> coded) override
    {
        std::ranges::copy(bits, std::fill_n(block_.begin(), fillers_, 0));
        code_.encode(block_, coded);
    }

    void decode_in_order(std::span<const float> llrs, std::span<Bit> bits) override
    {
        constexpr int most_iterations = 8;
        // The decoder must not clip them itself, or its posteriors would lack what is taken off.
        const float limit = 15 * dsp::turbo::typical_size(llrs);
        std::ranges::transform(llrs, llrs_.begin(),
                               [=](float llr) { return std::clamp(llr, -limit, limit); });
        decoder_.load(llrs_);
        earlier_.clear();
        decoder_.decode(most_iterations, block_, [this](std::span<const Bit> decided) {
            const bool settled = std::ranges::equal(decided, earlier_);
            earlier_.assign(decided.begin(), decided.end());
            return settled;
        });
        std::ranges::copy(std::span(block_).subspan(fillers_), bits.begin());
    }

    void extrinsics_in_order(std::span<const float> /*llrs*/, std::span<float> added) override
    {
        decoder_.posteriors(posteriors_);
        std::ranges::transform(std::span(posteriors_).first(added.size()), llrs_, added.begin(),
                               std::minus());
    }

    std::vector<Bit> block_;
    std::vector<Bit> earlier_; ///< the decisions of the iteration before
    std::size_t fillers_;
    dsp::TurboCode code_;
    dsp::TurboDecoder decoder_;
    std::vector<float> llrs_;
    std::vector<float> posteriors_;
};

const RateMatched<TurboCoder> turbo_code("turbo", 3, 6144);
const bool turbo_added = FrameCode::add(turbo_code);

} // namespace
} // namespace gr::coop::air
