// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/modem/constellation.h>
#include <gnuradio/coop/dsp/registry.h>

#include <functional>
#include <memory>
#include <optional>

namespace gr::coop::dsp {

/// How the middle stage of a tree-structured vector quantiser (TSVQ) halves its groups.
enum class TsvqSplit : std::uint8_t {
    polar,    ///< by magnitude and by phase alternately
    magnitude ///< by magnitude alone, as in the paper
};

template <>
struct Spelling<TsvqSplit> {
    static constexpr auto what = "tsvq_split";
    static constexpr std::array names{"polar", "magnitude"};
};

/// For one complex sample. It is our own limit, a codebook of 4,096 codewords.
inline constexpr int max_quantizer_bits = 12;
/// The limit for a quantiser that sets its own number of bits, which is the size of an Index.
inline constexpr int max_index_bits = 16;

struct QuantizerOptions {
    int bits = 7;        ///< C, for each complex sample
    int middle_bits = 1; ///< TSVQ's C2; it gets fewer if the first stage leaves fewer
    TsvqSplit split = TsvqSplit::polar;
    /// A codebook is trained without noise wherever it can be, and TSVQ never leaves its tree.
    bool as_in_paper = false;

    bool operator==(const QuantizerOptions&) const = default;
};

/// What a relay hears: y = channel . x + noise.
struct SignalModel {
    Modulation modulation = Modulation::qpsk;
    ChannelRow channel{};
    float noise_variance = 0;
    int antennas = 2; ///< of the source
};

using Index = std::uint16_t;

/// What a quantiser of blocks makes of a run of samples: indices, and then side information.
struct Packing {
    std::size_t indices = 0;
    unsigned index_bits = 0;
    std::size_t sides = 0;
    unsigned side_bits = 0;

    std::size_t size() const { return indices + sides; }
    std::size_t bits() const { return indices * index_bits + sides * side_bits; }
    bool operator==(const Packing&) const = default;
};

/// The squarest grid that fits: 4 x 4 at 4 bits, 6 x 5 at 5, 11 x 11 at 7.
std::array<int, 2> grid_levels(int bits);

/// A quantiser of complex samples, designed anew for each channel.
///
/// The destination repeats the relay's design from the same SignalModel, so design() must give the
/// same codebook on every CPU. A sample that is not finite gets some valid index.
class Quantizer
{
public:
    virtual ~Quantizer() = default;

    /// A dead channel is allowed. One that is not finite throws.
    virtual void design(const SignalModel& model) = 0;

    virtual void encode(std::span<const Complex> samples, std::span<Index> indices) const = 0;

    /// Throws on an index outside the codebook.
    virtual void decode(std::span<const Index> indices, std::span<Complex> samples) const;

    /// The mean of |sample - codeword|^2: the compression noise as measured.
    virtual float distortion(std::span<const Complex> samples,
                             std::span<const Index> indices) const;

    /// The bits of an index, if the quantiser does not take them from its options; otherwise 0.
    virtual int own_bits() const { return 0; }

    /// Of a quantiser that takes blocks of samples, and so has other than one index for each. Its
    /// indices and side information come in one array.
    virtual std::optional<Packing> packing(std::size_t /*samples*/) const { return std::nullopt; }

    /// The size of that array.
    std::size_t encoded_size(std::size_t samples) const
    {
        const auto blocks = packing(samples);
        return blocks ? blocks->size() : samples;
    }

    /// At most 2^bits codewords; empty before the first design.
    std::span<const Complex> codebook() const { return codebook_; }

protected:
    static void check(const SignalModel& model);
    void check(std::span<const Complex> samples, std::span<const Index> indices) const;

    std::vector<Complex> codebook_;
};

using QuantizerMaker = std::function<std::unique_ptr<Quantizer>(const QuantizerOptions&)>;

/// Every quantiser that a relay can use. lib/dsp/quantize/uniform.cc shows how to add one.
Registry<QuantizerMaker>& quantizers();

/// The least compression noise that `bits` allow for a Gaussian signal of the model's power:
/// E|y|^2 / (2^bits - 1), eq. 3 of Jiang et al.
float compression_noise_bound(const SignalModel& model, int bits);

/// Which variance the destination is told to add to the relay's noise.
enum class CompressionNoise : std::uint8_t { measured, bound };

template <>
struct Spelling<CompressionNoise> {
    static constexpr auto what = "compression_noise";
    static constexpr std::array names{"measured", "bound"};
};

} // namespace gr::coop::dsp
