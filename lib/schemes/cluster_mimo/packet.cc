// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/dsp/modem/demapper.h>
#include <gnuradio/coop/schemes/cluster_mimo/packet.h>

#include <algorithm>
#include <cmath>
#include <cstring>

namespace gr::coop::cluster_mimo {
namespace {

float sign_of(float llr) { return (llr > 0 ? 1.0F : 0.0F) - (llr < 0 ? 1.0F : 0.0F); }

} // namespace

PacketCode::PacketCode(std::size_t bits, bool interleaved) : bits_(bits)
{
    dsp::require_range("a packet's bits", static_cast<double>(bits), 1, 1 << 20);
    interleaver_ = dsp::Interleaver(interleaved ? coded_bits() : 0);
    llrs_.resize(interleaver_.size());
}

void PacketCode::encode(std::span<const Bit> bits, std::span<Bit> coded) const
{
    thread_local std::vector<Bit> ordered;
    dsp::convolutional::encode(bits, coded);
    if (interleaver_.size() > 0) {
        ordered.assign(coded.begin(), coded.end());
        interleaver_.interleave<Bit>(ordered, coded);
    }
}

void PacketCode::decode(std::span<const float> llrs, std::span<Bit> bits)
{
    if (interleaver_.size() > 0) {
        interleaver_.deinterleave<float>(llrs, llrs_);
        llrs = llrs_;
    }
    decoder_.decode(llrs, bits);
}

void make_copy(Combining combining, std::span<float> llrs)
{
    if (combining == Combining::soft) {
        return;
    }
    thread_local std::vector<Complex> means;
    means.resize(llrs.size());
    dsp::expected_symbols(dsp::Modulation::bpsk, llrs, means);
    float doubt = 0;
    for (const Complex mean : means) {
        doubt += 1 - std::abs(mean.real());
    }
    const float rate = std::max(1e-9F, doubt / static_cast<float>(2 * llrs.size()));
    const float reliability = std::max(1e-3F, std::log((1 - rate) / rate));
    for (float& llr : llrs) {
        llr = std::copysign(reliability, llr);
    }
}

void add_copy(Combining combining, std::span<const float> llrs, std::span<float> sum)
{
    dsp::require_size("a copy's LLRs", llrs.size(), sum.size());
    for (std::size_t n = 0; n < sum.size(); ++n) {
        sum[n] += combining == Combining::vote ? sign_of(llrs[n]) : llrs[n];
    }
}

void close_sum(Combining combining, std::span<float> sum)
{
    if (combining == Combining::vote) {
        std::ranges::transform(sum, sum.begin(), sign_of);
    }
}

std::vector<std::uint8_t> pack_copy(Combining combining, std::span<const float> llrs)
{
    std::vector<float> copy(llrs.size());
    std::ranges::transform(llrs, copy.begin(),
                           [](float llr) { return std::abs(llr) < 1e20F ? llr : 0; });
    make_copy(combining, copy);
    float step = 1e-20F;
    for (const float llr : copy) {
        step = std::max(step, std::abs(llr));
    }
    const bool soft = combining == Combining::soft;
    step /= soft ? 127 : 1;
    std::vector<std::uint8_t> bytes(sizeof step + (soft ? copy.size() : (copy.size() + 7) / 8));
    std::memcpy(bytes.data(), &step, sizeof step);
    const auto body = std::span(bytes).subspan(sizeof step);
    if (soft) {
        std::ranges::transform(copy, body.begin(), [step](float llr) {
            return static_cast<std::uint8_t>(std::lrint(llr / step));
        });
    } else {
        std::vector<Bit> bits(8 * body.size());
        dsp::harden(copy, std::span(bits).first(copy.size()));
        dsp::pack_bits(bits, body);
    }
    return bytes;
}

bool unpack_copy(std::span<const std::uint8_t> bytes, std::span<float> llrs)
{
    float step = 0;
    const bool soft = bytes.size() == sizeof step + llrs.size();
    if (!soft && bytes.size() != sizeof step + (llrs.size() + 7) / 8) {
        return false;
    }
    std::memcpy(&step, bytes.data(), sizeof step);
    const auto body = bytes.subspan(sizeof step);
    for (std::size_t n = 0; n < llrs.size(); ++n) {
        llrs[n] = step * static_cast<float>(soft ? static_cast<std::int8_t>(body[n])
                                                 : 1 - 2 * (body[n / 8] >> (7 - n % 8) & 1));
    }
    return step > 0 && step < 1e20F;
}

} // namespace gr::coop::cluster_mimo
