// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>

#include <optional>

namespace gr::coop::virtual_mimo {

using dsp::Complex;

/// The relay's job: design a codebook for the channel, and quantise what was heard.
class Compressor
{
public:
    Compressor(const dsp::QuantizerOptions& options, dsp::CompressionNoise noise);

    /// Returns the variance of the compression noise.
    float compress(const dsp::SignalModel& model, std::span<const Complex> samples,
                   std::span<dsp::Index> indices);

    const dsp::QuantizerOptions& options() const { return options_; }
    const dsp::Quantizer& quantizer() const { return *quantizer_; }

private:
    dsp::QuantizerOptions options_;
    dsp::CompressionNoise noise_;
    std::unique_ptr<dsp::Quantizer> quantizer_;
};

/// Writes the relay's conference messages. Each result is valid until the next call.
class ForwardPacker
{
public:
    explicit ForwardPacker(int node);

    std::span<const std::uint8_t> pack(const air::BurstInfo& info,
                                       std::span<const dsp::Index> indices);

    /// For the ideal relay, which spends 64 bits a sample.
    std::span<const std::uint8_t> pack(const air::BurstInfo& info,
                                       std::span<const Complex> samples);

private:
    std::span<const std::uint8_t> wrap(const air::BurstInfo& info, int bits,
                                       std::span<const std::uint8_t> payload);

    std::uint8_t node_;
    std::vector<std::uint8_t> packed_;
    std::vector<std::uint8_t> message_;
};

/// Reads them at the destination, where it repeats the relay's codebook design.
class ForwardUnpacker
{
public:
    /// The relay's samples or cells, valid until the next call: none if it chose to send none, and
    /// nothing if the message is malformed. Sets all that the message tells in `info`.
    std::optional<std::span<const Complex>> unpack(std::span<const std::uint8_t> message,
                                                   air::BurstInfo& info);

private:
    void rebuild(const air::BurstInfo& info, std::span<const std::uint8_t> packed);

    dsp::QuantizerOptions options_{.bits = 0};
    std::unique_ptr<dsp::Quantizer> quantizer_;
    std::vector<dsp::Index> indices_;
    std::vector<Complex> samples_;
};

} // namespace gr::coop::virtual_mimo
