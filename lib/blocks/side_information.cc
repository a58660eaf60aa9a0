// SPDX-License-Identifier: GPL-3.0-or-later
// The blocks of a relay that knows the destination's channel.
#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/relaying.h>
#include <gnuradio/coop/schemes/virtual_mimo/budget.h>
#include <gnuradio/coop/schemes/virtual_mimo/relay.h>

#include "blocks/burst_block.h"
#include "blocks/guarded.h"

namespace gr::coop {
namespace {

class EstimatePacker : public estimate_packer, public BurstBlock
{
public:
    explicit EstimatePacker(int node)
        : gr::block("estimate_packer", complex_ports(1), ports<std::uint8_t>()),
          node_(static_cast<std::uint8_t>(node))
    {
        dsp::require_range("node", node, 0, 255);
    }

private:
    void process(const Burst& burst) override
    {
        const air::BurstInfo& info = burst.info;
        const conference::Estimate body{static_cast<std::uint8_t>(info.header.format.antennas),
                                        info.channel, info.noise_variance};
        conference::encode({node_, info.header.number, conference::to_ticks(info.time), body},
                           message_);
        emit<std::uint8_t>(0, {.time = info.time, .header = info.header}, message_);
    }

    std::uint8_t node_;
    std::vector<std::uint8_t> message_;
};

class ModuloBlock : public modulo_quantizer, public JoinBlock
{
public:
    ModuloBlock(int bits, double mean_bits, int other_bytes)
        : gr::block("modulo_quantizer", ports<dsp::Complex, std::uint8_t>(), ports<dsp::Index>()),
          other_bytes_(other_bytes)
    {
        dsp::require_range("other_bytes", other_bytes, 0, 1000);
        ModuloBlock::set_bits(bits);
        ModuloBlock::set_mean_bits(mean_bits);
    }

    void set_bits(int bits) override
    {
        dsp::require_range("bits", bits, 1, dsp::max_modulo_bits);
        bits_ = bits;
    }

    int bits() const override { return bits_; }

    void set_mean_bits(double mean_bits) override
    {
        budget_.with([&](auto& budget) {
            budget =
                mean_bits == 0 ? std::nullopt : std::optional(virtual_mimo::BitBudget(mean_bits));
        });
    }

    std::uint64_t fallbacks() const override { return fallbacks_; }

private:
    void process(std::span<const std::optional<Burst>> bursts) override
    {
        if (!bursts[0]) {
            emit_absent(0, {.absent = true, .time = bursts[1].value().info.time});
            return;
        }
        air::BurstInfo info = bursts[0]->info;
        const auto samples = bursts[0]->items<dsp::Complex>();
        const auto indices = reserve<dsp::Index>(0, samples.size());
        const auto message =
            bursts[1] ? conference::decode(bursts[1]->items<std::uint8_t>()) : std::nullopt;
        const auto* estimate =
            message ? std::get_if<conference::Estimate>(&message->body) : nullptr;
        const double side_bits =
            8.0 *
            static_cast<double>(conference::forward_overhead(info.header.format.antennas) +
                                other_bytes_) /
            static_cast<double>(samples.size());

        budget_.with([&](auto& budget) {
            if (estimate != nullptr && plan_for(info.header.format)) {
                planner_->load(info.model(), {info.header.format.modulation, estimate->channel,
                                              estimate->noise_variance, estimate->antennas});
                const dsp::ModuloCells cells =
                    budget ? within(*budget) : planner_->plan(bits_).cells;
                cells.encode(samples, indices);
                info.quantizer = {dsp::QuantizerKind::modulo, cells.bits};
                info.period = cells.period;
            } else {
                fall_back(budget ? std::max(static_cast<int>(budget->mean_bits() - side_bits), 1)
                                 : bits_.load(),
                          samples, info, indices);
            }
            if (budget) {
                budget->spend(info.quantizer.bits + side_bits, side_bits);
            }
        });
        label(0, info);
    }

    /// False if the destination could not search so many symbol vectors.
    bool plan_for(const air::Format& format)
    {
        if (format.antennas * dsp::bits_per_symbol(format.modulation) >
            dsp::max_modulo_search_bits) {
            return false;
        }
        if (const std::pair wanted{format.modulation, format.antennas};
            std::exchange(planned_, wanted) != wanted) {
            planner_.emplace(format.modulation, format.antennas);
        }
        return true;
    }

    dsp::ModuloCells within(virtual_mimo::BitBudget& budget) const
    {
        const auto plans = planner_->plans();
        return plans[budget.choose(virtual_mimo::bounds_of(plans))].cells;
    }

    void fall_back(int bits, std::span<const dsp::Complex> samples, air::BurstInfo& info,
                   std::span<dsp::Index> indices)
    {
        ++fallbacks_;
        info.quantizer = {dsp::QuantizerKind::tsvq, bits};
        if (!compressor_ || compressor_->options() != info.quantizer) {
            compressor_.emplace(info.quantizer, dsp::CompressionNoise::measured);
        }
        info.compression_noise = compressor_->compress(info.model(), samples, indices);
    }

    std::size_t other_bytes_;
    std::atomic<int> bits_;
    Guarded<std::optional<virtual_mimo::BitBudget>> budget_;
    std::pair<dsp::Modulation, int> planned_{};
    std::optional<dsp::ModuloPlanner> planner_;
    std::optional<virtual_mimo::Compressor> compressor_;
    std::atomic<std::uint64_t> fallbacks_ = 0;
};

} // namespace

estimate_packer::sptr estimate_packer::make(int node)
{
    return gnuradio::make_block_sptr<EstimatePacker>(node);
}

modulo_quantizer::sptr modulo_quantizer::make(int bits, double mean_bits, int other_bytes)
{
    return gnuradio::make_block_sptr<ModuloBlock>(bits, mean_bits, other_bytes);
}

} // namespace gr::coop
