// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/loops.h"
#include "virtual_usrp/emitter.h"

#include <uhd/version.hpp>

#include <algorithm>
#include <list>

namespace gr::coop::virtual_usrp {
namespace {

constexpr std::size_t packet_samples = 4096;

class Transmitter : public uhd::tx_streamer
{
public:
    Transmitter(const Boards& boards, const uhd::stream_args_t& arguments)
        : ports_(open_ports(boards, arguments)), floats_(arguments.cpu_format == "fc32")
    {
        if (const auto& cheap = boards[0]->settings.product->cheap; cheap && !cheap->transmits) {
            throw uhd::value_error("this virtual radio cannot transmit");
        }
        for (const auto& board : boards) {
            if (std::ranges::count(ports_, board, &Port::radio) > 0) {
                emitters_.emplace_back(board);
            }
        }
    }

    std::size_t get_num_channels() const override { return ports_.size(); }
    std::size_t get_max_num_samps() const override { return packet_samples; }
    bool recv_async_msg(uhd::async_metadata_t& event, double timeout) override
    {
        return ports_[0].radio->next_event(event, timeout);
    }

#if UHD_VERSION >= 4080000
    void post_output_action(const std::shared_ptr<uhd::rfnoc::action_info>& /*action*/,
                            std::size_t /*port*/) override
    {
    }
#endif

    std::size_t send(const buffs_type& buffers, std::size_t count,
                     const uhd::tx_metadata_t& metadata, double timeout) override
    {
        const double deadline = wall_seconds() + timeout;
        std::unique_lock lock(ports_[0].radio->medium);
        for (Emitter& emitter : emitters_) {
            emitter.begin(metadata);
        }
        if (count == 1 && metadata.end_of_burst && emitters_.front().idle() && is_zero(buffers)) {
            std::ranges::for_each(emitters_, &Emitter::hold);
            return 1;
        }
        for (std::size_t sent = 0; sent < count;) {
            const std::size_t size = std::min(count - sent, packet_samples);
            // Each board is asked, since that also holds unpaced time back for it.
            const auto has_room = [size](Emitter& emitter) { return emitter.has_room(size); };
            if (std::ranges::count_if(emitters_, has_room) == std::ssize(emitters_)) {
                for (Emitter& emitter : emitters_) {
                    load(emitter.radio(), buffers, sent, size);
                    emitter.send(packet_, size);
                }
                sent += size;
                continue;
            }
            lock.unlock();
            if (!nap_before(deadline)) {
                return sent;
            }
            lock.lock();
        }
        for (Emitter& emitter : emitters_) {
            if (metadata.end_of_burst) {
                emitter.end_burst(count == 0); // An empty end of burst is how gr-uhd stops.
            }
        }
        return count;
    }

private:
    bool is_zero(const buffs_type& buffers)
    {
        return std::ranges::all_of(emitters_, [&](const Emitter& emitter) {
            load(emitter.radio(), buffers, 0, 1);
            return std::ranges::all_of(packet_, [](const auto& samples) {
                return samples.empty() || samples[0] == dsp::Complex{};
            });
        });
    }

    /// One board's samples into packet_, clipped as its converters clip them.
    void load(const Radio& board, const buffs_type& buffers, std::size_t first, std::size_t count)
    {
        std::ranges::for_each(packet_, [](auto& samples) { samples.clear(); });
        for (std::size_t n = 0; n < ports_.size(); ++n) {
            if (ports_[n].radio.get() != &board) {
                continue;
            }
            packet_[ports_[n].channel].resize(count);
            const auto parts = dsp::as_writable_floats(packet_[ports_[n].channel]);
            if (floats_) {
                const float* values = static_cast<const float*>(buffers[n]) + 2 * first;
                dsp::widely([&] {
                    std::transform(values, values + parts.size(), parts.begin(), [](float value) {
                        return std::min(std::max(-1.0F, value), 1.0F);
                    });
                });
            } else {
                const auto* values = static_cast<const std::int16_t*>(buffers[n]) + 2 * first;
                std::transform(values, values + parts.size(), parts.begin(),
                               [](float value) { return value / 32767; });
            }
        }
    }

    std::vector<Port> ports_;
    bool floats_;
    std::list<Emitter> emitters_;
    Emitter::Packet packet_;
};

} // namespace

uhd::tx_streamer::sptr make_transmitter(const Boards& boards, const uhd::stream_args_t& arguments)
{
    return std::make_shared<Transmitter>(boards, arguments);
}

} // namespace gr::coop::virtual_usrp
