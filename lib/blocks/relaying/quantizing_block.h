// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/tiling.h"
#include "blocks/base/burst_block.h"
#include "blocks/relaying/relay_notes.h"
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
          middle_bits_(options.middle_bits), own_bits_(compressor_.quantizer().last().own_bits())
    {
    }

    void set_bits(int bits) override
    {
        dsp::require_range("bits", bits, 1,
                           own_bits_ > 0 ? dsp::max_index_bits : dsp::max_quantizer_bits);
        bits_ = bits;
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
        if (!by_modulation_.empty()) {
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
        const auto modulation = static_cast<std::size_t>(info.header.format.modulation);
        if (const int bits =
                modulation < by_modulation_.size() ? by_modulation_[modulation] : bits_.load();
            compressor_.quantizer().options().bits != bits) {
            change_to(bits);
        }
        const auto samples = burst.items<dsp::Complex>();
        compressor_.compress(info, samples, reserve<dsp::Index>(0, samples.size()), how_);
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
                indices_.resize(samples.size());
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
    int own_bits_;
};

} // namespace gr::coop
