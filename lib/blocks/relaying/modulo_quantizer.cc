// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/modulo_quantizer.h>

#include "air/tiling.h"
#include "blocks/base/burst_block.h"
#include "blocks/base/guarded.h"
#include "blocks/relaying/relay_notes.h"
#include "schemes/virtual_mimo/allowance.h"
#include "schemes/virtual_mimo/tiled_modulo.h"

#include <atomic>
#include <utility>

namespace gr::coop {
namespace {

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

    void set_link_rate(double rate) override
    {
        dsp::require_range("rate", rate, 0, 1e12);
        link_rate_ = rate;
    }

    std::uint64_t fallbacks() const override { return fallbacks_; }

private:
    bool joins_radios() const override { return true; }

    void process(std::span<const std::optional<Burst>> bursts) override
    {
        if (!bursts[0]) {
            emit_absent(0, {.absent = true, .time = bursts[1].value().info.time});
            return;
        }
        const air::BurstInfo& info = bursts[0]->info;
        const air::Format& format = info.header.format;
        if (format.alamouti) {
            emit_absent(0, silence_for(info));
            return;
        }
        const auto samples = bursts[0]->items<dsp::Complex>();
        const auto indices = reserve<dsp::Index>(0, samples.size());
        // The last burst's code stands in for this one's until that is made.
        const auto side_bits = [&] {
            const std::size_t bytes = conference::forward_overhead(format.antennas) + other_bytes_ +
                                      how_.tile_code.size();
            return 8 * static_cast<double>(bytes) / static_cast<double>(samples.size());
        };

        const auto symbols = static_cast<double>(samples.size());
        const double room =
            link_rate_ > 0 ? allowance_.bits_for(info, link_rate_) / symbols - side_bits() : 100;
        const auto fit = static_cast<int>(std::clamp(room, 1.0, 100.0));
        const int fixed = std::min(bits_.load(), fit);

        budget_.with([&](auto& budget) {
            if (budget) { // It may spend more than the link's mean on a burst, which then queues.
                const auto length = static_cast<double>(air::burst_symbols(format));
                budget->limit_to(link_rate_ > 0 ? 0.9 * link_rate_ * length / symbols : 100);
            }
            if (read_estimate(bursts[1], format) && plan_for(format)) {
                dsp::Tile only;
                const auto tiles = air::tiles_of(info, only);
                modulo_->load(tiles, destination_);
                wrap(budget ? budget->choose(modulo_->bounds()) : fixed, format, tiles);
                modulo_->encode(how_.options.bits, periods_, samples, indices);
            } else {
                fall_back(budget ? std::max(static_cast<int>(budget->mean_bits() - side_bits()), 1)
                                 : fixed,
                          samples, info, indices);
            }
            if (budget) {
                budget->spend(how_.options.bits + side_bits(), side_bits());
            }
        });
        allowance_.spend((how_.options.bits + side_bits()) * symbols);
        RelayNotes::keys().write(how_, notes_);
        label(0, info);
    }

    /// Sets destination_, if the burst is a message with an estimate.
    bool read_estimate(const std::optional<Burst>& burst, const air::Format& format)
    {
        const auto message =
            burst ? conference::decode(burst->items<std::uint8_t>()) : std::nullopt;
        const auto* estimate =
            message ? std::get_if<conference::Estimate>(&message->body) : nullptr;
        if (estimate == nullptr) {
            return false;
        }
        destination_.assign(1, {static_cast<std::uint32_t>(format.data_symbols()),
                                estimate->channel, estimate->noise_variance});
        try {
            if (!estimate->tiles.empty()) {
                code_.decode(format, estimate->tiles, destination_, periods_);
            }
            return true;
        } catch (const std::invalid_argument&) {
            return false; // The destination took the burst for one of another format.
        }
    }

    /// Sets how_, and periods_ as the destination will have them.
    void wrap(int bits, const air::Format& format, std::span<const dsp::Tile> tiles)
    {
        modulo_->choose_periods(bits, periods_);
        how_ = {std::string(virtual_mimo::modulo_name), {.bits = bits}, 0, periods_[0]};
        if (tiles.size() > 1 && bits > 0) {
            code_.encode(format, tiles, periods_, how_.tile_code);
            code_.decode(format, how_.tile_code, decoded_, periods_);
        }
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
            modulo_.emplace(format.modulation, format.antennas);
        }
        return true;
    }

    void fall_back(int bits, std::span<const dsp::Complex> samples, const air::BurstInfo& info,
                   std::span<dsp::Index> indices)
    {
        ++fallbacks_;
        if (!compressor_ || compressor_->quantizer().bits() != bits) {
            compressor_.emplace("tsvq", dsp::QuantizerOptions{.bits = bits},
                                dsp::CompressionNoise::measured);
        }
        compressor_->compress(info, samples, indices, how_);
    }

    std::size_t other_bytes_;
    std::atomic<int> bits_;
    std::atomic<double> link_rate_ = 0;
    virtual_mimo::Allowance allowance_;
    Guarded<std::optional<virtual_mimo::BitBudget>> budget_;
    std::pair<dsp::Modulation, int> planned_{};
    std::optional<virtual_mimo::TiledModulo> modulo_;
    std::optional<virtual_mimo::BurstCompressor> compressor_;
    virtual_mimo::Compression how_;
    air::TileCode code_;
    std::vector<dsp::Tile> destination_;
    std::vector<dsp::Tile> decoded_;
    std::vector<float> periods_;
    std::atomic<std::uint64_t> fallbacks_ = 0;
};

} // namespace

modulo_quantizer::sptr modulo_quantizer::make(int bits, double mean_bits, int other_bytes)
{
    return gnuradio::make_block_sptr<ModuloBlock>(bits, mean_bits, other_bytes);
}

} // namespace gr::coop
