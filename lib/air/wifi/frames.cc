// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/wifi/frames.h"

#include <gnuradio/coop/dsp/fec/bits.h>

#include "air/wifi/fields.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace gr::coop::air::wifi {
namespace {

using Word = std::array<std::uint8_t, 4>;

Word check_of(Bytes frame) { return std::bit_cast<Word>(dsp::crc32(frame)); }

bool passes(Bytes frame)
{
    return frame.size() >= fewest_bytes &&
           std::ranges::equal(frame.last(4), check_of(frame.first(frame.size() - 4)));
}

Word delimiter(unsigned word)
{
    return {static_cast<std::uint8_t>(word), static_cast<std::uint8_t>(word >> 8), crc8(word, 16),
            'N'};
}

} // namespace

Frames frames_in(Bytes bytes, bool aggregate)
{
    if (!aggregate) {
        return passes(bytes) ? Frames{{bytes}} : Frames{{}, 1};
    }
    Frames frames;
    bool lost = false;
    std::size_t failed_until = 0;
    for (std::size_t place = 0; place + 4 <= bytes.size();) {
        const unsigned word = bytes[place] | bytes[place + 1] << 8;
        const std::size_t length = word >> 4;
        const bool valid = bytes[place + 3] == 'N' && bytes[place + 2] == delimiter(word)[2] &&
                           place + 4 + length <= bytes.size();
        place += 4;
        if (valid && passes(bytes.subspan(place, length))) {
            frames.good.push_back(bytes.subspan(place, length));
            place += (length + 3) / 4 * 4;
            lost = false;
        } else if (place > failed_until && (valid ? length > 0 : !lost)) {
            // The delimiter itself may be false, so the search goes on through its frame.
            ++frames.failed;
            failed_until = place + (valid ? (length + 3) / 4 * 4 : 0);
            lost = !valid;
        }
    }
    frames.failed = frames.good.empty() ? std::max<std::size_t>(frames.failed, 1) : frames.failed;
    return frames;
}

void append_frame(Bytes frame, bool aggregate, std::vector<std::uint8_t>& bytes)
{
    const auto append = [&bytes](Bytes more) {
        bytes.insert(bytes.end(), more.begin(), more.end());
    };
    if (aggregate) {
        dsp::require(frame.size() + 4 < 4096, "a frame in an aggregate has at most 4,095 bytes");
        bytes.resize((bytes.size() + 3) / 4 * 4);
        append(delimiter((frame.size() + 4) << 4));
    }
    append(frame);
    append(check_of(frame));
}

void bytes_of(std::span<const dsp::Bit> bits, std::vector<std::uint8_t>& bytes)
{
    bytes.resize((bits.size() - service_bits) / 8);
    for (std::size_t first = service_bits; std::uint8_t& byte : bytes) {
        // The product gathers the lowest bit of each byte of the word in its highest byte.
        std::array<dsp::Bit, 8> eight{};
        std::copy_n(&bits[first], 8, eight.begin());
        first += 8;
        byte = static_cast<std::uint8_t>(
            (std::bit_cast<std::uint64_t>(eight) & 0x0101010101010101) * 0x0102040810204080 >> 56);
    }
}

void write_bits(Bytes bytes, unsigned scrambler, std::span<dsp::Bit> bits)
{
    dsp::require_size("the packet's bits", bits.size(), service_bits + 8 * bytes.size());
    for (std::size_t n = 0; n < bits.size(); ++n) {
        bits[n] = (n < service_bits ? scrambler >> n : bytes[n / 8 - 2] >> n % 8) & 1;
    }
}

} // namespace gr::coop::air::wifi
