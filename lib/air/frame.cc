// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/frame.h>
#include <gnuradio/coop/dsp/fec/bits.h>

#include <algorithm>
#include <bit>

namespace gr::coop::air {
namespace {

using Check = std::array<std::uint8_t, 4>;

Check check_of(std::span<const std::uint8_t> payload, FramePlace place)
{
    return std::bit_cast<Check>(dsp::crc32(payload) ^ std::uint32_t{place.network});
}

} // namespace

void seal_frame(std::span<const std::uint8_t> payload, FramePlace place, std::span<Bit> bits)
{
    dsp::require_size("the payload and its CRC", payload.size() + sizeof(Check), bits.size() / 8);
    dsp::unpack_bits(payload, bits.first(8 * payload.size()));
    dsp::unpack_bits(check_of(payload, place), bits.subspan(8 * payload.size(), 32));
    std::fill_n(bits.rbegin(), bits.size() % 8, 0);
    dsp::scramble(bits, place.index * bits.size());
}

std::span<const std::uint8_t> FrameOpener::open(std::span<const Bit> bits, FramePlace place)
{
    dsp::require(bits.size() / 8 > sizeof(Check), "a frame has at least 40 bits");
    bytes_.resize(bits.size() / 8);
    bits_.assign(bits.data(), bits.data() + 8 * bytes_.size());
    dsp::scramble(bits_, place.index * bits.size());
    dsp::pack_bits(bits_, bytes_);
    const auto payload = std::span(bytes_).first(bytes_.size() - sizeof(Check));
    const Check check = check_of(payload, place);
    return std::equal(check.rbegin(), check.rend(), bytes_.rbegin()) ? payload : payload.first(0);
}

} // namespace gr::coop::air
