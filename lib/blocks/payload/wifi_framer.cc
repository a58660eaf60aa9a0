// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/wifi_framer.h>

#include "air/wifi/fields.h"
#include "air/wifi/frames.h"
#include "blocks/base/buffered_block.h"

#include <atomic>

namespace gr::coop {
namespace {

/// Data to all stations, from a local address, with the Ethernet type for experiments.
constexpr std::array<std::uint8_t, 32> frame_header{
    8, 0, 0, 0, 255, 255, 255, 255, 255,  255,  2, 0, 0, 0, 0,    1,
    2, 0, 0, 0, 0,   1,   0,   0,   0xAA, 0xAA, 3, 0, 0, 0, 0x88, 0xB5};

class WifiFramer : public wifi_framer, public BufferedBlock
{
public:
    WifiFramer(const air::wifi::Packet& packet, std::size_t payload_bytes, std::size_t frames)
        : gr::block("wifi_framer", ports<std::uint8_t>(), ports<dsp::Bit>()), packet_(packet),
          payload_bytes_(payload_bytes), frames_(frames)
    {
        payload_.resize(frames * payload_bytes);
        fill_packet(); // It throws if that is too long.
        air::wifi::legacy_signal(packet_);
        payload_.clear();
    }

    std::size_t frame_bytes() const override { return payload_bytes_; }
    std::uint64_t frames_sent() const override { return frames_sent_; }
    int antennas() const override { return static_cast<int>(packet_.streams()); }
    DispatchStatus dispatch_status() const override { return {}; }
    air::Header header() const override { return {.format = packet_.format(), .numbered = false}; }
    void note_slot(std::uint32_t /*burst*/, std::uint32_t /*slot*/) override {}

    void set_network_id(int id) override
    {
        dsp::require(id == 0, "Wi-Fi packets have no network_id");
    }

    void follow(std::shared_ptr<ReportChannel> /*reports*/, const Dispatch& /*settings*/) override
    {
        throw std::invalid_argument("a Wi-Fi source takes no feedback");
    }

private:
    Step step(std::span<Input> inputs) override
    {
        Input& input = inputs[0];
        const auto bytes = input.take<std::uint8_t>(
            std::min(input.size(), frames_ * payload_bytes_ - payload_.size()));
        payload_.insert(payload_.end(), bytes.begin(), bytes.end());
        if (payload_.size() < frames_ * payload_bytes_ && (!input.ended() || payload_.empty())) {
            return input.ended() ? Step::done : Step::starved;
        }
        frames_sent_ += fill_packet();
        const air::Format format = packet_.format();
        air::wifi::write_bits(bytes_, 1 + number_ * 37 % 127,
                              reserve<dsp::Bit>(0, format.information_bits()));
        label(0, {.header = {.number = number_, .format = format, .numbered = false}});
        number_ = (number_ + 1) % air::burst_numbers;
        payload_.clear();
        return Step::again;
    }

    /// Returns the number of frames.
    std::size_t fill_packet()
    {
        const std::size_t frames = (payload_.size() + payload_bytes_ - 1) / payload_bytes_;
        payload_.resize(frames * payload_bytes_);
        bytes_.clear();
        for (std::size_t n = 0; n < frames; ++n) {
            std::vector<std::uint8_t> frame(frame_header.begin(), frame_header.end());
            const std::uint64_t sequence = (frames_sent_ + n) << 4;
            frame[22] = static_cast<std::uint8_t>(sequence);
            frame[23] = static_cast<std::uint8_t>(sequence >> 8);
            const auto own = std::span(payload_).subspan(n * payload_bytes_, payload_bytes_);
            frame.insert(frame.end(), own.begin(), own.end());
            air::wifi::append_frame(frame, packet_.aggregate, bytes_);
        }
        dsp::require(bytes_.size() < 1 << 16, "an aggregate has at most 65,535 bytes");
        packet_.length = bytes_.size();
        return frames;
    }

    air::wifi::Packet packet_;
    std::size_t payload_bytes_;
    std::size_t frames_;
    std::vector<std::uint8_t> payload_;
    std::vector<std::uint8_t> bytes_;
    std::uint32_t number_ = 0;
    std::atomic<std::uint64_t> frames_sent_ = 0;
};

} // namespace

wifi_framer::sptr wifi_framer::make(const std::string& rate, int payload_bytes,
                                    int frames_per_packet, bool short_guard)
{
    air::wifi::Packet packet = air::wifi::packet_at(rate);
    dsp::require_range("payload_bytes", payload_bytes, 1, 2296);
    dsp::require_range("frames_per_packet", frames_per_packet, 1, 64);
    packet.aggregate = frames_per_packet > 1;
    packet.short_guard = short_guard;
    dsp::require(packet.ht || !(packet.aggregate || short_guard),
                 "aggregates and the short guard need a rate from mcs0 to mcs15");
    return gnuradio::make_block_sptr<WifiFramer>(packet, payload_bytes, frames_per_packet);
}

} // namespace gr::coop
