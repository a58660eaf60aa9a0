// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/relaying.h>
#include <gnuradio/coop/schemes/virtual_mimo/relay.h>

#include "blocks/burst_block.h"
#include "blocks/guarded.h"

#include <atomic>

namespace gr::coop {
namespace {

template <class Interface>
class QuantizerBlock : public Interface, public BurstBlock
{
public:
    QuantizerBlock(const dsp::QuantizerOptions& options, dsp::CompressionNoise noise)
        : gr::block(std::string(dsp::name_of(options.kind)) + "_quantizer", ports<dsp::Complex>(),
                    ports<dsp::Index, dsp::Complex>(1)),
          noise_(noise), compressor_(options, noise), bits_(options.bits)
    {
    }

    void set_bits(int bits) override
    {
        dsp::require_range("bits", bits, 1, dsp::max_quantizer_bits);
        bits_ = bits;
    }

    int bits() const override { return bits_; }

private:
    void process(const Burst& burst) override
    {
        air::BurstInfo info = burst.info;
        info.quantizer = compressor_.options();
        info.quantizer.bits = bits_;
        if (info.quantizer != compressor_.options()) {
            compressor_ = {info.quantizer, noise_};
        }
        const auto samples = burst.items<dsp::Complex>();
        info.compression_noise =
            compressor_.compress(info.model(), samples, reserve<dsp::Index>(0, samples.size()));
        label(0, info);

        if (connected_outputs() > 1) {
            const auto codebook = compressor_.quantizer().codebook();
            const auto shown = reserve<dsp::Complex>(1, samples.size());
            for (std::size_t n = 0; n < shown.size(); ++n) {
                shown[n] = codebook[n % codebook.size()];
            }
            label(1, info);
        }
    }

    dsp::CompressionNoise noise_;
    virtual_mimo::Compressor compressor_;
    std::atomic<int> bits_;
};

void count_message(Guarded<ForwardCounts>& counts, std::size_t bytes, std::size_t symbols)
{
    counts.with([&](ForwardCounts& sum) {
        ++sum.messages;
        sum.bytes += bytes;
        sum.symbols += symbols;
    });
}

template <class Item>
class Packer : public conference_packer, public BurstBlock
{
public:
    explicit Packer(int node)
        : gr::block("conference_packer", ports<Item>(), ports<std::uint8_t>()), packer_(node)
    {
    }

    ForwardCounts counts() const override { return counts_.get(); }

private:
    void process(const Burst& burst) override
    {
        const auto message = packer_.pack(burst.info, burst.items<Item>());
        emit(0, {.time = burst.info.time, .header = burst.info.header}, message);
        count_message(counts_, message.size(), burst.items<Item>().size());
    }

    virtual_mimo::ForwardPacker packer_;
    Guarded<ForwardCounts> counts_;
};

class Unpacker : public conference_unpacker, public BurstBlock
{
public:
    Unpacker() : gr::block("conference_unpacker", ports<std::uint8_t>(), ports<dsp::Complex>()) {}

    ForwardCounts counts() const override { return counts_.get(); }

private:
    void process(const Burst& burst) override
    {
        air::BurstInfo info{.time = burst.info.time};
        const auto samples = unpacker_.unpack(burst.items<std::uint8_t>(), info);
        if (samples) {
            count_message(counts_, burst.bytes.size(), info.header.format.data_symbols());
        } else {
            counts_.with([](ForwardCounts& counts) { ++counts.malformed; });
        }
        if (samples && !samples->empty()) {
            emit(0, info, *samples);
        } else {
            emit_absent(0, {.absent = true, .settled = true, .time = info.time + 1});
        }
    }

    virtual_mimo::ForwardUnpacker unpacker_;
    Guarded<ForwardCounts> counts_;
};

} // namespace

tsvq_quantizer::sptr tsvq_quantizer::make(int bits, int middle_bits, dsp::TsvqSplit split,
                                          dsp::CompressionNoise compression_noise)
{
    return gnuradio::make_block_sptr<QuantizerBlock<tsvq_quantizer>>(
        dsp::QuantizerOptions{dsp::QuantizerKind::tsvq, bits, middle_bits, split},
        compression_noise);
}

voronoi_quantizer::sptr voronoi_quantizer::make(int bits, dsp::CompressionNoise compression_noise)
{
    return gnuradio::make_block_sptr<QuantizerBlock<voronoi_quantizer>>(
        dsp::QuantizerOptions{dsp::QuantizerKind::voronoi, bits}, compression_noise);
}

uniform_quantizer::sptr uniform_quantizer::make(int bits, dsp::CompressionNoise compression_noise)
{
    return gnuradio::make_block_sptr<QuantizerBlock<uniform_quantizer>>(
        dsp::QuantizerOptions{dsp::QuantizerKind::uniform, bits}, compression_noise);
}

conference_packer::sptr conference_packer::make(bool quantized, int node)
{
    if (quantized) {
        return gnuradio::make_block_sptr<Packer<dsp::Index>>(node);
    }
    return gnuradio::make_block_sptr<Packer<dsp::Complex>>(node);
}

conference_unpacker::sptr conference_unpacker::make()
{
    return gnuradio::make_block_sptr<Unpacker>();
}

} // namespace gr::coop
