// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/group_layout.h>
#include <gnuradio/coop/dsp/channel/fading.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/dsp/sync/rotate.h>
#include <gnuradio/coop/schemes/cluster_mimo/trial.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace gr::coop::cluster_mimo {
namespace {

constexpr double largest_offset = 0.04;
constexpr double disc_radius = 25.0 / 125;
constexpr std::uint32_t step_three =
    dsp::max_senders; ///< added to a receiver's number, for its draws

/// The rms gain over a distance, with a path-loss exponent of 3.
float path_size(std::complex<double> distance)
{
    return static_cast<float>(std::pow(std::abs(distance) + 1e-6, -1.5));
}

std::size_t checked_bits(const TrialOptions& options)
{
    dsp::require_range("receivers", options.receivers, 1, dsp::max_senders);
    dsp::require_range("packet_bytes", options.packet_bytes, 1, 4096);
    dsp::require_range("spread_pilots", options.spread_pilots, 0, 4096);
    return 8 * static_cast<std::size_t>(options.packet_bytes);
}

} // namespace

Trial::Trial(const TrialOptions& options)
    : options_(options), design_(options.transmit == Transmit::stbc
                                     ? dsp::OrthogonalDesign::real(options.senders)
                                     : dsp::OrthogonalDesign::simulcast(options.senders)),
      code_(checked_bits(options), options.interleave), receiver_(design_), bits_(code_.bits()),
      coded_(code_.coded_bits()), decided_(code_.bits()),
      symbols_((coded_.size() + design_.symbols() - 1) / design_.symbols() * design_.symbols(), 1),
      llrs_(symbols_.size()), sum_(coded_.size())
{
    lay_out();
}

/// Each spread pilot lies anywhere between the blocks of its own stretch. Even spacing would leave
/// the offsets ambiguous.
void Trial::lay_out()
{
    dsp::Random random(0, 0, dsp::Purpose::interleaver);
    const std::size_t blocks = symbols_.size() / design_.periods();
    std::vector<std::size_t> before(blocks + 1);
    before[0] = pilot_symbols;
    for (int k = 0; k < options_.spread_pilots; ++k) {
        ++before[static_cast<std::size_t>((k + random.uniform(0, 1)) / options_.spread_pilots *
                                          static_cast<double>(blocks)) +
                 1];
    }
    std::uint32_t time = 0;
    for (std::size_t block = 0; block <= blocks; ++block) {
        std::generate_n(std::back_inserter(pilot_times_), before[block], [&] { return time++; });
        std::generate_n(std::back_inserter(data_times_), block < blocks ? design_.periods() : 0,
                        [&] { return time++; });
    }
    for (std::size_t s = 0; s < design_.senders(); ++s) {
        std::ranges::copy(pn_pilots(s, design_.senders()), std::back_inserter(pilots_[s]));
        std::generate_n(std::back_inserter(pilots_[s]), options_.spread_pilots,
                        [&] { return (random.next() & 1) == 0 ? 1.0F : -1.0F; });
        on_air_[s].resize(time);
    }
    received_.resize(time);
}

void Trial::send(std::span<const Bit> bits, double snr_db, std::uint64_t seed, std::uint64_t packet,
                 unsigned silent)
{
    dsp::require_range("snr_db", snr_db, -100, 200);
    noise_variance_ = static_cast<float>(dsp::from_db(-snr_db));
    seed_ = seed;
    packet_ = packet;
    silent_ = silent;
    for (std::uint32_t end = 0; end < 2; ++end) {
        dsp::Random random(seed, dsp::block_of(options_.fading, packet),
                           dsp::Purpose::line_of_sight, end);
        places_[end].fill(end);
        for (auto& place : std::span(places_[end]).subspan(1)) {
            const double radius = disc_radius * std::sqrt(random.uniform(0, 1));
            place += std::polar(radius, random.uniform(0, dsp::two_pi));
        }
    }

    code_.encode(bits, coded_);
    dsp::map_symbols(dsp::Modulation::bpsk, coded_, std::span(symbols_).first(coded_.size()));
    scratch_.resize(symbols_.size());
    dsp::Random oscillators(seed, packet, dsp::Purpose::oscillator);
    for (std::size_t s = 0; s < design_.senders(); ++s) {
        design_.encode(symbols_, s, scratch_);
        for (std::size_t k = 0; k < data_times_.size(); ++k) {
            on_air_[s][data_times_[k]] = scratch_[k];
        }
        for (std::size_t k = 0; k < pilot_times_.size(); ++k) {
            on_air_[s][pilot_times_[k]] = pilots_[s][k];
        }
        offsets_[s] = oscillators.uniform(-largest_offset, largest_offset);
        dsp::rotate(on_air_[s], 0, dsp::to_angle(offsets_[s]), on_air_[s]);
    }
}

float Trial::size_of(std::size_t receiver, std::size_t other, std::complex<double> place) const
{
    return options_.gains.db.empty() ? path_size(places_[1][receiver] - place)
                                     : options_.gains.amplitude(receiver, other);
}

std::span<float> Trial::hear(std::size_t receiver)
{
    dsp::require(receiver < static_cast<std::size_t>(options_.receivers),
                 "there is no such receiver");
    std::array<Complex, dsp::max_senders> gains;
    std::array<dsp::Path, dsp::max_senders> storage;
    const auto paths = std::span(storage).first(design_.senders());
    dsp::rayleigh_gains(seed_, dsp::block_of(options_.fading, packet_), receiver, gains);
    dsp::Random(seed_, packet_, dsp::Purpose::noise, receiver).gaussian(received_, noise_variance_);
    dsp::KnownSymbols pilots{{}, pilot_times_};
    for (std::size_t s = 0; s < paths.size(); ++s) {
        const float size =
            size_of(receiver, s, places_[0][s]) / std::sqrt(static_cast<float>(paths.size()));
        paths[s] = {(silent_ >> s & 1) != 0 ? 0 : size * gains[s], offsets_[s]};
        dsp::add_scaled(paths[s].gain, on_air_[s], received_);
        pilots.sent[s] = pilots_[s];
    }
    air::pick(received_, pilot_times_, scratch_);
    pilots.received = scratch_;

    float noise_variance = noise_variance_;
    if (options_.estimator == Estimator::tracking) {
        noise_variance = receiver_.acquire(pilots, largest_offset, paths);
        receiver_.refit(received_, pilots, data_times_, noise_variance, paths);
    } else if (options_.estimator != Estimator::known) {
        receiver_.find_offsets(options_.estimator, pilots, largest_offset, paths);
    }
    receiver_.detect(received_, data_times_, paths, noise_variance, llrs_);
    return std::span(llrs_).first(coded_.size());
}

void Trial::pass_on(std::size_t receiver, std::span<float> copy)
{
    dsp::require(receiver > 0 && receiver < static_cast<std::size_t>(options_.receivers),
                 "there is no such partner");
    if (options_.combining == Combining::soft) {
        return;
    }
    std::array<Complex, 1> gain;
    dsp::rayleigh_gains(seed_, dsp::block_of(options_.fading, packet_), step_three + receiver,
                        gain);
    const float snr = 0.1F / static_cast<float>(options_.receivers - 1) *
                      std::norm(size_of(receiver, design_.senders(), places_[1][0]) * gain[0]) /
                      noise_variance_;
    scratch_.resize((copy.size() + 1) / 2);
    dsp::Random(seed_, packet_, dsp::Purpose::noise, step_three + receiver)
        .gaussian(scratch_, 16 * snr);
    for (std::size_t n = 0; n < copy.size(); ++n) {
        const float reliability = std::abs(copy[n]);
        copy[n] = std::clamp(std::copysign(4 * snr, copy[n]) + dsp::as_floats(scratch_)[n],
                             -reliability, reliability);
    }
}

std::uint32_t Trial::run(double snr_db, std::uint64_t seed, std::uint64_t frame)
{
    dsp::Random(seed, frame, dsp::Purpose::payload).bits(bits_);
    send(bits_, snr_db, seed, frame);
    std::ranges::fill(sum_, 0);
    for (int receiver = 0; receiver < options_.receivers; ++receiver) {
        const auto llrs = hear(receiver);
        if (receiver > 0) {
            make_copy(options_.combining, llrs);
            pass_on(receiver, llrs);
        }
        add_copy(options_.combining, llrs, sum_);
    }
    close_sum(options_.combining, sum_);
    code_.decode(sum_, decided_);
    return std::transform_reduce(bits_.begin(), bits_.end(), decided_.begin(), 0U, std::plus(),
                                 std::bit_xor());
}

} // namespace gr::coop::cluster_mimo
