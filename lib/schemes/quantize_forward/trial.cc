// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/channel/fading.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/dsp/sync/rotate.h>
#include <gnuradio/coop/schemes/quantize_forward/trial.h>

#include "schemes/outage.h"

#include <algorithm>

namespace gr::coop::quantize_forward {
namespace {

constexpr std::size_t data_symbols = 1536;
constexpr std::size_t symbols = data_symbols + 12;
constexpr double largest_offset = 0.25 / symbols;

bool knows_parameters(ReceiverKind kind)
{
    return kind == ReceiverKind::af_known || kind == ReceiverKind::reference;
}

} // namespace

Trial::Trial(const TrialOptions& options)
    : options_(options),
      receiver_(options.modulation, options.relay == RelayKind::quantize ? options.relay_bits : 0),
      sent_(symbols), forwarded_(symbols), indices_(symbols),
      bits_(quantize_forward::frame_bits * dsp::bits_per_symbol(options.modulation)),
      decided_(bits_.size())
{
    dsp::require(options.modulation <= dsp::Modulation::psk8,
                 "modulation must be bpsk, qpsk or 8psk");
    dsp::require_range("relay_bits", options.relay_bits, 1, max_relay_bits);
    received_.fill(sent_);
    dsp::Random random(0, 0, dsp::Purpose::payload, 1);
    const auto points = dsp::constellation(options.modulation);
    for (std::uint32_t time = 0; time < symbols; ++time) {
        (time % 129 == 64 ? pilot_times_ : data_times_).push_back(time);
    }
    for (const std::uint32_t time : pilot_times_) {
        sent_[time] = pilots_.emplace_back(points[random.next() % points.size()]);
    }
}

std::vector<std::string> Trial::measure_names() const
{
    std::vector<std::string> names{"iterations", "h0_mse", "h0_bound", "nu0_mse",
                                   "nu0_bound",  "a3_mse", "phi3_mse", "nu3_mse"};
    names.resize(options_.bound != Bound::none         ? 0
                 : knows_parameters(options_.receiver) ? 1
                 : options_.relay >= RelayKind::decode ? 5
                                                       : 8);
    return names;
}

std::uint32_t Trial::run(double snr_db, std::uint64_t seed, std::uint64_t frame)
{
    dsp::require_range("snr_db", snr_db, -100, 200);
    const std::size_t codewords = dsp::bits_per_symbol(options_.modulation);
    if (const std::tuple wanted{snr_db, seed, frame / codewords}; simulated_ != wanted) {
        simulate(static_cast<float>(dsp::from_db(-snr_db)), seed, frame / codewords);
        simulated_ = wanted;
    }
    std::uint32_t errors = 0;
    for (std::size_t n = frame % codewords * frame_bits(), end = n + frame_bits(); n < end; ++n) {
        errors += bits_[n] ^ decided_[n];
    }
    return errors;
}

void Trial::transmit(std::span<const Complex> from, std::uint32_t hop)
{
    std::array<Complex, symbols> turned;
    dsp::rotate(from, 0, dsp::to_angle(hops_[hop].path.offset), turned);
    dsp::Random(seed_, block_, dsp::Purpose::noise, hop)
        .gaussian(received_[hop], hops_[hop].noise_variance);
    dsp::add_scaled(hops_[hop].path.gain, turned, received_[hop]);
}

Receiver::Frame Trial::empty_frame() const
{
    const bool refine =
        options_.receiver == ReceiverKind::em || options_.receiver == ReceiverKind::em_exact;
    return {.data_times = data_times_,
            .pilot_times = pilot_times_,
            .pilots = pilots_,
            .refine = refine,
            .finish = true};
}

Branch Trial::first_estimate(std::uint32_t hop, const Hop& truth) const
{
    const std::span<const Complex> samples = received_[hop];
    if (knows_parameters(options_.receiver)) {
        return {samples, truth};
    }
    if (options_.receiver == ReceiverKind::symbols_known) {
        return {samples, estimate_from_symbols(
                             samples, sent_, estimate_from_symbols(samples, sent_, 0).path.offset)};
    }
    return {samples, estimate_from_pilots(samples, pilot_times_, pilots_)};
}

/// Returns the two hops as one, if the relay sends.
std::optional<Hop> Trial::forward()
{
    if (options_.relay == RelayKind::none) {
        return std::nullopt;
    }
    transmit(sent_, 1);
    const auto& [first, second] = std::tie(hops_[1], hops_[2]);
    float scale = 1 / std::abs(first.path.gain);
    if (options_.relay == RelayKind::decode) {
        Receiver::Frame frame = empty_frame();
        frame.direct = first_estimate(1, first);
        if (!receiver_.decode(frame, decided_)) {
            return std::nullopt;
        }
        // Its CRCs hold, so it has the source's symbols, but for one time in four billion.
        transmit(sent_, 2);
        return second;
    }
    if (options_.relay == RelayKind::quantize) {
        quantize_phases(options_.relay_bits, received_[1], indices_);
        phase_symbols(options_.relay_bits, indices_, forwarded_);
    } else {
        scale = std::sqrt(symbols / dsp::inner_product(received_[1], received_[1]).real());
        std::ranges::transform(received_[1], forwarded_.begin(),
                               [scale](Complex sample) { return scale * sample; });
    }
    transmit(forwarded_, 2);
    return Hop{{scale * first.path.gain * second.path.gain, first.path.offset + second.path.offset},
               std::norm(scale * second.path.gain) * first.noise_variance + second.noise_variance};
}

void Trial::simulate(float noise_variance, std::uint64_t seed, std::uint64_t block)
{
    seed_ = seed;
    block_ = block;
    dsp::Random random(seed, block, dsp::Purpose::payload);
    const std::size_t length = data_symbols / dsp::bits_per_symbol(options_.modulation);
    for (std::size_t n = 0; n * length < data_symbols; ++n) {
        std::array<std::uint64_t, 16> payload{};
        std::ranges::generate(payload, [&] { return random.next(); });
        const auto bits = std::span(bits_).subspan(n * frame_bits(), frame_bits());
        air::seal_frame(
            {reinterpret_cast<const std::uint8_t*>(payload.data()), frame_bits() / 8 - 4}, {n, 0},
            bits);
        std::array<dsp::Bit, coded_bits> coded;
        code().encode(bits, coded);
        dsp::map_symbols(options_.modulation, coded,
                         std::span(forwarded_).subspan(n * length, length));
    }
    for (std::size_t k = 0; k < data_symbols; ++k) {
        sent_[data_times_[k]] = forwarded_[k];
    }
    std::array<Complex, 3> gains;
    dsp::rayleigh_gains(seed, dsp::block_of(options_.fading, block), 0, gains);
    dsp::Random offsets(seed, block, dsp::Purpose::oscillator);
    const std::array sizes{options_.gains.amplitude(0, 0), options_.gains.amplitude(1, 0),
                           options_.gains.amplitude(0, 1)};
    for (std::size_t hop = 0; hop < 3; ++hop) {
        hops_[hop] = {{sizes[hop] * gains[hop], offsets.uniform(-largest_offset, largest_offset)},
                      noise_variance};
    }
    if (options_.bound != Bound::none) { // Half of the bits of a frame in outage are wrong.
        decided_ = bits_;
        for (std::size_t n = is_in_outage() ? 0 : bits_.size(); n < bits_.size(); n += 2) {
            decided_[n] ^= 1;
        }
        return;
    }

    transmit(sent_, 0);
    const std::optional<Hop> relayed = forward();
    Receiver::Frame frame = empty_frame();
    frame.direct = first_estimate(0, hops_[0]);
    if (relayed) {
        frame.relayed = first_estimate(2, *relayed);
    }
    if (options_.receiver == ReceiverKind::reference) {
        frame.first_hop = hops_[1];
        frame.second_hop = hops_[2];
    } else if (options_.receiver == ReceiverKind::em_exact &&
               options_.relay == RelayKind::quantize) {
        if (const Hop second =
                estimate_second_hop(options_.relay_bits, received_[2], largest_offset);
            second.snr() > 0) {
            frame.second_hop = second;
        }
    }
    receiver_.decode(frame, decided_);
    measure(frame, relayed);
}

bool Trial::is_in_outage() const
{
    std::vector<air::Branch> branches;
    for (const Hop& hop : std::span(hops_).first(options_.relay == RelayKind::none ? 1 : 2)) {
        branches.push_back({{}, {{symbols, {hop.path.gain}, hop.noise_variance}}});
    }
    const double rate = static_cast<double>(bits_.size()) / symbols;
    return users_in_outage(options_.bound, 1, rate, branches, std::log2(1 + hops_[2].snr())) != 0;
}

void Trial::measure(const Receiver::Frame& frame, const std::optional<Hop>& relayed)
{
    const dsp::Path& direct = frame.direct->hop.path;
    const double per_symbol = hops_[0].noise_variance / symbols;
    measures_ = {static_cast<double>(receiver_.iterations()),
                 std::norm(direct.gain - hops_[0].path.gain),
                 per_symbol * (0.5 + (2.0 * symbols - 1) / (symbols + 1)),
                 std::norm(hops_[0].path.gain) * std::pow(direct.offset - hops_[0].path.offset, 2),
                 6 * per_symbol / (dsp::two_pi * dsp::two_pi * (symbols * symbols - 1))};
    if (relayed) {
        const dsp::Path& found = frame.relayed->hop.path;
        measures_[5] = std::pow(std::abs(found.gain) - std::abs(relayed->path.gain), 2);
        measures_[6] = std::pow(std::arg(found.gain * std::conj(relayed->path.gain)), 2);
        measures_[7] = std::pow(found.offset - relayed->path.offset, 2);
    }
}

} // namespace gr::coop::quantize_forward
