// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/packed_tag.h"

#include "air/frame_code.h"
#include "air/tiling.h"

#include <algorithm>
#include <typeinfo>

namespace gr::coop {
namespace {

pmt::pmt_t to_value(bool value) { return pmt::from_bool(value); }
pmt::pmt_t to_value(std::integral auto value) { return pmt::from_long(static_cast<long>(value)); }
pmt::pmt_t to_value(std::floating_point auto value) { return pmt::from_double(value); }
pmt::pmt_t to_value(const dsp::ChannelRow& row)
{
    const std::size_t count = row[3] != dsp::Complex{} ? 4 : row[2] != dsp::Complex{} ? 3 : 2;
    return pmt::init_c32vector(count, row.data());
}

template <class Entry>
pmt::pmt_t to_value(air::Named<Entry> entry)
{
    return pmt::intern(entry->name);
}

pmt::pmt_t to_value(const std::vector<dsp::Complex>& values)
{
    return pmt::init_c32vector(values.size(), values);
}

/// The gain and the offset of each sender that was heard.
pmt::pmt_t to_value(const std::array<dsp::Path, dsp::max_senders>& paths)
{
    std::vector<std::complex<double>> values;
    for (const dsp::Path& path : paths) {
        values.insert(values.end(), {path.gain, path.offset});
    }
    while (values.size() > 2 && values.back() == 0.0 && values[values.size() - 2] == 0.0) {
        values.resize(values.size() - 2);
    }
    return pmt::init_c64vector(values.size(), values);
}

/// For each sender up to the last that was heard: how late it was, the variance, and 1 for a probe.
pmt::pmt_t to_value(const air::Arrivals& arrivals)
{
    std::vector<float> values;
    for (const air::Arrival& arrival : arrivals) {
        values.insert(values.end(), {arrival.late, arrival.variance, arrival.probe ? 1.0F : 0.0F});
    }
    while (values.size() > 3 && values[values.size() - 2] == 0) {
        values.resize(values.size() - 3);
    }
    return pmt::init_f32vector(values.size(), values);
}

const pmt::pmt_t& tile_key(std::size_t n)
{
    static const std::array keys{pmt::intern("symbols"), pmt::intern("channel"),
                                 pmt::intern("noise_variance")};
    return keys.at(n);
}

/// A burst may have thousands, so each of their fields is one vector.
pmt::pmt_t to_value(const std::vector<dsp::Tile>& tiles)
{
    std::size_t antennas = 2;
    for (const dsp::Tile& tile : tiles) {
        while (antennas < tile.channel.size() &&
               std::ranges::any_of(
                   std::span(tile.channel).subspan(antennas),
                   [](dsp::Complex gain) { return gain != dsp::Complex{}; })) {
            ++antennas;
        }
    }
    std::vector<std::int32_t> symbols;
    std::vector<dsp::Complex> gains;
    std::vector<float> noise;
    for (const dsp::Tile& tile : tiles) {
        symbols.push_back(static_cast<std::int32_t>(tile.symbols));
        gains.insert(gains.end(), tile.channel.begin(), tile.channel.begin() + antennas);
        noise.push_back(tile.noise_variance);
    }
    pmt::pmt_t value = pmt::make_dict();
    value = pmt::dict_add(value, tile_key(0), pmt::init_s32vector(symbols.size(), symbols));
    value = pmt::dict_add(value, tile_key(1), pmt::init_c32vector(gains.size(), gains));
    return pmt::dict_add(value, tile_key(2), pmt::init_f32vector(noise.size(), noise));
}

std::vector<dsp::Tile> tiles_from(const pmt::pmt_t& value)
{
    const auto field = [&value](std::size_t n) {
        return pmt::is_dict(value) ? pmt::dict_ref(value, tile_key(n), pmt::PMT_F) : pmt::PMT_F;
    };
    dsp::require(pmt::is_s32vector(field(0)) && pmt::is_c32vector(field(1)) &&
                     pmt::is_f32vector(field(2)),
                 "a burst tag's tiles need the vectors symbols (int32), channel (complex64) and "
                 "noise_variance (float32)");
    const auto symbols = pmt::s32vector_elements(field(0));
    const auto gains = pmt::c32vector_elements(field(1));
    const auto noise = pmt::f32vector_elements(field(2));
    dsp::require_range("the number of tiles", static_cast<double>(symbols.size()), 1,
                       dsp::max_tiles);
    const std::size_t antennas = gains.size() / symbols.size();
    dsp::require_range("the gains of a tile", static_cast<double>(antennas), 1, dsp::max_antennas);
    dsp::require_size("the tiles' gains", gains.size(), antennas * symbols.size());
    dsp::require_size("the tiles' noise variances", noise.size(), symbols.size());
    std::vector<dsp::Tile> tiles;
    for (std::size_t n = 0; n < symbols.size(); ++n) {
        dsp::require_range("a tile's symbols", symbols[n], 0, air::max_data_symbols);
        tiles.push_back({static_cast<std::uint32_t>(symbols[n]), {}, noise[n]});
        std::copy_n(&gains[n * antennas], antennas, tiles.back().channel.begin());
    }
    return tiles;
}

template <class Enum>
    requires std::is_enum_v<Enum>
pmt::pmt_t to_value(Enum value)
{
    static const auto symbols = [] {
        std::vector<pmt::pmt_t> all;
        all.reserve(dsp::Spelling<Enum>::names.size());
        for (const char* name : dsp::Spelling<Enum>::names) {
            all.push_back(pmt::intern(name));
        }
        return all;
    }();
    return symbols.at(static_cast<std::size_t>(value));
}

template <class T>
void from_value(const pmt::pmt_t& value, T& field)
{
    if constexpr (std::is_same_v<T, bool>) {
        field = pmt::to_bool(value);
    } else if constexpr (std::is_integral_v<T>) {
        field = static_cast<T>(pmt::to_long(value));
    } else if constexpr (std::is_floating_point_v<T>) {
        field = static_cast<T>(pmt::to_double(value));
    } else if constexpr (std::is_enum_v<T>) {
        field = dsp::parse<T>(pmt::symbol_to_string(value));
    } else if constexpr (std::is_same_v<T, decltype(air::BurstInfo::paths)>) {
        std::size_t size = 0;
        const std::complex<double>* values = pmt::c64vector_elements(value, size);
        for (std::size_t s = 0; s < std::min(size / 2, field.size()); ++s) {
            field[s] = {dsp::Complex(values[2 * s]), values[2 * s + 1].real()};
        }
    } else if constexpr (std::is_same_v<T, std::vector<dsp::Tile>>) {
        field = tiles_from(value);
    } else if constexpr (std::is_same_v<T, std::vector<dsp::Complex>>) {
        field = pmt::c32vector_elements(value);
    } else if constexpr (requires { field->name; }) {
        field = pmt::symbol_to_string(value);
    } else if constexpr (std::is_same_v<T, air::Arrivals>) {
        std::size_t size = 0;
        const float* values = pmt::f32vector_elements(value, size);
        for (std::size_t s = 0; s < std::min(size / 3, field.size()); ++s) {
            field[s] = {values[3 * s], values[3 * s + 1], values[3 * s + 2] != 0};
        }
    } else {
        std::size_t size = 0;
        const dsp::Complex* gains = pmt::c32vector_elements(value, size);
        dsp::require_range("the gains in a burst tag's channel", static_cast<double>(size), 1,
                           dsp::max_antennas);
        std::copy_n(gains, size, field.begin());
    }
}

/// Calls visit(key, field, whether the tag needs it) for each entry of the dictionary. The
/// reader has the role, code and waveform of `implied` without being told.
template <class Tag, class Visit>
void for_each_entry(Tag& tag, const air::Format& implied, Visit visit)
{
    auto& info = tag.info;
    const bool present = !info.absent;
    const bool estimated = present && info.noise_variance > 0;
    const bool single_antennas = present && info.header.format.role != air::Role::antennas;
    const bool with_paths = single_antennas && dsp::power_gain(info.paths) > 0;
    const bool sized = (info.header.format.fft_size | info.header.format.cyclic_prefix) != 0;
    const bool timed = std::ranges::any_of(info.arrivals, &air::Arrival::heard);
    // Each call passes a lambda of a type of its own, and so has a key of its own.
    const auto entry = [&visit](auto name, auto& field, bool needed) {
        static const pmt::pmt_t key = pmt::intern(name());
        visit(key, field, needed);
    };
    entry([] { return "modulation"; }, info.header.format.modulation, present);
    entry([] { return "frames"; }, info.header.format.frames, present);
    entry([] { return "frame_symbols"; }, info.header.format.frame_symbols, present);
    entry([] { return "role"; }, info.header.format.role, info.header.format.role != implied.role);
    entry([] { return "code"; }, info.header.format.code, info.header.format.code != implied.code);
    entry([] { return "code_rate"; }, info.header.format.code_rate,
          info.header.format.code_rate != implied.code_rate);
    entry([] { return "waveform"; }, info.header.format.waveform,
          info.header.format.waveform != implied.waveform);
    entry([] { return "detail"; }, info.header.format.detail, info.header.format.detail != 0);
    entry([] { return "network"; }, info.header.format.network, info.header.format.network != 0);
    entry([] { return "numbered"; }, info.header.numbered, !info.header.numbered);
    entry([] { return "old_version"; }, info.header.old_version, info.header.old_version);
    entry([] { return "senders"; }, info.header.format.senders, single_antennas);
    entry([] { return "sender"; }, info.header.sender,
          single_antennas || info.header.format.users > 1);
    entry([] { return "users"; }, info.header.format.users, info.header.format.users != 1);
    entry([] { return "relay"; }, info.header.format.relay, info.header.format.relay != 0);
    entry([] { return "antennas"; }, info.header.format.antennas, info.header.format.antennas != 2);
    entry([] { return "alamouti"; }, info.header.format.alamouti, info.header.format.alamouti);
    entry([] { return "fft_size"; }, info.header.format.fft_size, sized);
    entry([] { return "cyclic_prefix"; }, info.header.format.cyclic_prefix, sized);
    entry([] { return "length"; }, tag.length, true);
    entry([] { return "absent"; }, info.absent, info.absent);
    entry([] { return "settled"; }, info.settled, info.settled);
    entry([] { return "time"; }, info.time, true);
    entry([] { return "number"; }, info.header.number, present || timed);
    entry([] { return "predicted"; }, info.predicted, info.predicted);
    entry([] { return "cfo"; }, info.cfo,
          estimated || (present && info.header.format.waveform->needs_one_carrier));
    entry([] { return "beacon"; }, info.header.beacon, info.header.beacon);
    entry([] { return "skew"; }, info.skew, info.skew != 0);
    entry([] { return "first_sample"; }, info.first_sample, info.first_sample != 0);
    entry([] { return "channel"; }, info.channel, estimated && !with_paths);
    entry([] { return "paths"; }, info.paths, with_paths);
    entry([] { return "misalignment"; }, info.misalignment, info.misalignment != 0);
    entry([] { return "noise_variance"; }, info.noise_variance, estimated);
    entry([] { return "level"; }, info.level, info.level != 0);
    entry([] { return "arrivals"; }, info.arrivals, timed);
    entry([] { return "flush"; }, info.flush, info.flush);
    entry([] { return "hurried"; }, info.hurried, info.hurried);
    entry([] { return "rewound"; }, info.rewound, info.rewound != 0);
    entry([] { return "tiles"; }, info.tiles, present && !info.tiles.empty());
    entry([] { return "pilots"; }, info.pilots, present && !info.pilots.empty());
}

const pmt::pmt_t& structure_key()
{
    static const pmt::pmt_t key = pmt::intern("structure");
    return key;
}

struct Packed final : pmt::pmt_base {
    BurstTag tag;
};

BurstTag from_dictionary(const pmt::pmt_t& dictionary)
{
    dsp::require(pmt::is_dict(dictionary), "a burst tag's value must be a dictionary");
    BurstTag tag;
    // As for a framer, these two choose role, code and waveform. Other entries may then differ.
    static const pmt::pmt_t size_key = pmt::intern("fft_size");
    air::Format& format = tag.info.header.format;
    air::Structure structure{};
    from_value(pmt::dict_ref(dictionary, structure_key(), to_value(structure)), structure);
    from_value(pmt::dict_ref(dictionary, size_key, to_value(0)), format.fft_size);
    format = format.with(structure);

    std::vector<pmt::pmt_t> notes;
    for (pmt::pmt_t rest = dictionary; !pmt::is_null(rest); rest = pmt::cdr(rest)) {
        const pmt::pmt_t item = pmt::car(rest);
        const pmt::pmt_t name = pmt::car(item);
        bool known = name == structure_key();
        for_each_entry(tag, format, [&](const pmt::pmt_t& key, auto& field, bool /*needed*/) {
            if (key == name) {
                from_value(pmt::cdr(item), field);
                known = true;
            }
        });
        if (!known) {
            notes.push_back(item);
        }
    }
    for (; !notes.empty(); notes.pop_back()) {
        tag.notes = pmt::dcons(notes.back(), tag.notes ? tag.notes : pmt::make_dict());
    }
    if (!tag.info.tiles.empty()) {
        air::summarize_tiles(tag.info);
    }
    return tag;
}

} // namespace

const pmt::pmt_t& burst_key()
{
    static const pmt::pmt_t key = pmt::intern("burst");
    return key;
}

const pmt::pmt_t& flush_key()
{
    static const pmt::pmt_t key = pmt::intern("flush");
    return key;
}

const pmt::pmt_t& pass_key()
{
    static const pmt::pmt_t key = pmt::intern("pass");
    return key;
}

const pmt::pmt_t& segment_key()
{
    static const pmt::pmt_t key = pmt::intern("segment_bytes");
    return key;
}

pmt::pmt_t to_pmt(const BurstTag& tag)
{
    pmt::pmt_t dictionary = tag.notes ? tag.notes : pmt::make_dict();
    const auto add = [&](const pmt::pmt_t& key, const auto& field, bool needed) {
        if (needed) {
            dictionary = pmt::dcons(pmt::cons(key, to_value(field)), dictionary);
        }
    };
    const air::Format& format = tag.info.header.format;
    const air::Structure structure = format.structure();
    add(structure_key(), structure, structure != air::Structure::mimo);
    for_each_entry(tag, format.with(structure), add);
    return dictionary;
}

pmt::pmt_t to_packed_pmt(BurstTag tag)
{
    // It holds what the dictionary would, so that no block can tell the two apart.
    auto packed = std::make_shared<Packed>();
    for_each_entry(tag, {}, [&](const pmt::pmt_t& /*key*/, auto& field, bool needed) {
        const auto offset =
            reinterpret_cast<const char*>(&field) - reinterpret_cast<const char*>(&tag);
        if (needed) {
            using Field = std::remove_cvref_t<decltype(field)>;
            *reinterpret_cast<Field*>(reinterpret_cast<char*>(&packed->tag) + offset) =
                std::move(field);
        }
    });
    packed->tag.notes = tag.notes;
    return packed;
}

bool is_packed(const pmt::pmt_t& value)
{
    const pmt::pmt_base& held = *value;
    return typeid(held) == typeid(Packed);
}

BurstTag burst_tag_from(const pmt::pmt_t& value)
{
    BurstTag tag =
        is_packed(value) ? static_cast<const Packed&>(*value).tag : from_dictionary(value);
    dsp::require_range("a burst tag's length", static_cast<double>(tag.length), 1, 1 << 24);
    if (!tag.info.absent) {
        tag.info.header.format.check();
        dsp::require_range("a burst tag's sender", tag.info.header.sender, 0,
                           tag.info.header.format.radios() - 1);
    }
    return tag;
}

} // namespace gr::coop
