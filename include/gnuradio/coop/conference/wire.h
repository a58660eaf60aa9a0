// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The messages between nodes. docs/appendix/formats.md gives their bytes.

#include <gnuradio/coop/air/burst.h>

#include <array>
#include <complex>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <variant>
#include <vector>

namespace gr::coop::conference {

/// Nodes talk only to nodes of their own version.
inline constexpr std::uint8_t wire_version = 3;

/// The largest burst of 2^17 symbols, unquantised at 8 bytes each, and 1 MiB for side information.
inline constexpr std::size_t max_message_bytes = (8 << 17) + (1 << 20);

/// What stands in a message for the name of a quantiser, a waveform or a code: its CRC-32.
std::uint32_t name_check(std::string_view name);

/// About the bytes of a message of the next kind, but for its payload and its tiles.
constexpr std::size_t forward_overhead(std::size_t antennas) { return 30 + 8 * antennas; }

/// In place of a quantiser's name: the payload is the burst's information bits.
inline constexpr std::string_view decoded_name = "decoded";

/// What a relay heard of one burst, and all that the destination needs to use it.
struct Forward {
    air::Format format;
    std::uint32_t quantizer = 0; ///< its name's check; 0 if the payload is float samples
    std::uint8_t bits = 0;       ///< as dsp::QuantizerOptions has them
    std::uint8_t middle_bits = 1;
    std::uint8_t split = 0;
    dsp::ChannelRow channel{};
    float noise_variance = 0;
    float compression_noise = 0; ///< or the period of modulo cells
    /// The code of the channel's tiles. It takes the place of `channel` and `noise_variance`.
    std::span<const std::uint8_t> tiles;
    std::span<const std::uint8_t> pilots; ///< the bytes of air::BurstInfo::pilots
    std::span<const std::uint8_t> payload;
    dsp::Packing packing{}; ///< of a quantiser that takes blocks

    std::size_t symbols() const { return format.data_symbols(); }
};

/// A node's lag correlation J of one burst's pilots at the short and the long lag, and its own
/// estimate of the carrier offset from them, in cycles per symbol.
struct Correlations {
    std::complex<float> short_lag;
    std::complex<float> long_lag;
    float cfo = 0;
};

/// The information bits of a group's burst, for the follower that is `sender` in its code.
struct Payload {
    air::Format format;
    std::uint8_t sender = 0;
    std::span<const std::uint8_t> bits;
};

/// The carrier offset that a receiver saw on one sender's part of a burst.
struct Feedback {
    std::uint8_t sender = 0;
    float offset = 0;
};

/// A frame of a protocol above the link, such as a MAC.
struct Packet {
    std::span<const std::uint8_t> bytes;
};

/// The destination's channel in one burst, for relays that quantise with it in mind.
struct Estimate {
    std::uint8_t antennas = 2;
    dsp::ChannelRow channel{};
    float noise_variance = 0;
    std::span<const std::uint8_t> tiles; ///< as in Forward
};

/// When a receiver heard one sender's part of a burst, against the leader's or the source's.
struct Timing {
    std::uint8_t sender = 0;
    float late = 0;     ///< in symbols
    float variance = 0; ///< of `late`; 0 if the receiver heard this sender and not the leader
};

/// How a node is set up, as text, so that its peers can name what differs from their own settings.
struct Description {
    std::span<const std::uint8_t> text;
};

/// Our own limit, far above what a node's settings take.
inline constexpr std::size_t max_description_bytes = 4096;

/// What the destination has of a file.
enum class FileState : std::uint8_t { unknown, unwanted, incomplete, complete };

/// The formats among which a source with rate control chooses: six modulations in Alamouti's code,
/// and five with two streams, at each of five code rates.
inline constexpr std::size_t rate_modes = 55;

/// The destination's word to the source: on one burst, or else on its file.
struct Report {
    FileState file = FileState::unknown; ///< unknown in a report on a burst
    std::uint64_t good_frames = 0;       ///< a bit for each frame that passed its check
    /// For each format, the share of frames that is expected to pass, in 255ths.
    std::array<std::uint8_t, rate_modes> chances{};
    /// What it is about: the CRC-32 of the burst's good frames, or the file's transfer. A source
    /// may reach a destination that hears another source.
    std::uint32_t subject = 0;
    std::uint8_t user = 0; ///< whom it is for
};

/// An IP packet on its way back from the destination to the source.
struct Reply {
    std::span<const std::uint8_t> bytes;
};

/// What a partner detected of a group's burst of one BPSK frame.
struct Copy {
    air::Format format;
    std::span<const std::uint8_t> llrs; ///< log-likelihood ratios, packed as a MAC frame has them
};

/// A stream of messages of one kind. Its kind is its value plus 2.
enum class Topic : std::uint8_t {
    forward,
    correlations,
    payload,
    feedback,
    packet,
    estimate,
    timing,
    description,
    report,
    reply,
    copy
};

/// The sender has nothing more on this topic up to the message's time.
struct Silence {
    Topic topic{};
};

enum class Clock : std::uint8_t { none, host, radio };

struct Stamp {
    Clock clock = Clock::none;
    double seconds = 0;
};

/// A sign of life, and one leg of the two-way timestamp exchange.
struct Probe {
    std::uint32_t session = 0;  ///< drawn when the sender starts
    std::uint32_t messages = 0; ///< of other kinds, that it sent this peer since its last probe
    Stamp echo;                 ///< `sent` of the last probe that came from this peer
    Stamp echo_received;
    Stamp sent;
};

/// The unit of time in messages, in symbols. It is our own choice: much shorter than a burst, and
/// yet 24 bits of it last over four minutes at a million symbols a second.
inline constexpr double tick_symbols = 16;

/// A time in symbols, as messages carry it: in ticks, modulo 2^24.
std::uint32_t to_ticks(double time);

struct Message {
    std::uint8_t node = 0;   ///< of the sender
    std::uint32_t burst = 0; ///< 24 bits
    std::uint32_t ticks = 0; ///< when that burst began, by the sender's clock
    std::variant<Silence, Probe, Forward, Correlations, Payload, Feedback, Packet, Estimate, Timing,
                 Description, Report, Reply, Copy>
        body;
    bool numbered = true;   ///< as air::Header has it
    bool predicted = false; ///< as air::BurstInfo has it
};

/// The message with this body about a burst that `node` has heard.
inline Message about(const air::BurstInfo& burst, std::uint8_t node,
                     const decltype(Message::body)& body)
{
    return {node, burst.header.number,   to_ticks(burst.time),
            body, burst.header.numbered, burst.predicted};
}

/// Nothing for a probe.
std::optional<Topic> topic_of(const Message& message);

/// Replaces the contents of `bytes`.
void encode(Message message, std::vector<std::uint8_t>& bytes);

/// Nothing unless version, length and CRC are right and every number is finite and in range.
/// A payload points into `bytes`.
std::optional<Message> decode(std::span<const std::uint8_t> bytes);

constexpr std::size_t packed_size(std::size_t count, std::size_t bits)
{
    return (count * bits + 7) / 8;
}

/// `bits` bits of each index, lowest bit first, with nothing between them.
void pack_indices(std::span<const std::uint16_t> indices, unsigned bits,
                  std::vector<std::uint8_t>& bytes);

void unpack_indices(std::span<const std::uint8_t> bytes, unsigned bits,
                    std::span<std::uint16_t> indices);

} // namespace gr::coop::conference
