// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/header.h>
#include <gnuradio/coop/dsp/fec/bits.h>

#include "air/frame_code.h"

#include <bit>

namespace gr::coop::air {
namespace {

constexpr std::size_t field_bits = 58;
constexpr std::size_t size_bits = long_header_symbols - header_symbols;
constexpr std::size_t check_bits = 16;

/// A run of bits in the header's word.
struct Field {
    int first;
    int size;

    int in(std::uint64_t word) const
    {
        return static_cast<int>(word >> first & ((1U << size) - 1));
    }
    std::uint64_t of(auto value) const { return static_cast<std::uint64_t>(value) << first; }
};

/// It was the version. So version 3 starts at 4, and adds twice the modulation and 1 for a beacon.
constexpr Field kind_field{0, 4};
constexpr int first_kind = 4;
constexpr Field coding_field{4, 5}; ///< the code's number times `rates`, plus the rate
constexpr int rates = dsp::Spelling<CodeRate>::names.size();
constexpr Field frames_field{9, 6};
constexpr Field symbols_field{15, 13};
constexpr Field number_field{28, 24};
constexpr Field place_field{52, 6};

/// Who sends a header, among whom.
struct Place {
    Role role;
    int senders = 1;
    int sender = 0;
    int antennas = 2;
    bool alamouti = false;
    int users = 1;
    int relay = 0;

    bool operator==(const Place&) const = default;
};

/// A place's number is its index here, so add at the end. The field leaves room for 5 more.
const std::vector<Place>& places()
{
    static const auto all = [] {
        std::vector<Place> list;
        for (int antennas = 1; antennas <= 4; ++antennas) {
            list.push_back({.role = Role::antennas, .antennas = antennas});
        }
        list.insert(list.end(),
                    {{.role = Role::antennas, .alamouti = true}, {Role::alone}, {Role::again}});
        for (int senders = 1; senders <= 8; ++senders) {
            for (int sender = 0; sender < senders; ++sender) {
                list.push_back({Role::together, senders, sender});
            }
        }
        for (int users = 2; users <= 4; ++users) {
            for (int user = 0; user < users; ++user) {
                list.push_back({Role::antennas, 1, user, users, false, users});
            }
        }
        for (int relay = 1; relay <= max_relays; ++relay) {
            list.push_back({.role = Role::together, .relay = relay});
        }
        return list;
    }();
    return all;
}

std::uint64_t word_of(const Header& header)
{
    const Format& format = header.format;
    const auto place = std::ranges::find(places(), Place{format.role, format.senders, header.sender,
                                                         format.antennas, format.alamouti,
                                                         format.users, format.relay});
    dsp::require(place != places().end() && format.code->number, "no header can say this format");
    return kind_field.of(first_kind + 2 * static_cast<int>(format.modulation) + header.beacon) |
           coding_field.of(format.code->number.value_or(0) * rates +
                           static_cast<int>(format.code_rate)) |
           frames_field.of(format.frames - 1) | symbols_field.of(format.frame_symbols) |
           number_field.of(header.number % burst_numbers) |
           place_field.of(place - places().begin());
}

std::optional<Header> header_in(std::uint64_t word)
{
    const auto index = static_cast<std::size_t>(place_field.in(word));
    const auto code = FrameCode::all().find(
        [=](const FrameCode* each) { return each->number == coding_field.in(word) / rates; });
    if (index >= places().size() || !code) {
        return std::nullopt;
    }
    const Place& place = places()[index];
    const int kind = kind_field.in(word)-first_kind;
    Header header{static_cast<std::uint32_t>(number_field.in(word)),
                  {static_cast<dsp::Modulation>(kind / 2), frames_field.in(word) + 1,
                   symbols_field.in(word), place.role, place.senders, place.antennas,
                   place.alamouti, *code, static_cast<CodeRate>(coding_field.in(word) % rates)},
                  place.sender,
                  kind % 2 == 1};
    header.format.users = place.users;
    header.format.relay = place.relay;
    return header;
}

/// Versions 1 and 2, which recordings have.
namespace old {

constexpr Field modulation{4, 3};
constexpr Field frames{7, 6};
constexpr Field symbols{13, 13};
constexpr Field number{26, 24};
constexpr Field structure{50, 2};
constexpr Field ports{52, 3};
constexpr Field sender{55, 3};
constexpr int others = 2; ///< From this structure on, the sender's field tells which.
constexpr int beacon = 3;
constexpr int alamouti = 4; ///< among the ports

std::uint64_t word_of(const Header& header, int version)
{
    const Format& format = header.format;
    const int kind = static_cast<int>(format.structure());
    const int variant = std::max(kind - others, 0);
    return kind_field.of(version) | modulation.of(format.modulation) |
           frames.of(format.frames - 1) | symbols.of(format.frame_symbols) |
           number.of(header.number % burst_numbers) |
           structure.of(header.beacon ? beacon : kind - variant) |
           ports.of(format.alamouti ? alamouti : format.senders - 1 + (format.antennas + 2) % 4) |
           sender.of((variant + header.sender) & 7);
}

std::optional<Header> header_in(std::uint64_t word)
{
    Header header{.number = static_cast<std::uint32_t>(number.in(word)),
                  .format = {static_cast<dsp::Modulation>(modulation.in(word)),
                             frames.in(word) + 1,
                             symbols.in(word),
                             {},
                             ports.in(word) + 1},
                  .sender = sender.in(word),
                  .beacon = structure.in(word) == beacon,
                  .old_version = true};
    int kind = header.beacon ? 1 : structure.in(word);
    kind += kind == others ? std::exchange(header.sender, 0) : 0;
    if (kind == 0 && ports.in(word) <= alamouti) {
        header.format.alamouti = ports.in(word) == alamouti;
        header.format.senders = 1;
        header.format.antennas = (ports.in(word) + 1) % 4 + 1;
    }
    if (!dsp::is_enumerator<Structure>(kind) || header.sender >= header.format.senders) {
        return std::nullopt;
    }
    header.format = header.format.with(static_cast<Structure>(kind));
    return header;
}

} // namespace old

/// Of the fields' word, and then the sizes' if there are any, with the network in its top bits.
std::uint64_t check_of(std::uint64_t word, std::uint64_t sizes, std::uint16_t network)
{
    const std::uint64_t second = sizes | std::uint64_t{network} << 48;
    const auto bytes = std::bit_cast<std::array<std::uint8_t, 16>>(std::array{word, second});
    return dsp::crc32(std::span(bytes).first(second != 0 ? 16 : 8)) & 0xFFFF;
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

void encode_header(const Header& header, std::span<Complex> symbols)
{
    const Format& format = header.format;
    const bool is_long = symbols.size() == long_header_symbols;
    const std::uint64_t word =
        header.old_version ? old::word_of(header, is_long ? 2 : 1) : word_of(header);
    const std::uint64_t sizes = is_long ? std::countr_zero(static_cast<unsigned>(format.fft_size)) |
                                              format.cyclic_prefix << 4
                                        : 0;
    std::array<Bit, field_bits + size_bits + check_bits> room{};
    const auto bits = std::span(room).first(room.size() - (is_long ? 0 : size_bits));
    put(word, bits.first(field_bits));
    put(sizes, bits.subspan(field_bits, is_long ? size_bits : 0));
    put(check_of(word, sizes, format.network), bits.last(check_bits));
    dsp::scramble(bits, 0);

    std::array<Bit, 2 * long_header_symbols> coded{};
    dsp::convolutional::encode(bits, std::span(coded).first(2 * symbols.size()));
    dsp::map_symbols(dsp::Modulation::qpsk, std::span(coded).first(2 * symbols.size()), symbols);
}

std::optional<Header> decode_header(std::span<const Complex> symbols, Named<Waveform> waveform,
                                    dsp::ViterbiDecoder& decoder, std::uint16_t network)
{
    const bool is_long = symbols.size() == long_header_symbols;
    std::array<Bit, field_bits + size_bits + check_bits> room{};
    const auto bits = std::span(room).first(room.size() - (is_long ? 0 : size_bits));
    decoder.decode(dsp::as_floats(symbols), bits);
    dsp::scramble(bits, 0);
    const std::uint64_t word = get(bits.first(field_bits));
    const std::uint64_t sizes = get(bits.subspan(field_bits, is_long ? size_bits : 0));
    if (get(bits.last(check_bits)) != check_of(word, sizes, network)) {
        return std::nullopt;
    }
    const int kind = kind_field.in(word);
    auto header = kind >= first_kind          ? header_in(word)
                  : kind == (is_long ? 2 : 1) ? old::header_in(word)
                                              : std::nullopt;
    if (!header) {
        return std::nullopt;
    }
    header->format.waveform = waveform;
    header->format.fft_size = is_long ? 1 << (sizes & 15) : 0;
    header->format.cyclic_prefix = static_cast<int>(sizes >> 4);
    header->format.network = network;
    return header->format.valid() ? header : std::nullopt;
}

} // namespace gr::coop::air
