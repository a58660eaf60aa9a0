// SPDX-License-Identifier: GPL-3.0-or-later
// Wi-Fi's use of the (133, 171) code: a scrambler, four rates, and a check in each frame.

#include <gnuradio/coop/dsp/fec/convolutional.h>

#include "air/frame_code.h"
#include "air/wifi/bit_order.h"
#include "air/wifi/frames.h"

#include <algorithm>
#include <cstring>
#include <limits>

namespace gr::coop::air::wifi {
namespace {

/// Its first seven bits stay, since they are the scrambler's own.
void scramble(std::span<Bit> bits)
{
    const auto sequence = scrambler_from(bits.first<7>());
    using Words = std::array<std::uint64_t, 16>;
    Words pattern{};
    std::memcpy(pattern.data(), sequence.data(), sequence.size());
    std::size_t first = 0;
    for (Words own{}; first + sizeof own <= bits.size(); first += sequence.size()) {
        std::memcpy(own.data(), &bits[first], sizeof own);
        std::ranges::transform(own, pattern, own.begin(), std::bit_xor());
        std::memcpy(&bits[first], own.data(), sizeof own);
    }
    std::ranges::transform(bits.subspan(first), sequence, bits.begin() + first, std::bit_xor());
    std::copy_n(sequence.begin(), 7, bits.begin());
}

class Coder : public FrameCoder
{
public:
    explicit Coder(const Format& format)
        : order_(bit_order(Packet::of(format))), symbols_(Packet::of(format).symbols()),
          each_(2 * Packet::of(format).data_bits()),
          size_(dsp::convolutional::coded_size(format.information_bits()))
    {
    }

    void encode(std::span<const Bit> bits, std::span<Bit> coded) override
    {
        // Zeros fill the last symbol, and the tail's are not scrambled.
        padded_.assign(bits.begin(), bits.end());
        padded_.resize(symbols_ * each_ / 2);
        scramble(padded_);
        std::ranges::fill(std::span(padded_).subspan(bits.size(), dsp::convolutional::tail_bits),
                          0);
        whole_.resize(dsp::convolutional::coded_size(padded_.size()));
        dsp::convolutional::encode(padded_, whole_);
        gather<Bit>(whole_, coded);
    }

    void decode(std::span<const float> llrs, std::span<Bit> bits) override
    {
        // The places of punctured bits are never written.
        ordered_.resize(symbols_ * each_, std::numeric_limits<float>::quiet_NaN());
        for (std::size_t symbol = 0, n = 0; symbol < symbols_; ++symbol) {
            float* const own = &ordered_[symbol * each_];
#pragma GCC unroll 8
            for (const std::uint16_t place : order_) {
                own[place] = llrs[n++];
            }
        }
        // A coder lasts for a packet, and its memory longer.
        thread_local dsp::ViterbiDecoder decoder;
        decoder.decode(std::span(ordered_).first(size_), bits);
        scramble(bits);
    }

    void extrinsics(std::span<float> priors) override
    {
        constexpr float scale = 0.8F; // Max-log LLRs are too sure of themselves.
        thread_local dsp::BcjrDecoder decoder;
        added_.assign(ordered_.size(), 0);
        decoder.extrinsics(std::span(ordered_).first(size_), std::span(added_).first(size_));
        gather<float>(added_, priors);
        std::ranges::for_each(priors, [](float& prior) { prior *= scale; });
    }

private:
    template <class T>
    void gather(std::span<const T> all, std::span<T> sent) const
    {
        for (std::size_t symbol = 0, n = 0; symbol < symbols_; ++symbol) {
            for (const std::uint16_t place : order_) {
                sent[n++] = all[symbol * each_ + place];
            }
        }
    }

    std::span<const std::uint16_t> order_;
    std::size_t symbols_;
    std::size_t each_; ///< a symbol's bits at rate 1/2
    std::size_t size_; ///< those up to the end of the tail
    std::vector<Bit> padded_;
    std::vector<Bit> whole_;
    std::vector<float> ordered_;
    std::vector<float> added_;
};

class Code : public FrameCode
{
public:
    Code() { name = "wifi"; }

    void check(const Format& format) const override
    {
        const Packet packet = Packet::of(format);
        dsp::require(
            packet.length >= fewest_bytes && packet.format() == format &&
                (packet.ht || (packet.rate < 8 && !packet.short_guard && !packet.aggregate)),
            "no Wi-Fi packet has this format");
    }

    std::size_t fewest_frame_symbols(const Format& /*format*/) const override { return 1; }

    std::size_t information_bits(const Format& format) const override
    {
        return service_bits + 8 * Packet::of(format).length;
    }

    std::unique_ptr<FrameCoder> make_coder(const Format& format) const override
    {
        format.check();
        return std::make_unique<Coder>(format);
    }

    bool holds(const Format& format, std::span<const Bit> bits,
               std::size_t /*index*/) const override
    {
        thread_local std::vector<std::uint8_t> bytes;
        bytes_of(bits, bytes);
        return frames_in(bytes, Packet::of(format).aggregate).failed == 0;
    }

    void salvage(const Format& format, std::span<const Bit> from,
                 std::span<Bit> into) const override
    {
        std::vector<std::uint8_t> bytes;
        bytes_of(from, bytes);
        const bool aggregate = Packet::of(format).aggregate;
        for (const Bytes frame : aggregate ? frames_in(bytes, true).good : std::vector<Bytes>()) {
            const std::size_t first = service_bits + 8 * (frame.data() - bytes.data() - 4);
            std::copy_n(&from[first], 8 * (4 + frame.size()), &into[first]);
        }
    }
};

const Code wifi_code;
const bool wifi_code_added = FrameCode::add(wifi_code);

} // namespace
} // namespace gr::coop::air::wifi
