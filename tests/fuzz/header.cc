// SPDX-License-Identifier: GPL-3.0-or-later
// Eight or ten bytes are the fields of a header, and eleven those of an OFDM header. They get a
// good check. Input of any other size is soft symbols, as they are.
#include <gnuradio/coop/air/header.h>
#include <gnuradio/coop/air/single_carrier/group_layout.h>
#include <gnuradio/coop/air/single_carrier/layout.h>
#include <gnuradio/coop/dsp/fec/bits.h>

#include "air/ofdm/layout.h"

#include <algorithm>
#include <bit>
#include <cstring>

using namespace gr::coop;

namespace {

void encode_fields(std::span<const std::uint8_t> fields, std::span<dsp::Complex> symbols)
{
    const std::size_t size_bits = symbols.size() - air::header_symbols;
    std::array<std::uint64_t, 2> words{};
    std::memcpy(words.data(), fields.data(), fields.size());
    words = {words[0] & ((1ULL << 58) - 1), words[1] & ((1ULL << size_bits) - 1)};
    const auto bytes = std::bit_cast<std::array<std::uint8_t, 16>>(words);
    const std::uint64_t check = dsp::crc32(std::span(bytes).first(size_bits > 0 ? 16 : 8));
    std::vector<dsp::Bit> bits;
    for (const auto& [word, count] : {std::pair<std::uint64_t, std::size_t>{words[0], 58},
                                      {words[1], size_bits},
                                      {check, 16}}) {
        for (std::size_t n = 0; n < count; ++n) {
            bits.push_back(word >> n & 1);
        }
    }
    dsp::scramble(bits, 0);
    std::vector<dsp::Bit> coded(2 * symbols.size());
    dsp::convolutional::encode(bits, coded);
    dsp::map_symbols(dsp::Modulation::qpsk, coded, symbols);
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const bool ofdm = size % 2 == 1;
    const bool checked = size == 8 || size == 10 || size == 11;
    std::vector<dsp::Complex> symbols(ofdm ? air::long_header_symbols : air::header_symbols);
    if (checked) {
        encode_fields({data, size}, symbols);
    } else {
        std::copy_n(data, std::min(size, sizeof(dsp::Complex) * symbols.size()),
                    reinterpret_cast<std::uint8_t*>(symbols.data()));
    }

    static dsp::ViterbiDecoder decoder;
    if (const auto header = air::decode_header(symbols,
                                               ofdm         ? "ofdm"
                                               : size == 10 ? "cyclic-prefix"
                                                            : "single-carrier",
                                               decoder)) {
        std::vector<dsp::Complex> again(symbols.size());
        air::encode_header(*header, again);
        const bool same = again == symbols;
        dsp::require(!checked || same, "a header that was read must be written the same again");
        if (ofdm) {
            air::ofdm::Layout().set(header->format);
        } else if (size == 10) {
            air::burst_symbols(header->format);
        } else if (header->format.role == air::Role::antennas) {
            air::Layout().set(*header);
        } else {
            air::GroupLayout().set(*header);
        }
    }
    return 0;
}
