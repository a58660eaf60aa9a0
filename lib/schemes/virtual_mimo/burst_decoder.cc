// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/virtual_mimo/burst_decoder.h"

#include <gnuradio/coop/dsp/modem/demapper.h>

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
    for (std::size_t frame = 0; frame * size < bits.size(); ++frame) {
        frames |= !format.code->holds(format, bits.subspan(frame * size, size), frame)
                      ? 1ULL << frame
                      : 0;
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

const air::Beliefs& BurstDecoder::beliefs(const air::Format& format, std::span<const dsp::Bit> bits,
                                          Trust trust)
{
    const std::size_t streams = format.streams();
    const std::size_t periods = format.frame_symbols;
    const std::size_t frame_bits = format.information_bits();
    const std::uint64_t failed = failing(format, bits);
    air::FrameCoder& coder = coder_.of(format);
    in_frames_.streams = streams;
    in_frames_.means.assign(format.data_symbols() * streams, {});
    in_frames_.variances.assign(format.data_symbols(), 0);
    coded_.resize(format.coded_bits());
    priors_.resize(coded_.size());
    if (trust == Trust::detector) {
        detector_.detect(detected_);
    }
    for (std::size_t frame = 0; frame * frame_bits < bits.size(); ++frame) {
        const auto means =
            std::span(in_frames_.means).subspan(frame * periods * streams, periods * streams);
        const auto llrs = std::span(detected_).subspan(frame * coded_.size(), coded_.size());
        if ((failed >> frame & 1) == 0) {
            coder.encode(bits.subspan(frame * frame_bits, frame_bits), coded_);
            dsp::map_symbols(format.modulation, coded_, means);
        } else if (trust == Trust::detector) {
            dsp::harden(llrs, coded_);
            dsp::map_symbols(format.modulation, coded_, means);
        } else if (trust == Trust::decoder) {
            coder.decode(llrs, std::span(coded_).first(frame_bits));
            coder.extrinsics(priors_);
            std::ranges::transform(priors_, llrs, priors_.begin(), std::plus());
            for (std::size_t n = 0, each = priors_.size() / periods; n < periods; ++n) {
                in_frames_.variances[frame * periods + n] = dsp::expected_symbols(
                    format.modulation, std::span(priors_).subspan(n * each, each),
                    means.subspan(n * streams, streams));
            }
        }
    }
    beliefs_ = in_frames_;
    for (std::size_t n = 0; const std::uint32_t place : detector_.order()) {
        std::copy_n(&in_frames_.means[place * streams], streams, &beliefs_.means[n * streams]);
        beliefs_.variances[n++] = in_frames_.variances[place];
    }
    return beliefs_;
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
            if (pass >= most_passes || format.code->holds(format, decided, frame)) {
                frames ^= std::uint64_t{1} << frame;
            } else {
                coder.extrinsics(std::span(priors_).subspan(frame * size, size));
            }
        }
    }
    return passes;
}

} // namespace gr::coop::virtual_mimo
