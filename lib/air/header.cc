// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/header.h>
#include <gnuradio/coop/dsp/fec/bits.h>

#include <bit>

namespace gr::coop::air {
namespace {

constexpr std::size_t field_bits = 58;
constexpr std::size_t check_bits = 16;
using Bits = std::array<Bit, field_bits + check_bits>;

std::uint64_t check_of(std::uint64_t fields)
{
    return dsp::crc32(std::bit_cast<std::array<std::uint8_t, 8>>(fields)) & 0xFFFF;
}

void put(std::uint64_t value, std::span<Bit> bits)
{
    for (Bit& bit : bits) {
        bit = value & 1;
        value >>= 1;
    }
}

std::uint64_t get(std::span<const Bit> bits)
{
    std::uint64_t value = 0;
    for (std::size_t n = 0; n < bits.size(); ++n) {
        value |= static_cast<std::uint64_t>(bits[n]) << n;
    }
    return value;
}

} // namespace

// From the lowest bit: version 4, modulation 4, frames - 1 6, frame symbols 13, number 24, zeros 7.
std::array<Complex, header_symbols> encode_header(const Header& header)
{
    const Format& format = header.format;
    const std::uint64_t fields = format_version |
                                 static_cast<std::uint64_t>(format.modulation) << 4 |
                                 static_cast<std::uint64_t>(format.frames - 1) << 8 |
                                 static_cast<std::uint64_t>(format.frame_symbols) << 14 |
                                 static_cast<std::uint64_t>(header.number % burst_numbers) << 27;
    Bits bits{};
    put(fields, std::span(bits).first(field_bits));
    put(check_of(fields), std::span(bits).last(check_bits));
    dsp::scramble(bits, 0);

    std::array<Bit, 2 * header_symbols> coded{};
    dsp::convolutional::encode(bits, coded);
    std::array<Complex, header_symbols> symbols;
    dsp::map_symbols(dsp::Modulation::qpsk, coded, symbols);
    return symbols;
}

std::optional<Header> decode_header(std::span<const Complex> symbols, dsp::ViterbiDecoder& decoder)
{
    Bits bits{};
    decoder.decode(dsp::as_floats(symbols), bits);
    dsp::scramble(bits, 0);
    const std::uint64_t fields = get(std::span(bits).first(field_bits));
    if (get(std::span(bits).last(check_bits)) != check_of(fields) ||
        (fields & 15) != format_version || fields >> 51 != 0) {
        return std::nullopt;
    }
    const Header header{static_cast<std::uint32_t>(fields >> 27),
                        {static_cast<dsp::Modulation>(fields >> 4 & 15),
                         static_cast<int>(fields >> 8 & 63) + 1,
                         static_cast<int>(fields >> 14 & 8191)}};
    return header.format.valid() ? std::optional(header) : std::nullopt;
}

} // namespace gr::coop::air
