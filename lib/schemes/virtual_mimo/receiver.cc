// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/schemes/virtual_mimo/receiver.h>

namespace gr::coop::virtual_mimo {
namespace {

/// Max-log LLRs are too sure of themselves.
constexpr float extrinsic_scale = 0.8F;

} // namespace

int IterativeReceiver::decode(const air::Format& format, std::span<const dsp::Observation> antennas,
                              int most_passes, std::span<dsp::Bit> bits)
{
    const std::size_t size = format.coded_bits();
    const std::size_t frame_bits = format.information_bits();
    dsp::require_size("the burst's bits", bits.size(), format.frames * frame_bits);
    if (interleaver_.size() != size) {
        interleaver_ = dsp::Interleaver(size);
        ordered_.resize(size);
        priors_.resize(size);
    }
    detected_.resize(format.frames * size);
    detector_.load(format.modulation, format.antennas, antennas);
    detector_.detect(0, {}, detected_);

    int passes = 0;
    for (int frame = 0; frame < format.frames; ++frame) {
        const auto llrs = std::span(detected_).subspan(frame * size, size);
        const auto decided = bits.subspan(frame * frame_bits, frame_bits);
        for (int pass = 1;; ++pass) {
            ++passes;
            interleaver_.deinterleave<float>(llrs, ordered_);
            decoder_.decode(ordered_, decided);
            if (pass >= most_passes || !opener_.open(decided, frame).empty()) {
                break;
            }
            soft_decoder_.extrinsics(ordered_, llrs);
            interleaver_.interleave<float>(llrs, priors_);
            for (float& prior : priors_) {
                prior *= extrinsic_scale;
            }
            detector_.detect(static_cast<std::size_t>(frame) * format.frame_symbols, priors_, llrs);
        }
    }
    return passes;
}

} // namespace gr::coop::virtual_mimo
