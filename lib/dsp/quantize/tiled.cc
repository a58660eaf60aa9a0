// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/quantize/tiled.h"

#include <gnuradio/coop/dsp/random.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace gr::coop::dsp {
namespace {

/// The grid of ratios has so many steps from 0 to 1. Its error moves a point by a fifth of the
/// error that 7 bits leave.
constexpr int ratio_steps = 16;

/// Designs differ in their noise by factors of 4, from 4 times the signal down to -50 dB.
constexpr int noise_steps = 10;

constexpr std::size_t most_designs = 4096;

/// A point of the grid of designs, and what brings a tile's samples there.
struct Folded {
    Complex gain;
    bool conjugate = false;
    int across = 0; ///< the real part of the gains' ratio, in steps
    int up = 0;     ///< its imaginary part
    int level = 0;  ///< of the noise, in steps

    static constexpr int sides = ratio_steps + 1;
    static constexpr int places = (noise_steps + 1) * sides * sides;
    int place() const { return (level * sides + across) * sides + up; }

    SignalModel model(const TiledModel& burst) const
    {
        const Complex second(static_cast<float>(across) / ratio_steps,
                             static_cast<float>(up) / ratio_steps);
        // More noise fills the gaps between the points, as more streams do.
        const float noise = std::ldexp(4.0F, -2 * level) + (burst.antennas > 2 ? 0.125F : 0);
        return {burst.modulation, {1, second}, noise, std::min(burst.antennas, 2)};
    }
};

/// Finds the nearest model whose stronger antenna has the gain 1.
Folded fold(const TiledModel& burst, const Tile& tile)
{
    Complex strong;
    Complex ratio(0.75F, 0.5F); // Many streams together look alike, whatever their gains.
    if (burst.antennas <= 2) {
        const bool swapped = std::norm(tile.channel[1]) > std::norm(tile.channel[0]);
        strong = tile.channel[swapped ? 1 : 0];
        ratio = tile.channel[swapped ? 0 : 1] * std::conj(strong) / (std::norm(strong) + 1e-30F);
    } else {
        strong = std::sqrt(power_gain(tile.channel) / 2);
    }
    // A tile that is all noise gets the scale of that.
    if (const float floor = tile.noise_variance / 4 + 1e-28F; !(std::norm(strong) > floor)) {
        strong = std::sqrt(floor);
    }
    Folded folded{.gain = std::conj(strong) / std::norm(strong)};

    // The second stream's constellation is the same when negated, and but for BPSK when turned by
    // a quarter. The whole is the same when conjugated.
    int across = static_cast<int>(std::rint(ratio.real() * ratio_steps));
    int up = static_cast<int>(std::rint(ratio.imag() * ratio_steps));
    if (burst.modulation != Modulation::bpsk && std::abs(up) > std::abs(across)) {
        across = std::exchange(up, -across);
    }
    folded.conjugate = across < 0 ? up > 0 : up < 0;
    folded.across = std::min(std::abs(across), ratio_steps);
    folded.up = std::min(std::abs(up), ratio_steps);

    // A step is a factor of 4, which adds 2^24 to the bits of a float.
    const auto bits = [](float value) { return std::int64_t{std::bit_cast<std::int32_t>(value)}; };
    const std::int64_t below = bits(2 * std::norm(strong)) - bits(tile.noise_variance);
    folded.level =
        static_cast<int>(std::clamp<std::int64_t>(((below - 1) >> 24) + 1, 0, noise_steps));
    return folded;
}

/// out = gain in, or gain in* if `conjugate`. The compiler vectorises this form.
void turn(Complex gain, bool conjugate, const Complex* in, std::span<Complex> out)
{
    const Complex across = Complex(-gain.imag(), gain.real()) * (conjugate ? -1.0F : 1.0F);
    const float* __restrict const from = reinterpret_cast<const float*>(in);
    float* __restrict const to = reinterpret_cast<float*>(out.data());
    for (std::size_t n = 0; n < 2 * out.size(); n += 2) {
        to[n] = gain.real() * from[n] + across.real() * from[n + 1];
        to[n + 1] = gain.imag() * from[n] + across.imag() * from[n + 1];
    }
}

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

TiledQuantizer::Design& TiledQuantizer::add_design(const SignalModel& model)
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
    return bank_.emplace_back(std::move(design));
}

/// Sets fits_, and puts each tile among the members of one of used_.
void TiledQuantizer::sort(const TiledModel& model, std::size_t symbols)
{
    for (Design* design : used_) {
        design->members.clear();
    }
    used_.clear();
    fits_.clear();
    if (bank_.size() > most_designs) {
        last_ = direct_.get();
        bank_.clear();
        grids_.clear();
    }
    std::vector<Design*>& grid = grids_[{model.modulation, std::min(model.antennas, 3)}];
    grid.resize(Folded::places);
    std::size_t first = 0;
    for (const Tile& tile : model.tiles) {
        if (const float power = power_gain(tile.channel) + tile.noise_variance;
            !(power >= 0 && power < 1e30F)) {
            require_range("a tile's power", power, 0, 1e30);
        }
        const Folded folded = fold(model, tile);
        Design*& known = grid[folded.place()];
        known = known != nullptr ? known : &add_design(folded.model(model));
        Design& design = *known;
        if (design.members.empty()) {
            used_.push_back(&design);
        }
        design.members.push_back(static_cast<std::uint32_t>(fits_.size()));
        Fit& fit = fits_.emplace_back();
        fit.gain = folded.gain;
        fit.conjugate = folded.conjugate;
        fit.first = static_cast<std::uint32_t>(first);
        fit.symbols = tile.symbols;
        fit.design = &design;
        first += tile.symbols;
        last_ = design.quantizer.get();
    }
    require_size("the tiles' symbols", first, symbols);
}

void TiledQuantizer::make_room(std::size_t symbols)
{
    samples_.resize(symbols);
    decoded_.resize(symbols);
    indices_.resize(symbols);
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
    sort(model, samples.size());
    make_room(samples.size());
    double total = 0;
    for (const Design* design : used_) {
        std::size_t count = 0;
        for (const std::uint32_t tile : design->members) {
            const Fit& fit = fits_[tile];
            const float sign = fit.conjugate ? -1 : 1;
            for (const Complex sample : samples.subspan(fit.first, fit.symbols)) {
                const Complex turned = fit.gain * sample;
                samples_[count++] = {turned.real(), sign * turned.imag()};
            }
        }
        if (count == 0) {
            continue;
        }
        const auto own = std::span(indices_).first(count);
        design->quantizer->encode(std::span(samples_).first(count), own);
        if (measure) {
            design->quantizer->decode(own, std::span(decoded_).first(count));
        }
        for (std::size_t n = 0; const std::uint32_t tile : design->members) {
            const Fit& fit = fits_[tile];
            float error = 0;
            for (Index& index : indices.subspan(fit.first, fit.symbols)) {
                error += std::norm(samples_[n] - decoded_[n]);
                index = own[n++];
            }
            total += error / std::norm(fit.gain);
        }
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
        sort(model, samples.size());
    }
    make_room(samples.size());
    for (const Design* design : used_) {
        std::size_t count = 0;
        for (const std::uint32_t tile : design->members) {
            for (const Index index : indices.subspan(fits_[tile].first, fits_[tile].symbols)) {
                indices_[count++] = index;
            }
        }
        if (count == 0) {
            continue;
        }
        design->quantizer->decode(std::span(indices_).first(count),
                                  std::span(decoded_).first(count));
        for (std::size_t n = 0; const std::uint32_t tile : design->members) {
            const Fit& fit = fits_[tile];
            const Complex back = std::conj(fit.gain) / std::norm(fit.gain);
            const auto own = samples.subspan(fit.first, fit.symbols);
            turn(back, fit.conjugate, decoded_.data() + n, own);
            n += own.size();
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
                              : fits_[n].design->distortion / std::norm(fits_[n].gain);
        total += static_cast<double>(variances[n]) * model.tiles[n].symbols;
        symbols += model.tiles[n].symbols;
    }
    for (float& variance : variances) {
        variance =
            static_cast<float>(std::min(variance * (mean * symbols / (total + 1e-300)), 1e28));
    }
}

} // namespace gr::coop::dsp
