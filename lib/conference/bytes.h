// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// How a message's fields become bytes. A Writer and a Reader are called with the same list of them.

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

namespace gr::coop::conference {

static_assert(std::endian::native == std::endian::little, "numbers are copied as they are");

/// A number that takes three bytes.
struct Short {
    std::uint32_t& value;
};

/// Up to 32 numbers, of which only those are sent that differ from their usual values. A mask says
/// which. So a field that is added at the end costs nothing until it is used.
template <std::size_t Count>
struct Sparse {
    std::array<std::uint32_t, Count>& values;
    const std::array<std::uint32_t, Count>& usual;
};

/// A run of bytes whose length has come before it.
struct Counted {
    std::span<const std::uint8_t>& run;
    std::size_t size;
};

struct Writer {
    std::vector<std::uint8_t>& bytes;

    static void require(bool /*condition*/) {}

    void put(std::span<const std::uint8_t> run)
    {
        bytes.resize(bytes.size() + run.size());
        std::copy(run.begin(), run.end(), std::span(bytes).last(run.size()).begin());
    }
    template <class T>
    void put(const T& value)
    {
        put({reinterpret_cast<const std::uint8_t*>(&value), sizeof value});
    }
    void put(Short number) { put({reinterpret_cast<const std::uint8_t*>(&number.value), 3}); }
    void put(Counted counted) { put(counted.run); }

    /// Seven bits a byte, the lowest first. The top bit says that more follow.
    void put_varying(std::uint32_t number)
    {
        for (; number >= 0x80; number >>= 7) {
            bytes.push_back(static_cast<std::uint8_t>(number | 0x80));
        }
        bytes.push_back(static_cast<std::uint8_t>(number));
    }
    template <std::size_t Count>
    void put(Sparse<Count> numbers)
    {
        std::uint32_t mask = 0;
        for (std::size_t n = 0; n < Count; ++n) {
            mask |= numbers.values[n] != numbers.usual[n] ? 1U << n : 0;
        }
        put_varying(mask);
        for (; mask != 0; mask &= mask - 1) {
            put_varying(numbers.values[std::countr_zero(mask)]);
        }
    }

    void operator()(const auto&... values) { (put(values), ...); }
};

struct Reader {
    std::span<const std::uint8_t> rest;
    bool failed = false;

    void require(bool condition) { failed |= !condition; }

    /// A run of bytes takes all that is left.
    void get(std::span<const std::uint8_t>& run) { run = std::exchange(rest, {}); }
    template <class T>
    void get(T& value)
    {
        require(rest.size() >= sizeof value);
        if (!failed) {
            std::memcpy(&value, rest.data(), sizeof value);
            rest = rest.subspan(sizeof value);
        }
    }
    void get(Short number)
    {
        std::array<std::uint8_t, 3> bytes{};
        get(bytes);
        number.value = bytes[0] | bytes[1] << 8 | bytes[2] << 16;
    }

    void get(Counted counted)
    {
        require(rest.size() >= counted.size);
        counted.run = rest.first(failed ? 0 : counted.size);
        rest = rest.subspan(counted.run.size());
    }

    /// A number has only one spelling, which is its shortest.
    std::uint32_t get_varying()
    {
        std::uint64_t number = 0;
        std::uint8_t byte = 0x80;
        for (int shift = 0; byte >= 0x80 && !failed; shift += 7) {
            get(byte);
            number |= std::uint64_t{byte & 0x7FU} << shift;
            require(shift <= 28 && number >> 32 == 0 && (byte != 0 || shift == 0));
        }
        return static_cast<std::uint32_t>(number);
    }
    template <std::size_t Count>
    void get(Sparse<Count> numbers)
    {
        const std::uint32_t mask = get_varying();
        require(mask >> Count == 0);
        for (std::size_t n = 0; n < Count; ++n) {
            const bool sent = (mask >> n & 1) != 0;
            numbers.values[n] = sent ? get_varying() : numbers.usual[n];
            require(sent == (numbers.values[n] != numbers.usual[n]));
        }
    }

    void operator()(auto&&... values) { (get(values), ...); }
};

} // namespace gr::coop::conference
