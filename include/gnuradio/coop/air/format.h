// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/modem/constellation.h>

namespace gr::coop::air {

class Waveform;  ///< how symbols become samples: lib/air/waveform.h
class FrameCode; ///< how a frame's bits are protected: lib/air/frame_code.h

/// A registered waveform or frame code. It is made from a name, and is as cheap as a pointer.
template <class Entry>
class Named
{
public:
    /// The single carrier, or the convolutional code.
    Named();
    /// Throws, with the choices, if nothing has that name.
    Named(const std::string& name);
    Named(const char* name) : Named(std::string(name)) {}

    const Entry* operator->() const { return entry_; }
    bool operator==(const Named&) const = default;

private:
    const Entry* entry_;
};

/// Information bits for each coded bit, but for a code's tail and checks.
enum class CodeRate : std::uint8_t { third, half, two_thirds, three_quarters, five_sixths };

/// A rate is so many twelfths.
inline std::size_t twelfths(CodeRate rate)
{
    return std::array<std::size_t, 5>{4, 6, 8, 9, 10}.at(static_cast<std::size_t>(rate));
}

/// Who sends a burst.
enum class Role : std::uint8_t {
    antennas, ///< The antennas of one radio, or several users, each send a stream.
    together, ///< Radios with an oscillator each send one stream, as in a block code.
    alone,    ///< One antenna sends one stream.
    again     ///< An earlier burst is sent a second time.
};

/// The users' names for the codes and roles that our schemes have.
enum class Structure : std::uint8_t { mimo, group, single, relayed, listen, cooperate };

/// A frame has a bit in a 64-bit word.
inline constexpr int max_frames = 64;
inline constexpr int max_relays = 7;
/// Our own limit, which bounds the memory that one burst takes.
inline constexpr int max_data_symbols = 1 << 17;

/// What a burst carries: `frames` codewords, each of which fills `frame_symbols` symbol periods.
struct Format {
    dsp::Modulation modulation = dsp::Modulation::qpsk;
    /// Eight frames keep preamble, header and pilots under 15% of the burst.
    int frames = 8;
    /// The default is the length of a fading block in Jiang et al., section V.
    int frame_symbols = 196;
    Role role{};
    int senders = 1;  ///< of a group
    int antennas = 2; ///< of a source that sends a stream from each
    /// A source's two antennas send one stream in Alamouti's code, and not a stream each.
    bool alamouti = false;

    Named<FrameCode> code;
    CodeRate code_rate = CodeRate::half;

    Named<Waveform> waveform;
    /// In samples, of a waveform that has them. Times still count symbols, of two samples.
    int fft_size = 0;
    int cyclic_prefix = 0;
    /// Whatever else a waveform must know of a burst. Only that waveform reads it.
    std::uint32_t detail = 0;

    /// It is mixed into the checks of the header and the frames, which other networks so fail.
    std::uint16_t network = 0;

    /// With more than one, each of the `antennas` is a radio of its own, and has its own frames.
    int users = 1;

    /// From 1, if a relay sends it in a slot of its own. The relay is then a group of one.
    int relay = 0;

    bool operator==(const Format&) const = default;

    /// The same burst in another role.
    Format with(Role other) const;
    /// With the role, code and rate of `structure`, and the waveform that goes with that and with
    /// `fft_size`.
    Format with(Structure structure) const;
    /// The structure that has this role, and this code if any does.
    Structure structure() const;

    /// Of the source or of all users, or of each radio in a group.
    std::size_t sending_antennas() const { return role == Role::antennas ? antennas : 1; }
    std::size_t streams() const { return alamouti ? 1 : sending_antennas(); }
    /// That send together, each with an oscillator and a preamble of its own.
    int radios() const { return senders * users; }
    /// The frames of all users. Those of one user follow one another.
    std::size_t codewords() const { return static_cast<std::size_t>(frames) * users; }

    /// Throws, naming the field, unless the waveform and the code can have such a burst.
    void check() const;
    bool valid() const;

    std::size_t data_symbols() const;

    // Of one frame:
    std::size_t coded_bits() const;
    std::size_t information_bits() const;
    std::size_t payload_bytes() const;
};

/// Returns a network's identity, or throws unless it is from 0 to 65,535.
inline std::uint16_t checked_network(int id)
{
    dsp::require_range("network_id", id, 0, 0xFFFF);
    return static_cast<std::uint16_t>(id);
}

/// Whether its senders keep to the slots of a leader, the first of them.
inline bool has_slots(const Format& format)
{
    return format.role == Role::together || format.users > 1;
}

/// From the start of a burst to the end of its data, in symbols.
std::size_t burst_symbols(const Format& format);

} // namespace gr::coop::air

template <>
struct gr::coop::dsp::Spelling<gr::coop::air::CodeRate> {
    static constexpr auto what = "code_rate";
    static constexpr std::array names{"1/3", "1/2", "2/3", "3/4", "5/6"};
};

template <>
struct gr::coop::dsp::Spelling<gr::coop::air::Role> {
    static constexpr auto what = "role";
    static constexpr std::array names{"antennas", "together", "alone", "again"};
};

template <>
struct gr::coop::dsp::Spelling<gr::coop::air::Structure> {
    static constexpr auto what = "structure";
    static constexpr std::array names{"mimo", "group", "single", "relayed", "listen", "cooperate"};
};
