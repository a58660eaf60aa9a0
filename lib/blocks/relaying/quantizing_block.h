// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/tiling.h"
#include "blocks/base/burst_block.h"
#include "blocks/relaying/relay_notes.h"
#include "schemes/virtual_mimo/allowance.h"
#include "schemes/virtual_mimo/burst_decoder.h"

#include <atomic>
#include <map>
#include <utility>

namespace gr::coop {

template <class Interface>
class QuantizerBlock : public Interface, public BurstBlock
{
public:
    QuantizerBlock(const std::string& name, const std::string& quantizer,
                   const dsp::QuantizerOptions& options, dsp::CompressionNoise noise)
        : gr::block(name, ports<dsp::Complex>(), ports<dsp::Index, dsp::Complex>(1)), noise_(noise),
          compressor_(quantizer, options, noise), bits_(options.bits),
          middle_bits_(options.middle_bits), own_bits_(compressor_.quantizer().last().own_bits()),
          step_(step_of(compressor_.quantizer()))
    {
    }

    void set_bits(int bits) override
    {
        const bool wide = own_bits_ > 0 || step_ > 1;
        dsp::require_range("bits", bits, step_,
                           wide ? step_ * dsp::max_index_bits : dsp::max_quantizer_bits);
        dsp::require_multiple("bits", bits, step_);
        bits_ = bits;
    }

    void set_link_rate(double rate) override
    {
        dsp::require_range("rate", rate, 0, 1e12);
        link_rate_ = own_bits_ > 0 ? 0 : rate;
    }

    int bits() const override { return own_bits_ > 0 ? own_bits_ : bits_.load(); }

    void set_bits_by_modulation(const std::vector<int>& bits) override
    {
        for (const int each : bits) {
            dsp::require_range("bits", each, 1, dsp::max_quantizer_bits);
        }
        by_modulation_ = own_bits_ > 0 ? std::vector<int>() : bits;
    }

protected:
    void want_middle_bits(int middle_bits) { middle_bits_ = middle_bits; }

private:
    /// The option `bits` is so many indices' bits.
    static int step_of(const dsp::TiledQuantizer& quantizer)
    {
        const auto packing = quantizer.packing(1);
        return packing ? quantizer.bits() / static_cast<int>(packing->index_bits) : 1;
    }

    int bits_for(const air::BurstInfo& info)
    {
        const air::Format& format = info.header.format;
        const auto modulation = static_cast<std::size_t>(format.modulation);
        const int wanted =
            modulation < by_modulation_.size() ? by_modulation_[modulation] : bits_.load();
        const int index_bits = (wanted + step_ - 1) / step_;
        if (link_rate_ == 0) {
            return step_ * index_bits;
        }
        const dsp::Packing packing = compressor_.quantizer()
                                         .packing(format.data_symbols())
                                         .value_or(dsp::Packing{format.data_symbols()});
        // The last burst's tile code stands in for this one's.
        const auto rest = static_cast<double>(
            packing.sides * packing.side_bits +
            8 * (conference::forward_overhead(format.antennas) + how_.tile_code.size()));
        const auto indices = static_cast<double>(packing.indices);
        const double fit = std::clamp<double>(
            std::floor((allowance_.bits_for(info, link_rate_) - rest) / indices), 1, index_bits);
        allowance_.spend(rest + fit * indices);
        return step_ * static_cast<int>(fit);
    }

    /// A compressor keeps its designs, so one that may be needed again is set aside.
    void change_to(int bits)
    {
        dsp::QuantizerOptions options = compressor_.quantizer().options();
        const int before = std::exchange(options.bits, bits);
        auto spare = spares_.extract(bits);
        auto other =
            spare ? std::move(spare.mapped())
                  : virtual_mimo::BurstCompressor(compressor_.quantizer().name(), options, noise_);
        std::swap(compressor_, other);
        if (!by_modulation_.empty() || link_rate_ > 0) {
            spares_.emplace(before, std::move(other));
        }
    }

    /// A frame that the relay can decode by itself takes fewer bits than its samples. False if it
    /// cannot.
    bool pass_decoded(const Burst& burst)
    {
        const air::Format& format = burst.info.header.format;
        dsp::Tile only;
        const auto tiles = air::tiles_of(burst.info, only);
        const air::Branch branch{burst.items<dsp::Complex>(), {tiles.begin(), tiles.end()}};
        decoded_.resize(format.information_bits());
        decoder_.decode(format, {&branch, 1}, 1, decoded_);
        if (!format.code->holds(format, decoded_, 0)) {
            return false;
        }
        std::ranges::copy(decoded_, reserve<dsp::Index>(0, decoded_.size()).begin());
        const auto bits = static_cast<int>((decoded_.size() - 1) / format.data_symbols() + 1);
        RelayNotes::keys().write({std::string(conference::decoded_name), {.bits = bits}}, notes_);
        label(0, burst.info);
        return true;
    }

    void process(const Burst& burst) override
    {
        const air::BurstInfo& info = burst.info;
        if (info.header.format.alamouti) {
            pass_silence(silence_for(info));
            return;
        }
        if (info.header.format.waveform->crowded && pass_decoded(burst)) {
            return;
        }
        if (auto options = compressor_.quantizer().options(); options.middle_bits != middle_bits_) {
            options.middle_bits = middle_bits_;
            compressor_ =
                virtual_mimo::BurstCompressor(compressor_.quantizer().name(), options, noise_);
            spares_.clear();
        }
        if (const int bits = bits_for(info); compressor_.quantizer().options().bits != bits) {
            change_to(bits);
        }
        const auto samples = burst.items<dsp::Complex>();
        const std::size_t size = compressor_.quantizer().encoded_size(samples.size());
        compressor_.compress(info, samples, reserve<dsp::Index>(0, size), how_);
        RelayNotes::keys().write(how_, notes_);
        label(0, info);

        if (connected_outputs() > 1) {
            // A plug-in need not have a codebook, and then shows what its indices stand for.
            const dsp::Quantizer& quantizer = compressor_.quantizer().last();
            const auto codebook = quantizer.codebook();
            const auto shown = reserve<dsp::Complex>(1, samples.size());
            for (std::size_t n = 0; n < shown.size() && !codebook.empty(); ++n) {
                shown[n] = codebook[n % codebook.size()];
            }
            if (codebook.empty()) {
                indices_.resize(size);
                quantizer.encode(samples, indices_);
                quantizer.decode(indices_, shown);
            }
            label(1, info);
        }
    }

    dsp::CompressionNoise noise_;
    virtual_mimo::BurstCompressor compressor_;
    virtual_mimo::BurstDecoder decoder_{"ml", {}};
    std::vector<dsp::Bit> decoded_;
    virtual_mimo::Compression how_;
    std::vector<dsp::Index> indices_;
    std::vector<int> by_modulation_;
    std::map<int, virtual_mimo::BurstCompressor> spares_; ///< by their bits
    std::atomic<int> bits_;
    std::atomic<int> middle_bits_;
    std::atomic<double> link_rate_ = 0;
    virtual_mimo::Allowance allowance_;
    int own_bits_;
    int step_;
};

} // namespace gr::coop
