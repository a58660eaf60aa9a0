// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/virtual_mimo/burst_decoder.h"

#include <bit>

namespace gr::coop::virtual_mimo {

void BurstDecoder::load(const air::Format& format, std::span<const air::Branch> branches,
                        std::size_t bits)
{
    dsp::require_size("the burst's bits", bits, format.frames * format.information_bits());
    detector_.load(format, branches);
    detected_.resize(format.frames * format.coded_bits());
}

std::uint64_t BurstDecoder::failing(const air::Format& format, std::span<const dsp::Bit> bits)
{
    const std::size_t size = format.information_bits();
    std::uint64_t frames = 0;
    for (int frame = 0; frame < format.frames; ++frame) {
        frames |= opener_.open(bits.subspan(frame * size, size), frame).empty() ? 1ULL << frame : 0;
    }
    return frames;
}

int BurstDecoder::decode(const air::Format& format, std::span<const air::Branch> branches,
                         int most_passes, std::span<dsp::Bit> bits)
{
    load(format, branches, bits.size());
    if (!coder_.of(format).decode_side_by_side(detector_, bits)) {
        detector_.detect(detected_);
        return iterate(format, ~std::uint64_t{0} >> (64 - format.frames), most_passes, bits);
    }
    const std::uint64_t rest = failing(format, bits);
    const std::size_t size = format.coded_bits();
    for (int frame = 0; frame < format.frames; ++frame) {
        if ((rest >> frame & 1) != 0) {
            detector_.pick(frame, std::span(detected_).subspan(frame * size, size));
        }
    }
    return format.frames - std::popcount(rest) + iterate(format, rest, most_passes, bits);
}

int BurstDecoder::decode_again(const air::Format& format, std::span<const air::Branch> branches,
                               int most_passes, std::span<dsp::Bit> bits)
{
    load(format, branches, bits.size());
    detector_.detect(detected_);
    return iterate(format, failing(format, bits), most_passes, bits);
}

int BurstDecoder::iterate(const air::Format& format, std::uint64_t frames, int most_passes,
                          std::span<dsp::Bit> bits)
{
    const std::size_t size = format.coded_bits();
    const std::size_t frame_bits = format.information_bits();
    air::FrameCoder& coder = coder_.of(format);
    most_passes = detector_.takes_priors() && format.code->checked ? most_passes : 1;
    priors_.resize(most_passes > 1 ? detected_.size() : 0);
    int passes = 0;
    for (int pass = 1; frames != 0; ++pass) {
        if (pass > 1) {
            detector_.detect_again(frames, priors_, detected_);
        }
        for (int frame = 0; frame < format.frames; ++frame) {
            if ((frames >> frame & 1) == 0) {
                continue;
            }
            ++passes;
            const auto decided = bits.subspan(frame * frame_bits, frame_bits);
            coder.decode(std::span(detected_).subspan(frame * size, size), decided);
            if (pass >= most_passes || !opener_.open(decided, frame).empty()) {
                frames ^= std::uint64_t{1} << frame;
            } else {
                coder.extrinsics(std::span(priors_).subspan(frame * size, size));
            }
        }
    }
    return passes;
}

} // namespace gr::coop::virtual_mimo
