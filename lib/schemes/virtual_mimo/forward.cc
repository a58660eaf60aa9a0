// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/virtual_mimo/forward.h"

#include <gnuradio/coop/conference/wire.h>
#include <gnuradio/coop/dsp/quantize/modulo.h>

#include "air/pilot_sums.h"
#include "air/tiling.h"

#include <cstring>
#include <utility>

namespace gr::coop::virtual_mimo {
namespace {

/// Empty if this node has no such quantiser. A message never makes it load one.
std::string quantizer_with(std::uint32_t check)
{
    auto names = dsp::quantizers().names();
    names.emplace_back(modulo_name);
    names.emplace_back(conference::decoded_name);
    const auto found = std::ranges::find(names, check, conference::name_check);
    return found == names.end() ? "" : *found;
}

/// The tiles that both ends design for. A foreign burst's noise leaves out its senders' distortion
/// and drift, for which a codebook must have room.
std::span<const dsp::Tile> tiles_to_design_for(const air::Format& format,
                                               std::span<const dsp::Tile> tiles,
                                               std::vector<dsp::Tile>& room)
{
    if (!format.waveform->foreign) {
        return tiles;
    }
    room.assign(tiles.begin(), tiles.end());
    for (dsp::Tile& tile : room) {
        tile.noise_variance += air::usual_distortion * dsp::power_gain(tile.channel);
    }
    return room;
}

} // namespace

BurstCompressor::BurstCompressor(const std::string& quantizer, const dsp::QuantizerOptions& options,
                                 dsp::CompressionNoise noise)
    : quantizer_(quantizer, options), noise_(noise)
{
}

float BurstCompressor::compress(const dsp::TiledModel& model, std::span<const Complex> samples,
                                std::span<dsp::Index> indices)
{
    const bool measure = noise_ == dsp::CompressionNoise::measured;
    if (const float measured = quantizer_.encode(model, samples, indices, measure);
        measure && measured < 1e20F) {
        return measured;
    }
    double bound = 0;
    for (const dsp::Tile& tile : model.tiles) {
        bound += dsp::compression_noise_bound({{}, tile.channel, tile.noise_variance},
                                              quantizer_.bits()) *
                 static_cast<double>(tile.symbols) / static_cast<double>(samples.size());
    }
    return static_cast<float>(bound);
}

void BurstCompressor::compress(const air::BurstInfo& info, std::span<const Complex> samples,
                               std::span<dsp::Index> indices, Compression& how)
{
    const air::Format& format = info.header.format;
    how.tile_code.clear();
    if (info.tiles.size() > 1) {
        code_.encode(format, info.tiles, {}, how.tile_code);
        code_.decode(format, how.tile_code, tiles_, no_periods_);
    } else {
        tiles_.assign(
            1, {static_cast<std::uint32_t>(samples.size()), info.channel, info.noise_variance});
    }
    how.noise = compress(
        {format.modulation, format.antennas, tiles_to_design_for(format, tiles_, widened_)},
        samples, indices);
    how.quantizer = quantizer_.name();
    how.options = quantizer_.options();
    how.options.bits = quantizer_.bits();
    how.packing = quantizer_.packing(samples.size()).value_or(dsp::Packing{});
}

ForwardWriter::ForwardWriter(int node) : node_(static_cast<std::uint8_t>(node))
{
    dsp::require_range("node", node, 0, 255);
}

std::span<const std::uint8_t> ForwardWriter::write(const air::BurstInfo& info,
                                                   const Compression& how,
                                                   std::span<const dsp::Index> indices)
{
    if (how.decoded()) {
        conference::pack_indices(indices, 1, packed_);
        return wrap(info, how, packed_);
    }
    if (const dsp::Packing& packing = how.packing; packing.indices > 0) {
        dsp::require_size("the burst's indices", indices.size(), packing.size());
        conference::pack_indices(indices.first(packing.indices), packing.index_bits, packed_);
        conference::pack_indices(indices.last(packing.sides), std::max(packing.side_bits, 1U),
                                 sides_);
        packed_.insert(packed_.end(), sides_.begin(), sides_.end());
        return wrap(info, how, packed_);
    }
    dsp::require_size("the burst's indices", indices.size(), info.header.format.data_symbols());
    if (how.wrapped() && how.options.bits == 0) {
        return wrap(info, how, {});
    }
    conference::pack_indices(indices, how.options.bits, packed_);
    return wrap(info, how, packed_);
}

std::span<const std::uint8_t> ForwardWriter::write(const air::BurstInfo& info,
                                                   std::span<const Complex> samples)
{
    dsp::require_size("the burst's data symbols", samples.size(),
                      info.header.format.data_symbols());
    plain_.tile_code.clear();
    if (info.tiles.size() > 1) {
        code_.encode(info.header.format, info.tiles, {}, plain_.tile_code);
    }
    return wrap(info, plain_,
                {reinterpret_cast<const std::uint8_t*>(samples.data()), samples.size_bytes()});
}

std::span<const std::uint8_t> ForwardWriter::wrap(const air::BurstInfo& info,
                                                  const Compression& how,
                                                  std::span<const std::uint8_t> payload)
{
    const conference::Forward body{info.header.format,
                                   how.quantizer.empty() ? 0
                                                         : conference::name_check(how.quantizer),
                                   static_cast<std::uint8_t>(how.options.bits),
                                   static_cast<std::uint8_t>(how.options.middle_bits),
                                   static_cast<std::uint8_t>(how.options.split),
                                   info.channel,
                                   info.noise_variance,
                                   how.wrapped() ? how.period : how.noise,
                                   how.tile_code,
                                   {reinterpret_cast<const std::uint8_t*>(info.pilots.data()),
                                    std::span(info.pilots).size_bytes()},
                                   payload,
                                   how.packing};
    conference::encode(conference::about(info, node_, body), message_);
    return message_;
}

ForwardReader::Outcome ForwardReader::read(std::span<const std::uint8_t> message,
                                           air::BurstInfo& info)
{
    const auto decoded = conference::decode(message);
    const auto* body = decoded ? std::get_if<conference::Forward>(&decoded->body) : nullptr;
    if (body == nullptr || body->format.role != air::Role::antennas ||
        !dsp::is_enumerator<dsp::TsvqSplit>(body->split)) {
        return Outcome::malformed;
    }
    info.header = {.number = decoded->burst, .format = body->format, .numbered = decoded->numbered};
    info.predicted = decoded->predicted;
    info.channel = body->channel;
    info.noise_variance = body->noise_variance;
    info.tiles.clear();
    by_tile_.clear();
    bits_.clear();
    try {
        dsp::require_multiple("the pilots' bytes", body->pilots.size(), sizeof(Complex));
        info.pilots.resize(body->pilots.size() / sizeof(Complex));
        std::ranges::copy(body->pilots, reinterpret_cast<std::uint8_t*>(info.pilots.data()));
        air::check_pilot_sums(info.pilots, body->format.streams());
        how_ = {quantizer_with(body->quantizer),
                {body->bits, body->middle_bits, static_cast<dsp::TsvqSplit>(body->split)},
                body->compression_noise};
        how_.packing = body->packing;
        dsp::require(how_.packing == dsp::Packing{} ||
                         !(body->quantizer == 0 || how_.decoded() || how_.wrapped()),
                     "only a quantiser has blocks");
        if (how_.quantizer.empty() && body->quantizer != 0) {
            return Outcome::unknown_quantizer;
        }
        if (!body->tiles.empty()) {
            code_.decode(info.header.format, body->tiles, info.tiles, by_tile_);
            air::summarize_tiles(info);
        }
        samples_.resize(body->symbols());
        if (how_.decoded()) {
            send_again(info, body->payload);
        } else if (how_.wrapped()) {
            how_.period = std::exchange(how_.noise, 0);
            dsp::require_range("the period", how_.period, 1e-15, 1e28);
            dsp::require_range("bits", body->bits, 0, dsp::max_modulo_bits);
            dsp::require_size("the periods", by_tile_.size(), info.tiles.size());
            samples_.resize(body->bits == 0 ? 0 : samples_.size());
            indices_.resize(samples_.size());
            conference::unpack_indices(body->payload, std::max<unsigned>(body->bits, 1), indices_);
            dsp::ModuloCells{body->bits, how_.period}.decode(indices_, samples_);
        } else if (body->quantizer == 0) {
            how_ = {};
            by_tile_.clear();
            std::memcpy(samples_.data(), body->payload.data(), body->payload.size());
        } else {
            rebuild(info, body->payload);
        }
    } catch (const std::invalid_argument&) {
        return Outcome::malformed; // It has a format, a quantiser or an index that cannot be.
    }
    return Outcome::read;
}

/// With samples, a join can tell which of its own bursts this is.
void ForwardReader::send_again(air::BurstInfo& info, std::span<const std::uint8_t> packed)
{
    const air::Format& format = info.header.format;
    dsp::require(format.frames == 1 && format.code->checked && info.tiles.empty(),
                 "a relay decodes only single frames");
    indices_.resize(format.information_bits());
    conference::unpack_indices(packed, 1, indices_);
    bits_.assign(indices_.begin(), indices_.end());
    dsp::require(format.code->holds(format, bits_, 0), "the relay's frame fails its check");
    coded_.resize(format.coded_bits());
    sent_.resize(format.streams() * samples_.size());
    coder_.of(format).encode(bits_, coded_);
    dsp::map_symbols(format.modulation, coded_, sent_);
    const auto order = format.waveform->frame_order(format);
    const float gain = std::sqrt(dsp::power_gain(info.channel));
    for (std::size_t n = 0; n < samples_.size(); ++n) {
        samples_[n] = gain * sent_[format.streams() * (order.empty() ? n : order[n])];
    }
    info.channel = {gain};
}

void ForwardReader::rebuild(const air::BurstInfo& info, std::span<const std::uint8_t> packed)
{
    if (!quantizer_ || quantizer_->name() != how_.quantizer ||
        quantizer_->options() != how_.options) {
        quantizer_.emplace(how_.quantizer, how_.options);
    }
    dsp::require_size("the quantiser's bits", how_.options.bits, quantizer_->bits());
    const auto blocks = quantizer_->packing(samples_.size());
    dsp::require(how_.packing == blocks.value_or(dsp::Packing{}), "the quantiser has other blocks");
    const dsp::Packing packing =
        blocks.value_or(dsp::Packing{samples_.size(), static_cast<unsigned>(how_.options.bits)});
    const std::size_t first = conference::packed_size(packing.indices, packing.index_bits);
    indices_.resize(packing.size());
    conference::unpack_indices(packed.first(first), packing.index_bits,
                               std::span(indices_).first(packing.indices));
    conference::unpack_indices(packed.subspan(first), std::max(packing.side_bits, 1U),
                               std::span(indices_).last(packing.sides));
    dsp::Tile only;
    const dsp::TiledModel model{
        info.header.format.modulation, info.header.format.antennas,
        tiles_to_design_for(info.header.format, air::tiles_of(info, only), widened_)};
    quantizer_->decode(model, indices_, samples_);
    if (!info.tiles.empty()) {
        quantizer_->share_noise(model, how_.noise, by_tile_);
    }
}

} // namespace gr::coop::virtual_mimo
