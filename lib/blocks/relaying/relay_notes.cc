// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/relaying/relay_notes.h"

#include <gnuradio/coop/air/single_carrier/layout.h>

namespace gr::coop {
namespace {

/// Interning takes a lock, and a relay seldom changes its words.
pmt::pmt_t symbol_of(std::string_view word, std::size_t slot)
{
    thread_local std::array<std::pair<std::string, pmt::pmt_t>, 2> recent;
    auto& [known, symbol] = recent.at(slot);
    if (!symbol || known != word) {
        known = word;
        symbol = pmt::intern(known);
    }
    return symbol;
}

} // namespace

air::BurstInfo silence_for(const air::BurstInfo& info)
{
    const auto length = static_cast<double>(air::burst_symbols(info.header.format));
    return {.absent = true, .time = info.time + length};
}

const RelayNotes& RelayNotes::keys()
{
    static const RelayNotes all;
    return all;
}

void RelayNotes::write(const virtual_mimo::Compression& how, pmt::pmt_t& notes) const
{
    const bool quantized = !how.quantizer.empty();
    for (const Note* note : {&quantizer, &bits, &middle_bits, &split, &compression_noise, &period,
                             &tile_code, &by_tile, &packing}) {
        note->set(notes, nullptr);
    }
    if (!how.tile_code.empty()) {
        tile_code.add(notes, pmt::init_u8vector(how.tile_code.size(), how.tile_code));
    }
    if (const auto& [indices, index_bits, sides, side_bits] = how.packing; indices > 0) {
        packing.add(notes, pmt::init_u64vector(4, {indices, index_bits, sides, side_bits}));
    }
    if (quantized) {
        split.add(notes, symbol_of(dsp::name_of(how.options.split), 0));
        middle_bits.add(notes, pmt::from_long(how.options.middle_bits));
        bits.add(notes, pmt::from_long(how.options.bits));
        (how.wrapped() ? period : compression_noise)
            .add(notes, pmt::from_double(how.wrapped() ? how.period : how.noise));
        quantizer.add(notes, symbol_of(how.quantizer, 1));
    }
}

void RelayNotes::read(const pmt::pmt_t& notes, virtual_mimo::Compression& how) const
{
    how.quantizer = quantizer.text(notes);
    how.options = {.bits = static_cast<int>(bits.number(notes))};
    if (const pmt::pmt_t value = middle_bits.in(notes)) {
        how.options.middle_bits = static_cast<int>(pmt::to_long(value));
    }
    if (const pmt::pmt_t value = split.in(notes)) {
        how.options.split = dsp::parse<dsp::TsvqSplit>(pmt::symbol_to_string(value));
    }
    (how.wrapped() ? how.period : how.noise) =
        static_cast<float>((how.wrapped() ? period : compression_noise).number(notes));
    (how.wrapped() ? how.noise : how.period) = 0;
    how.packing = {};
    if (const pmt::pmt_t value = packing.in(notes)) {
        const auto sizes = pmt::u64vector_elements(value);
        how.packing = {sizes.at(0), static_cast<unsigned>(sizes.at(1)), sizes.at(2),
                       static_cast<unsigned>(sizes.at(3))};
    }
    const pmt::pmt_t code = tile_code.in(notes);
    how.tile_code = code ? pmt::u8vector_elements(code) : std::vector<std::uint8_t>{};
}

} // namespace gr::coop
