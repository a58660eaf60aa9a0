// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/iterative_decoder.h>
#include <gnuradio/coop/schemes/virtual_mimo/budget.h>

#include "air/inspect.h"
#include "air/tiling.h"
#include "blocks/base/burst_block.h"
#include "blocks/base/guarded.h"
#include "blocks/detection/attempts.h"
#include "blocks/detection/listed.h"
#include "blocks/relaying/relay_notes.h"
#include "schemes/virtual_mimo/rate_control.h"

#include <sys/resource.h>

#include <atomic>
#include <bit>
#include <chrono>

namespace gr::coop {
namespace {

class IterativeDecoder : public iterative_decoder, public JoinBlock
{
public:
    IterativeDecoder(int inputs, int iterations, double symbol_rate, int list_size,
                     const std::string& detector)
        : gr::block("iterative_decoder", complex_ports(inputs), ports<dsp::Bit>()),
          receiver_(detector, list_size), symbol_rate_(symbol_rate)
    {
        dsp::require_range("symbol_rate", symbol_rate, 0, 1e12);
        IterativeDecoder::set_iterations(iterations);
    }

    void set_iterations(int iterations) override
    {
        dsp::require_range("iterations", iterations, 1, virtual_mimo::max_iterations);
        iterations_ = iterations;
    }

    void set_list_size(int list_size) override { receiver_.set_list_size(list_size); }

    void make_spare() override { spare_ = true; }

    PassCounts counts() const override { return counts_.get(); }

    void inspect(air::Inspector inspector) override { inspector_ = std::move(inspector); }

private:
    /// In the block's own thread, which alone is then made less urgent.
    bool start() override
    {
        if (spare_ && symbol_rate_ > 0) {
            constexpr int niceness = 5;
            setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + niceness);
        }
        return JoinBlock::start();
    }

    bool joins_radios() const override { return true; }

    void process(std::span<const std::optional<Burst>> bursts) override
    {
        const auto started = std::chrono::steady_clock::now();
        const air::BurstInfo& first = first_of(bursts).info;
        catch_up(first);
        if (spare_ && (first.hurried || behind_ > spare_patience)) {
            counts_.with([](PassCounts& counts) { ++counts.shed_bursts; });
            emit_absent(0, {.absent = true, .time = first.time});
            return;
        }
        const air::BurstInfo info = observations_.gather(bursts);
        const air::Format& format = info.header.format;
        if (!attempts_.admit(observations_)) {
            emit_absent(0, {.absent = true, .time = info.time});
            return;
        }
        // Each 5 ms that it is behind halves the iterations.
        const int wanted = iterations_;
        const int halvings = spare_ ? 0 : static_cast<int>(behind_ / 0.005);
        const int most = first.hurried ? 1 : std::max(wanted >> halvings, 1);
        const auto bits = reserve<dsp::Bit>(0, format.codewords() * format.information_bits());
        virtual_mimo::BurstDecoder& decoder = receiver_.current();
        const int passes =
            take_decoded(bursts, bits)
                ? 0
                : attempts_.decode(decoder, observations_, format, most, bits, first.hurried);
        if (inspector_) {
            decoder.detector().load(format, observations_.whitened(attempts_.distortion()));
            inspector_(air::inspect(info.header, observations_.branches(), bursts.size(),
                                    decoder.detector()));
        }
        const int frames = format.frames * std::popcount(attempts_.users());
        note(bursts, static_cast<double>(passes) / std::max(frames, 1),
             format.waveform->foreign || format.users > 1);
        RelayNotes::keys().users_heard.set(
            notes_, format.users > 1 ? pmt::from_long(attempts_.users()) : nullptr);
        label(0, info);
        const float distortion =
            std::ranges::max(observations_.distortion(attempts_.distortion()).variances);
        counts_.with([&](PassCounts& counts) {
            counts.frames += format.code->checked ? frames : 0;
            counts.passes += format.code->checked ? passes : 0;
            counts.hurried_bursts += most < wanted ? 1 : 0;
            ++counts.bursts;
            counts.interfered +=
                ((attempts_.interfered() ? 1 : 0) - counts.interfered) /
                static_cast<double>(std::clamp<std::uint64_t>(counts.bursts, 8, 200));
            counts.receptions += observations_.branches().size();
            counts.relayed +=
                std::ranges::count_if(observations_.branches(), &air::Branch::receiver);
            counts.symbols += format.data_symbols() * format.streams();
            counts.evm_db =
                distortion > 0 ? std::optional(10 * std::log10(double{distortion})) : std::nullopt;
        });
        if (symbol_rate_ > 0) {
            const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - started;
            behind_ = std::min(behind_ + taken.count(), 0.05);
        }
    }

    /// It may take a share of the air's time since the last burst, and leaves the rest to others.
    void catch_up(const air::BurstInfo& burst)
    {
        if (symbol_rate_ > 0) {
            const double symbols = std::abs(burst.time - std::exchange(last_time_, burst.time));
            behind_ = std::max(behind_ - (spare_ ? 0.2 : 0.7) * symbols / symbol_rate_, 0.0);
        }
    }

    /// Whether a relay has sent the bits themselves.
    static bool take_decoded(std::span<const std::optional<Burst>> bursts, std::span<dsp::Bit> bits)
    {
        return std::ranges::any_of(bursts, [&](const auto& burst) {
            const pmt::pmt_t decoded =
                burst ? RelayNotes::keys().decoded.in(burst->notes) : nullptr;
            std::size_t size = 0;
            const auto* const first = decoded && pmt::is_u8vector(decoded)
                                          ? pmt::u8vector_elements(decoded, size)
                                          : nullptr;
            std::copy_n(first, size == bits.size() ? size : 0, bits.begin());
            return size == bits.size();
        });
    }

    void note(std::span<const std::optional<Burst>> bursts, double iterations, bool fixed_rate)
    {
        constexpr double unquantized_bits = 64;
        const RelayNotes& keys = RelayNotes::keys();
        keys.decoded.set(notes_, nullptr);
        keys.iterations.set(notes_, pmt::from_double(iterations));
        double bits = 0;
        relays_.clear();
        long present = 0;
        std::array<float, dsp::max_receive_antennas> snrs{};
        for (std::size_t place = 0; place + 1 < bursts.size(); ++place) {
            const auto& relayed = bursts[place + 1];
            if (!relayed || (observations_.used() >> (place + 1) & 1) == 0) {
                continue;
            }
            const air::Powers powers = air::powers_of(relayed->info);
            snrs.at(place) = static_cast<float>(powers.signal / powers.noise);
            present |= 1L << place;
            if (bits == 0) {
                keys.relay_snr.set(notes_, pmt::from_double(snrs.at(place)));
            }
            relays_.push_back(&relayed->info);
            const double own = keys.bits.number(relayed->notes);
            bits += own > 0 ? own : unquantized_bits;
        }
        if (present != 0) {
            keys.relays.set(notes_, pmt::from_long(present));
            keys.relay_snrs.set(notes_, pmt::init_f32vector(bursts.size() - 1, snrs.data()));
        }
        keys.relay_bits.set(notes_, bits > 0 ? pmt::from_double(bits) : nullptr);
        if (fixed_rate) {
            return;
        }
        const auto [alone, joint] =
            virtual_mimo::capacities_of(bursts[0] ? &bursts[0]->info : nullptr, relays_);
        keys.capacity_alone.set(notes_, pmt::from_double(alone));
        keys.capacity_joint.set(notes_, pmt::from_double(joint));
    }

    Observations observations_;
    Attempts attempts_;
    air::Inspector inspector_;
    std::vector<const air::BurstInfo*> relays_;
    Listed<virtual_mimo::BurstDecoder> receiver_;
    double symbol_rate_;
    std::atomic<int> iterations_;
    static constexpr double spare_patience = 0.01; ///< in seconds, like the next
    double behind_ = 0;
    double last_time_ = 0; ///< of a burst
    bool spare_ = false;
    Guarded<PassCounts> counts_;
};

} // namespace

iterative_decoder::sptr iterative_decoder::make(int inputs, int iterations, double symbol_rate,
                                                int list_size, const std::string& detector)
{
    dsp::require_range("inputs", inputs, 1, dsp::max_receive_antennas);
    return gnuradio::make_block_sptr<IterativeDecoder>(inputs, iterations, symbol_rate, list_size,
                                                       detector);
}

} // namespace gr::coop
