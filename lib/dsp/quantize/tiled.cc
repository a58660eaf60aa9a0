// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/quantize/tiled.h"

#include <gnuradio/coop/dsp/quantize/lbg.h>
#include <gnuradio/coop/dsp/random.h>

#include "dsp/loops.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

namespace gr::coop::dsp {
namespace {

/// The grid of ratios has so many steps from 0 to 1. Its error moves a point by a fifth of the
/// error that 7 bits leave.
constexpr int ratio_steps = 16;

/// Designs differ in their noise by factors of 4, from 4 times the signal down to -50 dB.
constexpr int noise_steps = 10;

constexpr std::size_t most_designs = 4096;

constexpr int sides = ratio_steps + 1;
constexpr int grid_places = (noise_steps + 1) * sides * sides;

/// The model at a place of the grid. Its stronger antenna has the gain 1.
SignalModel model_at(int place, const TiledModel& burst)
{
    const int level = place / (sides * sides);
    const int across = place / sides % sides;
    const Complex second(static_cast<float>(across) / ratio_steps,
                         static_cast<float>(place % sides) / ratio_steps);
    // More noise fills the gaps between the points, as more streams do.
    const float noise = std::ldexp(4.0F, -2 * level) + (burst.antennas > 2 ? 0.125F : 0);
    return {burst.modulation, {1, second}, noise, std::min(burst.antennas, 2)};
}

/// Tiles side by side, on their way to the nearest places of the grid.
struct Folding {
    static constexpr std::size_t most = 128;
    using Plane = std::array<float, most>;

    std::array<Plane, 2> re; ///< of two antennas' gains. The first becomes the stronger.
    std::array<Plane, 2> im;
    Plane noise;
    Plane sign; ///< -1 where the samples are to be conjugated
    std::array<int, most> places;

    /// The compiler vectorises this form, which has no branch.
    void fold(std::size_t count, bool square)
    {
        const auto rounded = [](float value) { return (value + 0x1.8p23F) - 0x1.8p23F; };
        const auto bits = [](float value) { return std::bit_cast<std::int32_t>(value); };
        for (std::size_t n = 0; n < count; ++n) {
            const float a = re[0][n];
            const float b = im[0][n];
            const float c = re[1][n];
            const float d = im[1][n];
            const bool swapped = c * c + d * d > a * a + b * b;
            const float strong_re = swapped ? c : a;
            const float strong_im = swapped ? d : b;
            const float power = strong_re * strong_re + strong_im * strong_im;
            const float scale = ratio_steps / (power + 1e-30F);
            const float real = rounded((a * c + b * d) * scale);
            const float imaginary = rounded((a * d - b * c) * (swapped ? -scale : scale));

            // The second stream's constellation is the same when negated, and but for BPSK when
            // turned by a quarter. The whole is the same when conjugated.
            const bool turned = std::abs(imaginary) > (square ? std::abs(real) : 1e9F);
            const float across = turned ? imaginary : real;
            const float up = turned ? -real : imaginary;
            sign[n] = (across < 0 ? -up : up) < 0 ? -1 : 1;

            // A tile that is all noise gets the scale of that.
            const float floor = noise[n] / 4 + 1e-28F;
            const float root = std::sqrt(floor);
            re[0][n] = power > floor ? strong_re : root;
            im[0][n] = power > floor ? strong_im : 0;

            // A step is a factor of 4, which adds 2^24 to the bits of a float.
            const int below = bits(2 * (power > floor ? power : floor)) - bits(std::abs(noise[n]));
            const int level = std::min(std::max(((below - 1) >> 24) + 1, 0), noise_steps);
            const auto steps = [](float part) {
                return std::min(static_cast<int>(std::abs(part)), int{ratio_steps});
            };
            places[n] = (level * sides + steps(across)) * sides + steps(up);
        }
    }
};

/// That of the only tile, or else with the tiles' rms gains and mean noise.
SignalModel whole_model(const TiledModel& model)
{
    SignalModel whole{model.modulation, {}, 0, model.antennas};
    const auto count = static_cast<float>(model.tiles.size());
    for (const Tile& tile : model.tiles) {
        whole.noise_variance += tile.noise_variance / count;
        for (std::size_t a = 0; a < max_antennas; ++a) {
            whole.channel[a] += std::norm(tile.channel[a]) / count;
        }
    }
    for (std::size_t a = 0; a < max_antennas; ++a) {
        whole.channel[a] =
            count > 1 ? std::sqrt(whole.channel[a].real()) : model.tiles[0].channel[a];
    }
    return whole;
}

} // namespace

TiledQuantizer::TiledQuantizer(std::string name, const QuantizerOptions& options)
    : name_(std::move(name)), options_(options), make_(quantizers().at(name_)),
      direct_(make_(options)), last_(direct_.get()),
      bits_(direct_->own_bits() > 0 ? direct_->own_bits() : options.bits)
{
}

std::uint16_t TiledQuantizer::add_design(const SignalModel& model)
{
    Design design{make_(options_)};
    design.quantizer->design(model);

    std::array<Complex, 512> heard;
    std::array<Index, heard.size()> indices{};
    Random random(0, 0, Purpose::codebook_training, 1);
    random.gaussian(heard, model.noise_variance);
    const auto points = constellation(model.modulation);
    for (Complex& sample : heard) {
        const std::uint64_t drawn = random.next();
        sample += model.channel[0] * points[drawn % points.size()] +
                  model.channel[1] * points[(drawn >> 32) % points.size()];
    }
    design.quantizer->encode(heard, indices);
    design.distortion = design.quantizer->distortion(heard, indices) + 1e-12F;
    design.codebook = dynamic_cast<const VectorQuantizer*>(design.quantizer.get()) != nullptr
                          ? design.quantizer->codebook()
                          : std::span<const Complex>();
    bank_.push_back(std::move(design));
    return static_cast<std::uint16_t>(bank_.size() - 1);
}

/// Sets fits_.
void TiledQuantizer::fit(const TiledModel& model, std::size_t symbols)
{
    if (bank_.size() > most_designs) {
        last_ = direct_.get();
        bank_.clear();
        grids_.clear();
    }
    constexpr std::uint16_t none = 0xFFFF;
    std::vector<std::uint16_t>& grid = grids_[{model.modulation, std::min(model.antennas, 3)}];
    grid.resize(grid_places, none);
    fits_.resize(model.tiles.size());
    std::size_t total = 0;
    Folding folding;
    for (std::size_t first = 0; first < fits_.size(); first += Folding::most) {
        const auto tiles =
            model.tiles.subspan(first, std::min(Folding::most, fits_.size() - first));
        for (std::size_t n = 0; const Tile& tile : tiles) {
            std::array<Complex, 2> gains{tile.channel[0], tile.channel[1]};
            if (model.antennas > 2) { // Many streams together look alike, whatever their gains.
                const float strong = std::sqrt(power_gain(tile.channel) / 2);
                gains = {strong, strong * Complex(0.75F, 0.5F)};
            }
            if (const float power = std::norm(gains[0]) + std::norm(gains[1]) + tile.noise_variance;
                !(power >= 0 && power < 1e30F)) {
                require_range("a tile's power", power, 0, 1e30);
            }
            for (std::size_t a = 0; a < 2; ++a) {
                folding.re[a][n] = gains[a].real();
                folding.im[a][n] = gains[a].imag();
            }
            folding.noise[n++] = tile.noise_variance;
        }
        widely([&] { folding.fold(tiles.size(), model.modulation != Modulation::bpsk); });
        for (std::size_t n = 0; n < tiles.size(); ++n) {
            std::uint16_t& design = grid[folding.places[n]];
            design = design != none ? design : add_design(model_at(folding.places[n], model));
            Fit& fit = fits_[first + n];
            fit.gain = {folding.re[0][n], folding.im[0][n]};
            fit.sign = static_cast<std::int16_t>(folding.sign[n]);
            fit.design = design;
            fit.symbols = tiles[n].symbols;
            total += fit.symbols;
        }
    }
    require_size("the tiles' symbols", total, symbols);
    last_ = bank_[fits_.back().design].quantizer.get();
}

/// Gives each design a stretch of samples_, decoded_ and indices_, and each sample its place there.
void TiledQuantizer::sort(std::size_t symbols)
{
    samples_.resize(symbols);
    decoded_.resize(symbols);
    indices_.resize(symbols);
    ends_.assign(bank_.size() + 1, 0);
    for (const Fit& fit : fits_) {
        ends_[fit.design + 1] += fit.symbols;
    }
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    for (Fit& fit : fits_) {
        fit.sorted = ends_[fit.design];
        ends_[fit.design] += fit.symbols;
    }
}

template <class Each>
void TiledQuantizer::for_each_design(Each each)
{
    for (std::size_t n = 0, first = 0; n < bank_.size(); first = ends_[n++]) {
        if (const std::size_t count = ends_[n] - first; count > 0) {
            each(bank_[n], std::span(samples_).subspan(first, count),
                 std::span(indices_).subspan(first, count),
                 std::span(decoded_).subspan(first, count));
        }
    }
}

float TiledQuantizer::encode(const TiledModel& model, std::span<const Complex> samples,
                             std::span<Index> indices, bool measure)
{
    if (is_direct(model)) {
        last_ = direct_.get();
        direct_->design(whole_model(model));
        direct_->encode(samples, indices);
        return measure ? direct_->distortion(samples, indices) : 0;
    }
    require_size("the indices", indices.size(), samples.size());
    fit(model, samples.size());
    sort(samples.size());
    for (const Complex* sample = samples.data(); const Fit& fit : fits_) {
        const Complex back = std::conj(fit.gain) * (1 / std::norm(fit.gain));
        for (Complex& sorted : std::span(samples_).subspan(fit.sorted, fit.symbols)) {
            sorted = fit.mirrored(back * *sample++);
        }
    }
    for_each_design([&](const Design& design, auto own, auto own_indices, auto decoded) {
        design.quantizer->encode(own, own_indices);
        if (measure) {
            design.quantizer->decode(own_indices, decoded);
        }
    });
    widely([&] {
        for (std::size_t n = 0; n < samples_.size(); ++n) {
            decoded_[n] -= samples_[n];
        }
    });
    double total = 0;
    for (Index* index = indices.data(); const Fit& fit : fits_) {
        float error = 0;
        for (std::size_t n = fit.sorted; n < fit.sorted + fit.symbols; ++n) {
            error += std::norm(decoded_[n]);
            *index++ = indices_[n];
        }
        total += error * std::norm(fit.gain);
    }
    return measure ? static_cast<float>(total / static_cast<double>(samples.size())) : 0;
}

void TiledQuantizer::decode(const TiledModel& model, std::span<const Index> indices,
                            std::span<Complex> samples, bool designed)
{
    if (is_direct(model)) {
        if (!designed) {
            direct_->design(whole_model(model));
        }
        direct_->decode(indices, samples);
        return;
    }
    require_size("the indices", indices.size(), samples.size());
    if (!designed) {
        fit(model, samples.size());
    }
    if (!bank_[0].codebook.empty()) {
        for (std::size_t n = 0; const Fit& fit : fits_) {
            const auto codebook = bank_[fit.design].codebook;
            for (const std::size_t end = n + fit.symbols; n < end; ++n) {
                if (indices[n] >= codebook.size()) {
                    require_range("an index", indices[n], 0,
                                  static_cast<double>(codebook.size()) - 1);
                }
                samples[n] = fit.gain * fit.mirrored(codebook[indices[n]]);
            }
        }
        return;
    }
    sort(samples.size());
    for (const Index* index = indices.data(); const Fit& fit : fits_) {
        std::copy_n(std::exchange(index, index + fit.symbols), fit.symbols,
                    indices_.data() + fit.sorted);
    }
    for_each_design([](const Design& design, auto /*samples*/, auto own_indices, auto decoded) {
        design.quantizer->decode(own_indices, decoded);
    });
    for (Complex* sample = samples.data(); const Fit& fit : fits_) {
        for (const Complex word : std::span(decoded_).subspan(fit.sorted, fit.symbols)) {
            *sample++ = fit.gain * fit.mirrored(word);
        }
    }
}

void TiledQuantizer::share_noise(const TiledModel& model, float mean,
                                 std::vector<float>& variances) const
{
    variances.assign(model.tiles.size(), mean);
    if (model.tiles.size() == 1) {
        return;
    }
    const bool direct = is_direct(model);
    double total = 0;
    double symbols = 0;
    for (std::size_t n = 0; n < variances.size(); ++n) {
        const Tile& tile = model.tiles[n];
        variances[n] = direct ? power_gain(tile.channel) + tile.noise_variance
                              : bank_[fits_[n].design].distortion * std::norm(fits_[n].gain);
        total += static_cast<double>(variances[n]) * model.tiles[n].symbols;
        symbols += model.tiles[n].symbols;
    }
    const double scale = mean * symbols / (total + 1e-300);
    for (float& variance : variances) {
        variance = static_cast<float>(std::min(variance * scale, 1e28));
    }
}

} // namespace gr::coop::dsp
