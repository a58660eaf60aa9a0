// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/virtual_mimo/burst_decoder.h"

#include <gnuradio/coop/dsp/modem/demapper.h>

#include "air/codewords.h"

namespace gr::coop::virtual_mimo {
namespace {

/// A bit for each frame in which any user's codeword is among these.
std::uint64_t frames_of(const air::Format& format, const Codewords& codewords)
{
    std::uint64_t frames = 0;
    for (std::size_t n = 0; n < format.codewords(); ++n) {
        frames |= codewords[n] ? 1ULL << n % format.frames : 0;
    }
    return frames;
}

} // namespace

Codewords codewords_of(const air::Format& format, unsigned users)
{
    Codewords all;
    for (std::size_t n = 0; n < format.codewords(); ++n) {
        all[n] = (users >> n / format.frames & 1) != 0;
    }
    return all;
}

void BurstDecoder::load(const air::Format& format, std::span<const air::Branch> branches,
                        std::size_t bits)
{
    dsp::require_size("the burst's bits", bits, format.codewords() * format.information_bits());
    detector_.load(format, branches);
    detected_.resize(format.codewords() * format.coded_bits());
    priors_.resize(detected_.size());
    added_.resize(format.coded_bits());
    coded_.resize(format.coded_bits());
    symbols_.resize(format.frame_symbols * format.streams() / format.users);
    known_.streams = {};
}

Codewords BurstDecoder::failing(const air::Format& format, std::span<const dsp::Bit> bits)
{
    const std::size_t size = format.information_bits();
    Codewords failed;
    for (std::size_t n = 0; n * size < bits.size(); ++n) {
        failed[n] = !format.code->holds(format, bits.subspan(n * size, size), n);
    }
    return failed;
}

int BurstDecoder::decode(const air::Format& format, std::span<const air::Branch> branches,
                         int most_passes, std::span<dsp::Bit> bits)
{
    load(format, branches, bits.size());
    users_ = air::users_heard(format, branches);
    if (!coder_.of(format).decode_side_by_side(detector_, bits)) {
        const Codewords wanted = codewords_of(format, users_);
        std::ranges::fill(bits, 0);
        detect(format, wanted, bits);
        return iterate(format, wanted, most_passes, bits);
    }
    const Codewords rest = failing(format, bits);
    const std::size_t size = format.coded_bits();
    for (int frame = 0; frame < format.frames; ++frame) {
        if (rest[frame]) {
            detector_.pick(frame, std::span(detected_).subspan(frame * size, size));
        }
    }
    return format.frames - static_cast<int>(rest.count()) +
           iterate(format, rest, most_passes, bits);
}

int BurstDecoder::decode_again(const air::Format& format, std::span<const air::Branch> branches,
                               int most_passes, std::span<dsp::Bit> bits)
{
    load(format, branches, bits.size());
    const Codewords wanted = failing(format, bits) & codewords_of(format, users_);
    detect(format, wanted, bits);
    return iterate(format, wanted, most_passes, bits);
}

void BurstDecoder::detect(const air::Format& format, const Codewords& wanted,
                          std::span<const dsp::Bit> bits)
{
    if (format.users > 1) {
        std::ranges::fill(priors_, 0);
        known_.symbols.assign(format.data_symbols() * format.streams(), {});
    }
    if (format.users == 1 || wanted.count() == format.codewords()) {
        detector_.detect(detected_);
        return;
    }
    const std::uint64_t frames = frames_of(format, wanted);
    for (std::size_t n = 0; n < format.codewords(); ++n) {
        if (!wanted[n] && (frames >> n % format.frames & 1) != 0) {
            cancel(format, n, bits);
        }
    }
    detector_.detect_again(frames, known_, priors_, detected_);
}

void BurstDecoder::send_again(const air::Format& format, std::size_t codeword,
                              std::span<const dsp::Bit> bits)
{
    const std::size_t size = format.information_bits();
    coder_.of(format).encode(bits.subspan(codeword * size, size), coded_);
    dsp::map_symbols(format.modulation, coded_, symbols_);
}

void BurstDecoder::cancel(const air::Format& format, std::size_t codeword,
                          std::span<const dsp::Bit> bits)
{
    constexpr float sure = 100;
    const std::size_t user = codeword / format.frames;
    known_.streams.at(codeword % format.frames) |= 1U << user;
    if ((users_ >> user & 1) != 0) {
        send_again(format, codeword, bits);
        air::put_codeword(format, codeword, symbols_, known_.symbols);
        std::ranges::transform(coded_, added_.begin(),
                               [](dsp::Bit bit) { return bit == 0 ? sure : -sure; });
        air::put_codeword(format, codeword, added_, priors_);
    }
}

std::span<const float> BurstDecoder::llrs_of(const air::Format& format, std::size_t codeword)
{
    const std::size_t size = format.coded_bits();
    if (format.users == 1) {
        return std::span(detected_).subspan(codeword * size, size);
    }
    llrs_.resize(size);
    air::for_each_piece(format, codeword, size, [this](auto from, auto to, auto count) {
        std::copy_n(&detected_[from], count, &llrs_[to]);
    });
    return llrs_;
}

const air::Beliefs& BurstDecoder::beliefs(const air::Format& format, std::span<const dsp::Bit> bits,
                                          Trust trust)
{
    const std::size_t streams = format.streams();
    const std::size_t periods = format.frame_symbols;
    const Codewords heard = codewords_of(format, users_);
    const Codewords failed = failing(format, bits);
    air::FrameCoder& coder = coder_.of(format);
    in_frames_.streams = streams;
    in_frames_.means.assign(format.data_symbols() * streams, {});
    in_frames_.variances.assign(format.data_symbols(), 0);
    if (trust == Trust::detector) {
        detector_.detect(detected_);
    }
    for (std::size_t codeword = 0; codeword < format.codewords(); ++codeword) {
        if (!heard[codeword] || (failed[codeword] && trust == Trust::nothing)) {
            continue;
        }
        if (!failed[codeword]) {
            send_again(format, codeword, bits);
        } else if (trust == Trust::detector) {
            dsp::harden(llrs_of(format, codeword), coded_);
            dsp::map_symbols(format.modulation, coded_, symbols_);
        } else {
            const auto llrs = llrs_of(format, codeword);
            coder.decode(llrs, std::span(coded_).first(format.information_bits()));
            coder.extrinsics(added_);
            std::ranges::transform(added_, llrs, added_.begin(), std::plus());
            const std::size_t own = symbols_.size() / periods;
            for (std::size_t n = 0, each = added_.size() / periods; n < periods; ++n) {
                in_frames_.variances[codeword % format.frames * periods + n] +=
                    dsp::expected_symbols(format.modulation,
                                          std::span(added_).subspan(n * each, each),
                                          std::span(symbols_).subspan(n * own, own)) /
                    static_cast<float>(format.users);
            }
        }
        air::put_codeword(format, codeword, symbols_, in_frames_.means);
    }
    beliefs_ = in_frames_;
    for (std::size_t n = 0; const std::uint32_t place : detector_.order()) {
        std::copy_n(&in_frames_.means[place * streams], streams, &beliefs_.means[n * streams]);
        beliefs_.variances[n++] = in_frames_.variances[place];
    }
    return beliefs_;
}

int BurstDecoder::iterate(const air::Format& format, Codewords wanted, int most_passes,
                          std::span<dsp::Bit> bits)
{
    const std::size_t size = format.information_bits();
    const bool learns = detector_.takes_priors();
    air::FrameCoder& coder = coder_.of(format);
    most_passes = (learns || format.users > 1) && format.code->checked ? most_passes : 1;
    int passes = 0;
    for (int pass = 1; wanted.any(); ++pass) {
        Codewords passed;
        for (std::size_t n = 0; n < format.codewords(); ++n) {
            if (!wanted[n]) {
                continue;
            }
            ++passes;
            const auto decided = bits.subspan(n * size, size);
            coder.decode(llrs_of(format, n), decided);
            passed[n] = pass >= most_passes || format.code->holds(format, decided, n);
            if (!passed[n] && learns) {
                coder.extrinsics(added_);
                air::put_codeword(format, n, added_, priors_);
            }
        }
        wanted ^= passed;
        // Without priors, only a user that has passed changes what the detector gives.
        const std::uint64_t frames =
            frames_of(format, wanted) & (learns ? ~0ULL : frames_of(format, passed));
        for (std::size_t n = 0; n < format.codewords(); ++n) {
            if ((frames >> n % format.frames & 1) == 0) {
                wanted[n] = false;
            } else if (passed[n]) {
                cancel(format, n, bits);
            }
        }
        if (frames != 0) {
            detector_.detect_again(frames, known_, priors_, detected_);
        }
    }
    return passes;
}

} // namespace gr::coop::virtual_mimo
