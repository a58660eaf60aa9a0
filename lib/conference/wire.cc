// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/wire.h>

#include "air/frame_code.h"
#include "air/waveform.h"
#include "conference/bytes.h"

#include <libdeflate.h>

#include <algorithm>
#include <cmath>

namespace gr::coop::conference {
namespace {

/// In the byte of the kind.
constexpr std::uint8_t unnumbered = 0x80;
constexpr std::size_t predicted = 64;

std::uint32_t check_of(std::span<const std::uint8_t> bytes)
{
    return libdeflate_crc32(0, bytes.data(), bytes.size());
}

template <class Io>
void gains(Io& io, std::size_t antennas, dsp::ChannelRow& channel)
{
    for (auto& gain : std::span(channel).first(std::min(antennas, channel.size()))) {
        io(gain);
    }
}

std::uint32_t to_number(auto field) { return static_cast<std::uint32_t>(field); }

template <class Entry>
std::uint32_t to_number(air::Named<Entry> entry)
{
    return name_check(entry->name);
}

/// Returns whether the field can hold the number.
template <class Field>
bool from_number(std::uint32_t number, Field& field)
{
    field = static_cast<Field>(number);
    return to_number(field) == number;
}

template <class Entry>
bool from_number(std::uint32_t number, air::Named<Entry>& entry)
{
    const auto name =
        Entry::all().find([=](const Entry* each) { return name_check(each->name) == number; });
    entry = name ? air::Named<Entry>(*name) : entry;
    return name.has_value();
}

/// Sends or reads these fields as Sparse numbers.
template <class Io, class... Fields>
void sparse(Io& io, const std::array<std::uint32_t, sizeof...(Fields)>& usual, Fields&... fields)
{
    const std::array before{to_number(fields)...};
    std::array values = before;
    io(Sparse<sizeof...(Fields)>{values, usual});
    std::size_t n = 0;
    const auto take = [&](auto& field) {
        io.require(values.at(n) == before.at(n) || from_number(values.at(n), field));
        ++n;
    };
    (take(fields), ...);
}

/// Calls work() with a format's fields, in the order of the wire.
auto with_fields(auto& format, auto work)
{
    return work(format.modulation, format.frames, format.frame_symbols, format.antennas,
                format.waveform, format.fft_size, format.cyclic_prefix, format.code,
                format.code_rate, format.role, format.senders, format.alamouti, format.detail,
                format.network, format.users, format.relay);
}

// Each body lists its fields once, for both Writer and Reader.

template <class Io>
void fields(Io& io, air::Format& format)
{
    static const air::Format defaults;
    static const auto usual =
        with_fields(defaults, [](const auto&... all) { return std::array{to_number(all)...}; });
    with_fields(format, [&io](auto&... all) { sparse(io, usual, all...); });
}

template <class Io>
void fields(Io& io, Forward& body)
{
    static const std::array usual{name_check("tsvq"), 0U, 1U, 0U, 0U, 0U, 0U, 0U, 0U, 0U};
    fields(io, body.format);
    std::size_t tiles = body.tiles.size();
    std::size_t pilots = body.pilots.size();
    sparse(io, usual, body.quantizer, body.bits, body.middle_bits, body.split, tiles, pilots,
           body.packing.indices, body.packing.index_bits, body.packing.sides,
           body.packing.side_bits);
    io(Counted{body.tiles, tiles}, Counted{body.pilots, pilots});
    if (body.tiles.empty()) {
        gains(io, body.format.antennas, body.channel);
        io(body.noise_variance);
    }
    io(body.compression_noise, body.payload);
}

template <class Io>
void fields(Io& io, Estimate& body)
{
    std::size_t tiles = body.tiles.size();
    sparse(io, {2U, 0U}, body.antennas, tiles);
    io(Counted{body.tiles, tiles});
    if (body.tiles.empty()) {
        gains(io, body.antennas, body.channel);
        io(body.noise_variance);
    }
}

template <class Io>
void fields(Io& io, Correlations& body)
{
    io(body.short_lag, body.long_lag, body.cfo);
}

template <class Io>
void fields(Io& io, Silence& body)
{
    io(body.topic);
}

template <class Io>
void fields(Io& io, Probe& body)
{
    io(body.session, body.messages);
    for (Stamp* stamp : {&body.echo, &body.echo_received, &body.sent}) {
        io(stamp->clock, stamp->seconds);
    }
}

template <class Io>
void fields(Io& io, Payload& body)
{
    fields(io, body.format);
    io(body.sender, body.bits);
}

template <class Io>
void fields(Io& io, Feedback& body)
{
    io(body.sender, body.offset);
}

template <class Io>
void fields(Io& io, Packet& body)
{
    io(body.bytes);
}

template <class Io>
void fields(Io& io, Timing& body)
{
    io(body.sender, body.late, body.variance);
}

template <class Io>
void fields(Io& io, Description& body)
{
    io(body.text);
}

template <class Io>
void fields(Io& io, Report& body)
{
    io(body.file, body.good_frames, body.chances, body.subject, body.user);
}

template <class Io>
void fields(Io& io, Reply& body)
{
    io(body.bytes);
}

template <class Io>
void fields(Io& io, Copy& body)
{
    fields(io, body.format);
    io(body.llrs);
}

bool modest(std::complex<float> value) { return std::norm(value) < 1e28F; }

bool in_range(const Estimate& body)
{
    return body.antennas >= 1 && body.antennas <= body.channel.size() &&
           std::ranges::all_of(body.channel, modest) &&
           (body.noise_variance >= 1e-30F || !body.tiles.empty()) && body.noise_variance < 1e28F;
}

bool in_range(const Forward& body)
{
    const std::size_t bits = body.quantizer == 0 ? 64 : body.bits;
    const bool decoded = body.quantizer == name_check(decoded_name);
    const dsp::Packing& packing = body.packing;
    return body.format.valid() && std::max(packing.index_bits, packing.side_bits) <= 16 &&
           body.payload.size() ==
               (decoded ? packed_size(body.format.frames * body.format.information_bits(), 1)
                : packing.indices > 0 ? packed_size(packing.indices, packing.index_bits) +
                                            packed_size(packing.sides, packing.side_bits)
                                      : packed_size(body.symbols(), bits)) &&
           in_range(Estimate{static_cast<std::uint8_t>(body.format.antennas), body.channel,
                             body.noise_variance, body.tiles}) &&
           body.bits <= (packing.indices > 0 ? 32 : 16) && body.compression_noise >= 0 &&
           body.compression_noise < 1e28F;
}

bool in_range(const Correlations& body)
{
    return modest(body.short_lag) && modest(body.long_lag) && std::abs(body.cfo) <= 1;
}

bool in_range(const Packet& /*body*/) { return true; }

bool in_range(const Reply& /*body*/) { return true; }
bool in_range(const Report& body) { return body.file <= FileState::complete; }
bool in_range(const Copy& body) { return body.format.valid() && !body.llrs.empty(); }
bool in_range(const Payload& body)
{
    return body.format.valid() && body.sender < body.format.senders;
}
bool in_range(const Feedback& body) { return std::abs(body.offset) <= 1; }
bool in_range(const Description& body) { return body.text.size() <= max_description_bytes; }

bool in_range(const Timing& body)
{
    return std::abs(body.late) <= 1e4F && body.variance >= 0 && body.variance <= 1e8F;
}

bool in_range(const Silence& body)
{
    return static_cast<std::size_t>(body.topic) + 2 < std::variant_size_v<decltype(Message::body)>;
}

bool in_range(const Probe& body)
{
    return std::ranges::all_of(
        std::array{body.echo, body.echo_received, body.sent}, [](const Stamp& stamp) {
            return stamp.clock <= Clock::radio && std::abs(stamp.seconds) < 1e12;
        });
}

/// A body's kind is its place in the variant.
template <std::size_t Kind = 0>
bool read_body(std::size_t kind, Reader& reader, Message& message)
{
    if constexpr (Kind == std::variant_size_v<decltype(message.body)>) {
        return false;
    } else if (kind != Kind) {
        return read_body<Kind + 1>(kind, reader, message);
    } else {
        auto& body = message.body.emplace<Kind>();
        fields(reader, body);
        return !reader.failed && reader.rest.empty() && in_range(body);
    }
}

} // namespace

std::uint32_t name_check(std::string_view name)
{
    return libdeflate_crc32(0, name.data(), name.size());
}

std::uint32_t to_ticks(double time)
{
    const double ticks = std::fmod(std::floor(time / tick_symbols), 0x1p24);
    return std::isfinite(ticks) ? static_cast<std::uint32_t>(ticks + 0x1p24) & 0xFFFFFF : 0;
}

std::optional<Topic> topic_of(const Message& message)
{
    if (const auto* silence = std::get_if<Silence>(&message.body)) {
        return silence->topic;
    }
    if (std::holds_alternative<Probe>(message.body)) {
        return std::nullopt;
    }
    return static_cast<Topic>(message.body.index() - 2);
}

void encode(Message message, std::vector<std::uint8_t>& bytes)
{
    bytes.clear();
    Writer writer{bytes};
    const std::size_t kind = message.body.index() | (message.numbered ? 0 : unnumbered) |
                             (message.predicted ? predicted : 0);
    writer(wire_version, static_cast<std::uint8_t>(kind), message.node, Short{message.burst},
           Short{message.ticks});
    std::visit([&writer](auto& body) { fields(writer, body); }, message.body);
    writer(check_of(bytes));
}

std::optional<Message> decode(std::span<const std::uint8_t> bytes)
{
    if (bytes.size() < 4 || bytes.size() > max_message_bytes) {
        return std::nullopt;
    }
    Reader reader{bytes.first(bytes.size() - 4)};
    std::uint32_t check = 0;
    Reader{bytes.last(4)}(check);
    if (check != check_of(reader.rest)) {
        return std::nullopt;
    }
    Message message;
    std::uint8_t version = 0;
    std::uint8_t kind = 0;
    reader(version, kind, message.node, Short{message.burst}, Short{message.ticks});
    message.numbered = kind < unnumbered;
    message.predicted = (kind & predicted) != 0;
    if (version != wire_version || !read_body(kind % predicted, reader, message)) {
        return std::nullopt;
    }
    return message;
}

} // namespace gr::coop::conference
