// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/wifi/capture.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace gr::coop::air::wifi {
namespace {

/// Appends little-endian numbers, each at a multiple of its size.
template <class... Numbers>
void put(std::vector<std::uint8_t>& bytes, Numbers... numbers)
{
    const auto one = [&bytes](auto number) {
        const std::size_t place =
            (bytes.size() + sizeof number - 1) / sizeof number * sizeof number;
        bytes.resize(place + sizeof number);
        std::memcpy(&bytes[place], &number, sizeof number);
    };
    (one(numbers), ...);
}

std::uint64_t microseconds(double seconds)
{
    return static_cast<std::uint64_t>(std::llround(std::clamp(seconds, 0.0, 4e9) * 1e6));
}

std::int8_t decibels(float power)
{
    return static_cast<std::int8_t>(
        std::clamp(std::round(10 * std::log10(power)), -128.0F, 127.0F));
}

std::vector<std::uint8_t> radiotap_header(const Capture& capture)
{
    enum Field : std::uint8_t {
        timer = 0,
        flags = 1,
        rate = 2,
        signal = 5,
        noise = 6,
        mcs = 19,
        aggregate = 20
    };
    const Packet& packet = capture.packet;
    const bool heard = capture.signal > 0 && capture.noise > 0;
    const std::uint32_t present = 1U << timer | 1U << flags | 1U << (packet.ht ? mcs : rate) |
                                  (heard ? 1U << signal | 1U << noise : 0) |
                                  (packet.aggregate ? 1U << aggregate : 0);
    constexpr std::uint8_t ends_with_check = 0x10;
    std::vector<std::uint8_t> header;
    header.reserve(32);
    put(header, std::uint32_t{0}, present, microseconds(capture.radio_time), ends_with_check);
    if (!packet.ht) {
        put(header, static_cast<std::uint8_t>(2 * legacy_megabits.at(packet.rate)));
    }
    if (heard) {
        put(header, decibels(capture.signal), decibels(capture.noise));
    }
    if (packet.ht) { // Bandwidth, MCS, guard, format, code and space-time coding are known.
        put(header, std::uint8_t{0x3F}, static_cast<std::uint8_t>(packet.short_guard ? 4 : 0),
            static_cast<std::uint8_t>(packet.rate));
    }
    if (packet.aggregate) {
        put(header, capture.reference, std::uint32_t{0});
    }
    header[2] = static_cast<std::uint8_t>(header.size());
    return header;
}

void append_bytes(Bytes bytes, std::vector<std::uint8_t>& file)
{
    file.insert(file.end(), bytes.begin(), bytes.end());
}

} // namespace

void append_file_header(std::vector<std::uint8_t>& file)
{
    constexpr std::uint32_t radiotap = 127;
    std::vector<std::uint8_t> header;
    put(header, std::uint32_t{0xA1B2C3D4}, std::uint16_t{2}, std::uint16_t{4}, std::uint64_t{0},
        std::uint32_t{1 << 17}, radiotap);
    append_bytes(header, file);
}

void append_record(const Capture& capture, Bytes frame, std::vector<std::uint8_t>& file)
{
    const auto radiotap = radiotap_header(capture);
    const auto size = static_cast<std::uint32_t>(radiotap.size() + frame.size());
    const std::uint64_t time = microseconds(capture.time);
    std::vector<std::uint8_t> header;
    put(header, static_cast<std::uint32_t>(time / 1'000'000),
        static_cast<std::uint32_t>(time % 1'000'000), size, size);
    append_bytes(header, file);
    append_bytes(radiotap, file);
    append_bytes(frame, file);
}

} // namespace gr::coop::air::wifi
