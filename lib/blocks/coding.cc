// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/coding.h>
#include <gnuradio/coop/dsp/detect/ml_detector.h>
#include <gnuradio/coop/dsp/fec/convolutional.h>
#include <gnuradio/coop/dsp/fec/interleaver.h>

#include "blocks/burst_block.h"

namespace gr::coop {
namespace {

/// Calls work(input, output) on each frame of a burst.
template <class In, class Out, class Work>
void for_each_frame(const air::BurstInfo& info, std::span<const In> in, std::span<Out> out,
                    Work work)
{
    const std::size_t frames = info.header.format.frames;
    dsp::require_multiple("the burst", in.size(), frames);
    const std::size_t in_size = in.size() / frames;
    const std::size_t out_size = out.size() / frames;
    for (std::size_t n = 0; n < frames; ++n) {
        work(in.subspan(n * in_size, in_size), out.subspan(n * out_size, out_size));
    }
}

struct Encode {
    using In = dsp::Bit;
    using Out = dsp::Bit;

    static std::size_t output_size(const air::Format& format)
    {
        return format.frames * format.coded_bits();
    }

    void operator()(air::BurstInfo& info, std::span<const In> in, std::span<Out> out) const
    {
        for_each_frame(info, in, out, dsp::convolutional::encode);
    }
};

template <class Item, bool Inverse>
struct Permute {
    using In = Item;
    using Out = Item;

    static std::size_t output_size(const air::Format& format)
    {
        return format.frames * format.coded_bits();
    }

    void operator()(air::BurstInfo& info, std::span<const In> in, std::span<Out> out)
    {
        if (interleaver.size() != info.header.format.coded_bits()) {
            interleaver = dsp::Interleaver(info.header.format.coded_bits());
        }
        for_each_frame(info, in, out, [this](auto from, auto to) {
            Inverse ? interleaver.deinterleave(from, to) : interleaver.interleave(from, to);
        });
    }

    dsp::Interleaver interleaver;
};

struct Map {
    using In = dsp::Bit;
    using Out = dsp::Complex;

    static std::size_t output_size(const air::Format& format)
    {
        return format.streams() * format.data_symbols();
    }

    void operator()(air::BurstInfo& info, std::span<const In> in, std::span<Out> out) const
    {
        dsp::map_symbols(info.header.format.modulation, in, out);
    }
};

struct Decode {
    using In = float;
    using Out = dsp::Bit;

    static std::size_t output_size(const air::Format& format)
    {
        return format.frames * format.information_bits();
    }

    void operator()(air::BurstInfo& info, std::span<const In> in, std::span<Out> out)
    {
        for_each_frame(info, in, out, [this](auto llrs, auto bits) { decoder.decode(llrs, bits); });
    }

    dsp::ViterbiDecoder decoder;
};

class Detector : public ml_detector, public JoinBlock
{
public:
    explicit Detector(int inputs) : gr::block("ml_detector", complex_ports(inputs), ports<float>())
    {
    }

private:
    void process(std::span<const std::optional<Burst>> bursts) override
    {
        // A receiver that only predicted the header may have the format wrong.
        const air::BurstInfo* lead = nullptr;
        for (const auto& burst : bursts) {
            if (burst && (lead == nullptr || (lead->predicted && !burst->info.predicted))) {
                lead = &burst->info;
            }
        }
        const air::Format& format = lead->header.format;
        antennas_.clear();
        for (const auto& burst : bursts) {
            if (burst && burst->info.header.format == format) {
                const auto samples = burst->items<dsp::Complex>();
                dsp::require_size("the burst's data symbols", samples.size(),
                                  format.data_symbols());
                antennas_.push_back({samples, burst->info.channel,
                                     burst->info.noise_variance + burst->info.compression_noise});
            }
        }
        dsp::detect_ml(format.modulation, antennas_,
                       reserve<float>(0, format.frames * format.coded_bits()));
        label(0, {.time = lead->time, .header = lead->header});
    }

    std::vector<dsp::Observation> antennas_;
};

} // namespace

convolutional_encoder::sptr convolutional_encoder::make()
{
    return gnuradio::make_block_sptr<StageBlock<convolutional_encoder, Encode>>(
        "convolutional_encoder");
}

bit_interleaver::sptr bit_interleaver::make()
{
    return gnuradio::make_block_sptr<StageBlock<bit_interleaver, Permute<dsp::Bit, false>>>(
        "bit_interleaver");
}

symbol_mapper::sptr symbol_mapper::make()
{
    return gnuradio::make_block_sptr<StageBlock<symbol_mapper, Map>>("symbol_mapper");
}

ml_detector::sptr ml_detector::make(int inputs)
{
    dsp::require_range("inputs", inputs, 1, dsp::max_receive_antennas);
    return gnuradio::make_block_sptr<Detector>(inputs);
}

llr_deinterleaver::sptr llr_deinterleaver::make()
{
    return gnuradio::make_block_sptr<StageBlock<llr_deinterleaver, Permute<float, true>>>(
        "llr_deinterleaver");
}

viterbi_decoder::sptr viterbi_decoder::make()
{
    return gnuradio::make_block_sptr<StageBlock<viterbi_decoder, Decode>>("viterbi_decoder");
}

} // namespace gr::coop
