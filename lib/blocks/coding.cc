// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/layout.h>
#include <gnuradio/coop/coding.h>
#include <gnuradio/coop/schemes/virtual_mimo/receiver.h>

#include "blocks/burst_block.h"
#include "blocks/guarded.h"

#include <chrono>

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

/// Sets the observations of those that have the burst, and returns what is to be said of it.
air::BurstInfo observe(std::span<const std::optional<Burst>> bursts,
                       std::vector<dsp::Observation>& antennas)
{
    // A receiver that only predicted the header may have the format wrong.
    const air::BurstInfo* lead = nullptr;
    for (const auto& burst : bursts) {
        if (burst && (lead == nullptr || (lead->predicted && !burst->info.predicted))) {
            lead = &burst->info;
        }
    }
    const air::Format& format = lead->header.format;
    antennas.clear();
    for (const auto& burst : bursts) {
        if (burst && burst->info.header.format == format) {
            const air::BurstInfo& info = burst->info;
            const auto samples = burst->items<dsp::Complex>();
            dsp::require_size("the burst's data symbols", samples.size(), format.data_symbols());
            const bool wrapped = info.quantizer.kind == dsp::QuantizerKind::modulo;
            antennas.push_back({samples, info.channel, info.noise_variance + info.compression_noise,
                                wrapped ? info.quantizer.bits : 0, info.period});
        }
    }
    return {.time = lead->time, .header = lead->header};
}

class Detector : public ml_detector, public JoinBlock
{
public:
    explicit Detector(int inputs) : gr::block("ml_detector", complex_ports(inputs), ports<float>())
    {
    }

private:
    void process(std::span<const std::optional<Burst>> bursts) override
    {
        const air::BurstInfo info = observe(bursts, antennas_);
        const air::Format& format = info.header.format;
        detector_.load(format.modulation, format.antennas, antennas_);
        detector_.detect(0, {}, reserve<float>(0, format.frames * format.coded_bits()));
        label(0, info);
    }

    std::vector<dsp::Observation> antennas_;
    dsp::MimoDetector detector_;
};

class TurnTaker : public iterative_decoder, public JoinBlock
{
public:
    TurnTaker(int inputs, int iterations, double symbol_rate, int list_size)
        : gr::block("iterative_decoder", complex_ports(inputs), ports<dsp::Bit>()),
          receiver_(list_size), symbol_rate_(symbol_rate)
    {
        dsp::require_range("symbol_rate", symbol_rate, 0, 1e12);
        TurnTaker::set_iterations(iterations);
    }

    void set_iterations(int iterations) override
    {
        dsp::require_range("iterations", iterations, 1, virtual_mimo::max_iterations);
        iterations_ = iterations;
    }

    PassCounts counts() const override { return counts_.get(); }

private:
    void process(std::span<const std::optional<Burst>> bursts) override
    {
        const auto started = std::chrono::steady_clock::now();
        const air::BurstInfo info = observe(bursts, antennas_);
        const air::Format& format = info.header.format;
        // Each 5 ms that it is behind halves the passes.
        const int wanted = iterations_;
        const int most = std::max(wanted >> static_cast<int>(behind_ / 0.005), 1);
        const int passes =
            receiver_.decode(format, antennas_, most,
                             reserve<dsp::Bit>(0, format.frames * format.information_bits()));
        label(0, info);
        counts_.with([&](PassCounts& counts) {
            counts = {counts.frames + format.frames, counts.passes + passes,
                      counts.hurried_bursts + (most < wanted ? 1 : 0)};
        });
        if (symbol_rate_ > 0) {
            const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - started;
            const double allowed =
                0.7 * static_cast<double>(air::burst_symbols(format)) / symbol_rate_;
            behind_ = std::clamp(behind_ + taken.count() - allowed, 0.0, 0.05);
        }
    }

    std::vector<dsp::Observation> antennas_;
    virtual_mimo::IterativeReceiver receiver_;
    double symbol_rate_;
    std::atomic<int> iterations_;
    double behind_ = 0; ///< in seconds
    Guarded<PassCounts> counts_;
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

iterative_decoder::sptr iterative_decoder::make(int inputs, int iterations, double symbol_rate,
                                                int list_size)
{
    dsp::require_range("inputs", inputs, 1, dsp::max_receive_antennas);
    return gnuradio::make_block_sptr<TurnTaker>(inputs, iterations, symbol_rate, list_size);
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
