// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/quantize/quantizer.h>

#include <map>

namespace gr::coop::dsp {

/// What a relay hears in a burst.
struct TiledModel {
    Modulation modulation;
    int antennas; ///< of the source
    std::span<const Tile> tiles;
};

/// Runs a registered quantiser over a channel of any number of tiles.
///
/// One tile gets a design of its own. For many, that would take longer than the burst lasts. But up
/// to a complex scale, what two antennas give depends only on the ratio of their gains, and the
/// constellation's symmetries fold that ratio into a small sector. So it keeps a bank of designs on
/// a grid over the sector, and rotates and scales each tile's samples to suit the nearest. The
/// choice takes only exactly rounded arithmetic, so both ends make the same one on any CPU.
///
/// A quantiser of blocks gets the whole burst instead, and one design for its mean powers.
class TiledQuantizer
{
public:
    TiledQuantizer(std::string name, const QuantizerOptions& options);

    const std::string& name() const { return name_; }
    /// As they were asked for.
    const QuantizerOptions& options() const { return options_; }
    /// As the options have them, unless the quantiser has its own.
    int bits() const { return bits_; }
    std::optional<Packing> packing(std::size_t samples) const { return direct_->packing(samples); }
    std::size_t encoded_size(std::size_t samples) const { return direct_->encoded_size(samples); }

    /// With `measure`, it returns the mean squared error.
    float encode(const TiledModel& model, std::span<const Complex> samples,
                 std::span<Index> indices, bool measure);

    /// `designed` says that the last call was encode() with the same model.
    void decode(const TiledModel& model, std::span<const Index> indices, std::span<Complex> samples,
                bool designed = false);

    /// Shares the mean variance of the errors among the last call's tiles, as their designs expect.
    void share_noise(const TiledModel& model, float mean, std::vector<float>& variances) const;

    /// The design that was used last, for display.
    const Quantizer& last() const { return *last_; }

private:
    struct Design {
        std::unique_ptr<Quantizer> quantizer;
        float distortion = 0;              ///< as expected
        std::span<const Complex> codebook; ///< if decoding is surely no more than a look at that
    };

    /// A tile's samples over `gain`, and then mirrored, are what its design takes.
    struct Fit {
        Complex gain;
        std::int16_t sign;
        std::uint16_t design; ///< in the bank
        std::uint32_t symbols;
        std::uint32_t sorted; ///< the place of its first sample, among those in the designs' order

        Complex mirrored(Complex value) const
        {
            return {value.real(), static_cast<float>(sign) * value.imag()};
        }
    };

    bool is_direct(const TiledModel& model) const { return model.tiles.size() == 1 || packing(1); }
    std::uint16_t add_design(const SignalModel& model);
    void fit(const TiledModel& model, std::size_t symbols);
    void sort(std::size_t symbols);
    /// Calls each(design, samples, indices, decoded) with the stretches that sort() gave it.
    template <class Each>
    void for_each_design(Each each);

    std::string name_;
    QuantizerOptions options_;
    QuantizerMaker make_;
    std::unique_ptr<Quantizer> direct_;
    const Quantizer* last_;
    int bits_;
    std::vector<Design> bank_;
    /// For each modulation and number of antennas, the design at each point of the grid.
    std::map<std::pair<Modulation, int>, std::vector<std::uint16_t>> grids_;
    std::vector<std::uint32_t> ends_; ///< of each design's stretch
    std::vector<Fit> fits_;
    std::vector<Complex> samples_;
    std::vector<Complex> decoded_;
    std::vector<Index> indices_;
};

} // namespace gr::coop::dsp
