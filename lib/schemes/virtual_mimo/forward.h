// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// From a relay's data symbols to its conference message, and back at the destination.

#include <gnuradio/coop/conference/wire.h>

#include "air/frame_code.h"
#include "air/tile_code.h"
#include "air/tiled_detector.h"
#include "dsp/quantize/tiled.h"

namespace gr::coop::virtual_mimo {

using dsp::Complex;

/// It is no registered quantiser, since it needs the destination's channel too.
inline constexpr std::string_view modulo_name = "modulo";

/// How a relay's samples of one burst were compressed.
struct Compression {
    std::string quantizer; ///< empty if they were not
    dsp::QuantizerOptions options{.bits = 0};
    float noise = 0;  ///< the mean variance of the errors
    float period = 0; ///< of modulo cells in one tile. With those, 0 bits means that none is sent.
    /// Of a burst with several tiles. The compression was designed on what this decodes to.
    std::vector<std::uint8_t> tile_code;

    dsp::Packing packing{}; ///< of a quantiser that takes blocks

    bool wrapped() const { return quantizer == modulo_name; }
    /// The relay has decoded the burst, and its indices are the information bits.
    bool decoded() const { return quantizer == conference::decoded_name; }
};

/// The relay's job: to design codebooks for the channel, and to quantise what it heard.
class BurstCompressor
{
public:
    BurstCompressor(const std::string& quantizer, const dsp::QuantizerOptions& options,
                    dsp::CompressionNoise noise);

    /// For tiles that the destination knows. Returns the mean variance of the errors.
    float compress(const dsp::TiledModel& model, std::span<const Complex> samples,
                   std::span<dsp::Index> indices);

    /// For a burst, whose tiles go into the message.
    void compress(const air::BurstInfo& info, std::span<const Complex> samples,
                  std::span<dsp::Index> indices, Compression& how);

    dsp::TiledQuantizer& quantizer() { return quantizer_; }

private:
    dsp::TiledQuantizer quantizer_;
    dsp::CompressionNoise noise_;
    air::TileCode code_;
    std::vector<dsp::Tile> tiles_;
    std::vector<dsp::Tile> widened_;
    std::vector<float> no_periods_;
};

/// Writes the relay's conference messages. Each result is valid until the next call.
class ForwardWriter
{
public:
    explicit ForwardWriter(int node);

    std::span<const std::uint8_t> write(const air::BurstInfo& info, const Compression& how,
                                        std::span<const dsp::Index> indices);

    /// For the ideal relay, which spends 64 bits a sample.
    std::span<const std::uint8_t> write(const air::BurstInfo& info,
                                        std::span<const Complex> samples);

private:
    std::span<const std::uint8_t> wrap(const air::BurstInfo& info, const Compression& how,
                                       std::span<const std::uint8_t> payload);

    std::uint8_t node_;
    air::TileCode code_;
    Compression plain_;
    std::vector<std::uint8_t> packed_;
    std::vector<std::uint8_t> sides_;
    std::vector<std::uint8_t> message_;
};

/// Reads them at the destination, where it repeats the relay's codebook designs.
class ForwardReader
{
public:
    enum class Outcome : std::uint8_t { read, malformed, unknown_quantizer };

    /// Sets the header and the channel in `info`.
    Outcome read(std::span<const std::uint8_t> message, air::BurstInfo& info);

    // Of the message that was read last:
    /// The relay's samples or cells; none if it chose to send none.
    std::span<const Complex> samples() const { return samples_; }
    const Compression& compression() const { return how_; }
    /// For each tile if there are several: the variance of the errors, or else the cells' period.
    std::span<const float> by_tile() const { return by_tile_; }
    /// If the relay decoded the burst. The samples are then those of the first stream, as sent.
    std::span<const dsp::Bit> bits() const { return bits_; }

private:
    void rebuild(const air::BurstInfo& info, std::span<const std::uint8_t> packed);
    void send_again(air::BurstInfo& info, std::span<const std::uint8_t> packed);

    air::AnyCoder coder_;
    std::vector<dsp::Bit> bits_;
    std::vector<dsp::Bit> coded_;
    std::vector<Complex> sent_;
    Compression how_;
    air::TileCode code_;
    std::optional<dsp::TiledQuantizer> quantizer_;
    std::vector<dsp::Index> indices_;
    std::vector<Complex> samples_;
    std::vector<float> by_tile_;
    std::vector<dsp::Tile> widened_;
};

} // namespace gr::coop::virtual_mimo
