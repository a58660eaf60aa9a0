// SPDX-License-Identifier: GPL-3.0-or-later
// The input is Wi-Fi's signal fields, which get good checks, and then the bytes of a packet.
#include "air/wifi/fields.h"
#include "air/wifi/frames.h"

#include <algorithm>
#include <cstring>

using namespace gr::coop;
using namespace air::wifi;

namespace {

template <class Signal>
Signal bits_of(std::uint64_t word)
{
    Signal bits{};
    for (std::size_t n = 0; n < bits.size(); ++n) {
        bits[n] = word >> n & 1;
    }
    return bits;
}

void check(const Packet& packet)
{
    const air::Format format = packet.format();
    dsp::require(format.valid() && Packet::of(format) == packet, "a packet must have its format");
    dsp::require(packet.samples() < 1 << 21, "a packet must end");
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    std::uint64_t word = 0;
    if (size < sizeof word) {
        return 0;
    }
    std::memcpy(&word, data, sizeof word);
    if (const auto packet = read_legacy_signal(bits_of<LegacySignal>(word));
        packet && packet->length >= fewest_bytes) {
        check(*packet);
    }
    word &= (1ULL << 34) - 1;
    const auto reading =
        read_ht_signal(bits_of<HtSignal>(word | std::uint64_t{crc8(word, 34)} << 34));
    if (const auto* found = std::get_if<HtReading>(&reading)) {
        check(found->packet);
    }

    const Bytes rest(data + sizeof word, size - sizeof word);
    frames_in(rest, false);
    frames_in(rest, true);
    // Whatever comes before it, a good frame at the end of an aggregate is found.
    std::vector<std::uint8_t> bytes(rest.begin(), rest.end());
    const std::array<std::uint8_t, 20> frame{8};
    append_frame(frame, true, bytes);
    const Frames frames = frames_in(bytes, true);
    dsp::require(!frames.good.empty() && std::ranges::equal(frames.good.back().first(20), frame),
                 "the last frame must be found");
    return 0;
}
