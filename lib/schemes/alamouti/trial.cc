// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/channel/fading.h>
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/modem/demapper.h>
#include <gnuradio/coop/dsp/sync/rotate.h>
#include <gnuradio/coop/schemes/alamouti/trial.h>

#include <algorithm>
#include <numeric>

namespace gr::coop::alamouti {
namespace {

constexpr std::size_t paper_symbols = 100;

// A frame's random numbers are numbered in blocks: its own are 0, and those of the frame that a
// closed loop learns from start here. Training, and the blind estimator's blocks, follow each.
constexpr std::uint32_t frame_before = 64;

void check(const TrialOptions& options)
{
    using enum Estimator;
    dsp::require_range("transmitters", options.transmitters, 1, dsp::max_senders);
    dsp::require_range("training_symbols", options.training_symbols, 4, 1000);
    dsp::require(options.training_symbols % 2 == 0,
                 "training_symbols must be even, since the code takes pairs");
    // Pairs of pilots more than ten symbols apart cannot tell the offsets in reach from others.
    dsp::require(!options.coded || options.estimator != joint_ml || options.training_symbols >= 150,
                 "joint-ml needs 150 training_symbols or more in a coded frame");
    const bool searches = options.estimator == blind || options.estimator == joint_ml;
    const double reach = searches ? offset_reach : options.estimator == training ? 0.2 : 0.5;
    const std::string with =
        ", with the estimator " + std::string(dsp::name_of(options.estimator)) + ",";
    dsp::require_range("offset_spread" + with, options.offset_spread, 0, reach);
    for (std::size_t s = 0; s < 2; ++s) {
        dsp::require_range("offsets" + with, options.offsets[s], -reach, reach);
        dsp::require_range("offset_errors", options.offset_errors[s], -1, 1);
        dsp::require(options.offset_errors[s] == 0 || options.estimator == known,
                     "offset_errors need the estimator known");
    }
    dsp::require(options.estimator != blind || options.modulation <= dsp::Modulation::qpsk,
                 "the blind estimator needs QPSK or BPSK");
    dsp::require(!options.closed_loop || options.estimator != none,
                 "a closed loop needs an estimator");
}

} // namespace

void draw_gains(Gains kind, std::uint64_t seed, std::uint64_t frame, std::uint32_t block,
                std::span<Complex> gains)
{
    dsp::rayleigh_gains(seed, frame, block, gains);
    dsp::Random phases(seed, frame, dsp::Purpose::line_of_sight, block);
    for (Complex& gain : gains) {
        const Complex direct = std::polar(1.0F, static_cast<float>(phases.uniform(0, dsp::two_pi)));
        gain = kind == Gains::rayleigh ? gain
               : kind == Gains::unit   ? direct
                                       : (gain + direct) * std::sqrt(0.5F);
    }
}

Trial::Trial(const TrialOptions& options)
    : options_(options), data_symbols_(options.coded ? LinkFrame::symbols : paper_symbols),
      detector_(dsp::OrthogonalDesign::complex(std::clamp(options.transmitters, 1, 2)),
                options.modulation, options.detector),
      times_(data_symbols_ + 1000),
      sent_bits_(data_symbols_ * dsp::bits_per_symbol(options.modulation)),
      decided_(sent_bits_.size()), llrs_(sent_bits_.size())
{
    check(options);
    if (options.coded) {
        code_.emplace(options.modulation);
    }
    dsp::require(!options.scene.has_subcarriers(), "the paper's trial is for a single carrier");
    if (options.scene.spreads()) {
        channel_.emplace(options.scene, data_symbols_ + options.training_symbols);
    }
    std::iota(times_.begin(), times_.end(), 0);
    const std::size_t pilot_pairs =
        options.estimator == Estimator::joint_ml ? options.training_symbols / 2 : 0;
    const std::size_t pairs = data_symbols_ / 2 + pilot_pairs;
    symbols_.resize(2 * pairs);
    dsp::map_symbols(dsp::Modulation::qpsk, dsp::pseudo_noise().subspan(5000, 2 * symbols_.size()),
                     symbols_);
    for (std::uint32_t pair = 0; pair < pairs; ++pair) {
        // The first and last pairs are pilots, and the rest lie evenly between them.
        const std::size_t placed = pilot_times_.size() / 2;
        const bool pilot = placed < pilot_pairs && pair * (pilot_pairs - 1) >= placed * (pairs - 1);
        auto& times = pilot ? pilot_times_ : data_times_;
        times.insert(times.end(), {2 * pair, 2 * pair + 1});
    }
    for (const std::uint32_t time : pilot_times_) {
        scratch_.push_back(symbols_[time]);
    }
    for (std::size_t s = 0; s < detector_.design().senders(); ++s) {
        pilot_columns_[s].resize(scratch_.size());
        detector_.design().encode(scratch_, s, pilot_columns_[s]);
    }
}

std::vector<std::string> Trial::measure_names() const
{
    if (options_.estimator <= Estimator::none) {
        return {};
    }
    return {"offset_mse", "offset_bound", "within_3_percent", "training_energy_db"};
}

/// Of the transmitters that send, with the power shared between them.
Trial::Paths Trial::draw_paths(std::uint32_t block)
{
    std::array<Complex, dsp::max_senders> gains;
    std::array<double, dsp::max_senders> offsets{};
    const auto all = std::span(gains).first(std::max(options_.transmitters, 2));
    const bool still = options_.scene.fading == dsp::Fading::fixed;
    const float share = options_.transmitters > 1 ? std::sqrt(0.5F) : 1;
    draw_gains(options_.gains, seed_, still ? 0 : frame_, still ? 0 : block, all);
    for (std::size_t n = 0; n < all.size(); ++n) {
        all[n] *= options_.scene.gains.amplitude(0, n);
    }
    if (channel_ && block == 0) {
        channel_->draw(seed_, frame_, 0, all.size(), share);
        for (std::size_t n = 0; n < all.size(); ++n) {
            all[n] = channel_->first_gain(n) / share;
        }
    }
    dsp::Random random(seed_, frame_, dsp::Purpose::oscillator);
    for (std::size_t n = 0; n < all.size(); ++n) {
        const double spread = options_.offset_spread;
        offsets[n] = spread > 0 ? random.uniform(-spread, spread) : options_.offsets[n % 2];
    }
    // In earlier blocks nothing is selected: only their offsets and the gains' statistics matter.
    const auto [first, second] = block == 0 ? select_two(all) : std::array<std::size_t, 2>{0, 1};
    chosen_ = block == 0 ? std::array{first, second} : chosen_;
    return {{{gains[first] * share, offsets[first]},
             {options_.transmitters > 1 ? gains[second] * share : 0, offsets[second]}}};
}

void Trial::transmit(std::span<const Complex> symbols, const Paths& paths, dsp::Random noise,
                     std::vector<Complex>& received, bool spread)
{
    received.resize(symbols.size());
    noise.gaussian(received, noise_variance_);
    for (std::size_t s = 0; s < detector_.design().senders(); ++s) {
        columns_[s].resize(symbols.size());
        detector_.design().encode(symbols, s, columns_[s]);
        std::array<Complex, LinkFrame::symbols + 1000> storage;
        const auto turned = std::span(storage).first(symbols.size());
        dsp::rotate(columns_[s], 0, dsp::to_angle(paths[s].offset), turned);
        if (spread && channel_) {
            channel_->pass(chosen_.at(s), turned, received);
        } else {
            dsp::add_scaled(paths[s].gain, turned, received);
        }
    }
}

/// With what columns_ holds.
dsp::KnownSymbols Trial::known(std::span<const Complex> received) const
{
    return {received, std::span(times_).first(received.size()), {columns_[0], columns_[1]}};
}

std::uint32_t Trial::run(double snr_db, std::uint64_t seed, std::uint64_t frame)
{
    dsp::require_range("snr_db", snr_db, -100, 200);
    noise_variance_ = static_cast<float>(dsp::from_db(-snr_db));
    seed_ = seed;
    frame_ = frame;
    Paths actual = draw_paths(0);
    if (options_.closed_loop) {
        Paths before = draw_paths(frame_before);
        before = {{{before[0].gain, actual[0].offset}, {before[1].gain, actual[1].offset}}};
        const Paths fed_back = receive(before, frame_before);
        for (std::size_t s = 0; s < 2; ++s) {
            // joint-ml knows when a path was too weak to show its offset, and can do without.
            const bool faded = options_.estimator == Estimator::joint_ml &&
                               std::norm(fed_back[s].gain) < 0.5F * noise_variance_;
            actual[s].offset -= faded ? 0 : fed_back[s].offset;
        }
    }
    receive(actual, 0);
    if (code_) {
        return code_->errors(llrs_);
    }
    std::uint32_t errors = 0;
    for (std::size_t n = 0; n < decided_.size(); ++n) {
        errors += decided_[n] ^ sent_bits_[n];
    }
    return errors;
}

/// Sends a frame and detects it. Returns the paths as the receiver took them to be.
Trial::Paths Trial::receive(const Paths& actual, std::uint32_t block)
{
    dsp::Random payload(seed_, frame_, dsp::Purpose::payload, block);
    if (code_) {
        sent_bits_ = code_->draw(payload);
    } else {
        payload.bits(sent_bits_);
    }
    scratch_.resize(data_symbols_);
    dsp::map_symbols(options_.modulation, sent_bits_, scratch_);
    for (std::size_t n = 0; n < data_symbols_; ++n) {
        symbols_[data_times_[n]] = scratch_[n];
    }
    transmit(symbols_, actual, {seed_, frame_, dsp::Purpose::noise, block}, received_, block == 0);

    // After feedback, the paper's receiver takes the offsets to be gone.
    const bool corrected =
        options_.closed_loop && block == 0 && options_.estimator != Estimator::joint_ml;
    const Estimator estimator = corrected ? Estimator::none : options_.estimator;
    const bool measured = estimator > Estimator::none;
    if (estimator == Estimator::training) {
        scratch_.assign(options_.training_symbols, 1);
        transmit(scratch_, actual, {seed_, frame_, dsp::Purpose::pilot_noise, block}, extra_,
                 block == 0);
    }
    if (measured) {
        const auto bounds =
            fitter_.bounds(known(estimator == Estimator::training ? extra_ : received_),
                           used(actual), noise_variance_);
        measures_[1] =
            estimator == Estimator::blind
                ? (bounds[0] + bounds[1]) / (BlindEstimator::usual_blocks * std::pow(1.28, 3))
                : bounds[0] + bounds[1];
    }

    Paths estimate = actual;
    if (estimator == Estimator::joint_ml) {
        estimate = estimate_jointly();
    } else if (estimator == Estimator::blind) {
        estimate = estimate_blindly(actual, block);
    } else if (estimator == Estimator::training) {
        auto offsets = offsets_from_training(extra_);
        estimate = {{{actual[0].gain, offsets[0]}, {actual[1].gain, offsets[1]}}};
    } else {
        for (std::size_t s = 0; s < 2; ++s) {
            estimate[s].offset *= estimator == Estimator::known ? 1 + options_.offset_errors[s] : 0;
        }
    }
    if (estimator != Estimator::joint_ml) {
        detect(estimate, noise_variance_);
    }
    if (measured) {
        measure(actual, estimate);
    }
    return estimate;
}

void Trial::measure(const Paths& actual, const Paths& estimate)
{
    const int known_symbols =
        options_.estimator == Estimator::blind ? 0 : options_.training_symbols;
    measures_ = {0, measures_[1], 1,
                 10 * std::log10(1 + known_symbols / static_cast<double>(data_symbols_))};
    for (std::size_t s = 0; s < detector_.design().senders(); ++s) {
        const double error = estimate[s].offset - actual[s].offset;
        measures_[0] += std::norm(actual[s].gain) * error * error;
        measures_[2] *= std::abs(error) <= 0.03 * std::abs(actual[s].offset) ? 1 : 0;
    }
}

/// Sets llrs_ and decided_. For `blind`, it leaves in columns_ what the senders would have sent.
void Trial::detect(const Paths& paths, float noise_variance)
{
    scratch_.resize(data_symbols_);
    std::ranges::transform(data_times_, scratch_.begin(),
                           [this](std::uint32_t time) { return received_[time]; });
    detector_.detect(scratch_, data_times_, used(paths), noise_variance, llrs_);
    dsp::harden(llrs_, decided_);
    if (options_.estimator != Estimator::blind) {
        return;
    }
    dsp::map_symbols(options_.modulation, decided_, scratch_);
    extra_ = symbols_;
    for (std::size_t n = 0; n < data_symbols_; ++n) {
        extra_[data_times_[n]] = scratch_[n];
    }
    for (std::size_t s = 0; s < detector_.design().senders(); ++s) {
        columns_[s].resize(extra_.size());
        detector_.design().encode(extra_, s, columns_[s]);
    }
}

Trial::Paths Trial::estimate_blindly(const Paths& actual, std::uint32_t block)
{
    BlindEstimator blind;
    std::vector<dsp::Bit> bits(BlindEstimator::block_symbols *
                               dsp::bits_per_symbol(options_.modulation));
    scratch_.resize(BlindEstimator::block_symbols);
    for (std::uint32_t earlier = block + 1; earlier <= block + BlindEstimator::usual_blocks;
         ++earlier) {
        const Paths faded = draw_paths(earlier);
        dsp::Random(seed_, frame_, dsp::Purpose::payload, earlier).bits(bits);
        dsp::map_symbols(options_.modulation, bits, scratch_);
        transmit(scratch_, {{{faded[0].gain, actual[0].offset}, {faded[1].gain, actual[1].offset}}},
                 {seed_, frame_, dsp::Purpose::noise, earlier}, extra_);
        blind.add(extra_);
    }
    // The right owners are those whose decisions explain the frame best.
    Paths best = actual;
    float least = std::numeric_limits<float>::infinity();
    for (const auto& [first, second] : blind.candidates(offset_reach)) {
        Paths paths{{{actual[0].gain, first}, {actual[1].gain, second}}};
        detect(paths, noise_variance_);
        if (const float error = fitter_.refine(known(received_), 0, used(paths)); error < least) {
            least = error;
            best = paths;
        }
    }
    return best;
}

Trial::Paths Trial::estimate_jointly()
{
    extra_.resize(pilot_times_.size());
    std::ranges::transform(pilot_times_, extra_.begin(),
                           [this](std::uint32_t time) { return received_[time]; });
    const dsp::KnownSymbols pilots{extra_, pilot_times_, {pilot_columns_[0], pilot_columns_[1]}};

    Paths paths{};
    joint_.acquire(pilots, offset_reach, used(paths));
    const float noise_variance = joint_.fit(pilots, received_, data_times_, offset_reach, detector_,
                                            options_.modulation, used(paths));
    detect(paths, noise_variance);
    return paths;
}

} // namespace gr::coop::alamouti
