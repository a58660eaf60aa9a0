// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/dsp/quantize/modulo.h>
#include <gnuradio/coop/schemes/virtual_mimo/relay.h>

#include <utility>

#include <cstring>

namespace gr::coop::virtual_mimo {

Compressor::Compressor(const dsp::QuantizerOptions& options, dsp::CompressionNoise noise)
    : options_(options), noise_(noise), quantizer_(dsp::make_quantizer(options))
{
}

float Compressor::compress(const dsp::SignalModel& model, std::span<const Complex> samples,
                           std::span<dsp::Index> indices)
{
    quantizer_->design(model);
    quantizer_->encode(samples, indices);
    if (noise_ == dsp::CompressionNoise::measured) {
        if (const float measured = quantizer_->distortion(samples, indices); measured < 1e20F) {
            return measured;
        }
    }
    return dsp::compression_noise_bound(model, options_.bits);
}

ForwardPacker::ForwardPacker(int node) : node_(static_cast<std::uint8_t>(node))
{
    dsp::require_range("node", node, 0, 255);
}

std::span<const std::uint8_t> ForwardPacker::pack(const air::BurstInfo& info,
                                                  std::span<const dsp::Index> indices)
{
    dsp::require_size("the burst's indices", indices.size(), info.header.format.data_symbols());
    if (info.quantizer.kind == dsp::QuantizerKind::modulo && info.quantizer.bits == 0) {
        return wrap(info, 0, {});
    }
    conference::pack_indices(indices, info.quantizer.bits, packed_);
    return wrap(info, info.quantizer.bits, packed_);
}

std::span<const std::uint8_t> ForwardPacker::pack(const air::BurstInfo& info,
                                                  std::span<const Complex> samples)
{
    dsp::require_size("the burst's data symbols", samples.size(),
                      info.header.format.data_symbols());
    air::BurstInfo plain = info;
    plain.quantizer.kind = {};
    return wrap(plain, 0,
                {reinterpret_cast<const std::uint8_t*>(samples.data()), samples.size_bytes()});
}

std::span<const std::uint8_t> ForwardPacker::wrap(const air::BurstInfo& info, int bits,
                                                  std::span<const std::uint8_t> payload)
{
    const air::Format& format = info.header.format;
    const conference::Forward body{
        static_cast<std::uint8_t>(format.modulation),
        static_cast<std::uint8_t>(format.frames),
        static_cast<std::uint16_t>(format.frame_symbols),
        static_cast<std::uint8_t>(info.quantizer.kind),
        static_cast<std::uint8_t>(bits),
        static_cast<std::uint8_t>(info.quantizer.middle_bits),
        static_cast<std::uint8_t>(info.quantizer.split),
        static_cast<std::uint8_t>(format.antennas),
        info.channel,
        info.noise_variance,
        info.quantizer.kind == dsp::QuantizerKind::modulo ? info.period : info.compression_noise,
        payload};
    conference::encode({node_, info.header.number, conference::to_ticks(info.time), body},
                       message_);
    return message_;
}

std::optional<std::span<const Complex>>
ForwardUnpacker::unpack(std::span<const std::uint8_t> message, air::BurstInfo& info)
{
    const auto decoded = conference::decode(message);
    const auto* body = decoded ? std::get_if<conference::Forward>(&decoded->body) : nullptr;
    if (body == nullptr || !dsp::is_enumerator<dsp::TsvqSplit>(body->split)) {
        return {};
    }
    info.header = {
        decoded->burst % air::burst_numbers,
        {static_cast<dsp::Modulation>(body->modulation), body->frames, body->frame_symbols}};
    info.header.format.antennas = body->antennas;
    info.channel = body->channel;
    info.noise_variance = body->noise_variance;
    info.compression_noise = body->compression_noise;
    info.quantizer = {static_cast<dsp::QuantizerKind>(body->quantizer), body->bits,
                      body->middle_bits, static_cast<dsp::TsvqSplit>(body->split)};
    try {
        info.header.format.check();
        samples_.resize(body->symbols());
        if (info.quantizer.kind == dsp::QuantizerKind::modulo) {
            info.period = std::exchange(info.compression_noise, 0);
            dsp::require_range("the period", info.period, 1e-15, 1e28);
            dsp::require_range("bits", body->bits, 0, dsp::max_modulo_bits);
            samples_.resize(body->bits == 0 ? 0 : samples_.size());
            indices_.resize(samples_.size());
            conference::unpack_indices(body->payload, std::max<unsigned>(body->bits, 1), indices_);
            dsp::ModuloCells{body->bits, info.period}.decode(indices_, samples_);
        } else if (body->bits == 0) {
            std::memcpy(samples_.data(), body->payload.data(), body->payload.size());
        } else {
            rebuild(info, body->payload);
        }
    } catch (const std::invalid_argument&) {
        return {}; // A format, a quantiser or an index that cannot be.
    }
    return samples_;
}

void ForwardUnpacker::rebuild(const air::BurstInfo& info, std::span<const std::uint8_t> packed)
{
    if (info.quantizer != options_) {
        quantizer_ = dsp::make_quantizer(info.quantizer);
        options_ = info.quantizer;
    }
    indices_.resize(samples_.size());
    conference::unpack_indices(packed, options_.bits, indices_);
    quantizer_->design(info.model());
    quantizer_->decode(indices_, samples_);
}

} // namespace gr::coop::virtual_mimo
