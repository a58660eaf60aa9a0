// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/dsp/sync/rotate.h>
#include <gnuradio/coop/schemes/af_scfde/trial.h>

#include <algorithm>
#include <numeric>

namespace gr::coop::af_scfde {
namespace {

constexpr std::size_t tti_length = frame_length / 2;

dsp::ChannelModel channel_for(const TrialOptions& options)
{
    if (const Scene& scene = options.scene; scene.spreads()) {
        return {scene.propagation, scene.sample_rate / 2};
    }
    return {{.profile = options.profile, .rounded = true, .draws_every_delay = true},
            options.scene.sample_rate / 2};
}

} // namespace

Trial::Trial(const TrialOptions& options)
    : options_(options), channel_(channel_for(options)),
      receiver_(options.receiver, options.pairing, options.modulation, options.coded),
      code_(options.modulation), bits_(receiver_.bits()), coded_(code_.coded_bits()),
      decided_(bits_.size()), symbols_(data_symbols), arriving_(frame_length),
      stored_(frame_length), received_(frame_length)
{
    dsp::require(2 * channel_.length() <= block_size,
                 "at this sample rate, the relay's two hops are longer than a block");
    dsp::require_range("timing_offset", options.timing_offset, 0,
                       static_cast<double>(block_size - channel_.length()));
    dsp::require_range("the Doppler shift in Hz", options.doppler_hz, 0, 5000);
    dsp::require_range("cfo_error_hz", options.cfo_error_hz, 0, 1000);
}

std::vector<std::string> Trial::measure_names() const
{
    return std::vector<std::string>(options_.receiver == ReceiverKind::soft ? 1 : 0, "soft_passes");
}

/// At the end of the block's prefix.
double Trial::phase_at(double offset, std::size_t block, bool listening) const
{
    const std::size_t ttis_between = block / tti_blocks + (listening ? 0 : 1);
    return options_.phase == Phase::reset
               ? 0
               : offset * static_cast<double>(block * block_period + ttis_between * tti_length);
}

/// Adds to `out`.
void Trial::travel(std::span<const Complex> sent, std::size_t hop, double offset, bool listening,
                   std::span<Complex> out)
{
    std::ranges::fill(arriving_, Complex{});
    constexpr auto tti = static_cast<std::ptrdiff_t>(tti_length);
    const auto piece = static_cast<std::ptrdiff_t>(channel_.moves() ? block_period : tti_length);
    for (std::ptrdiff_t start = 0; start < 2 * tti; start += piece) {
        // Nothing reaches from one TTI into the other.
        const std::ptrdiff_t edge = start / tti * tti;
        auto delay = -static_cast<std::ptrdiff_t>(channel_.lead());
        for (const Complex tap : taps_[hop][channel_.moves() ? start / piece : 0]) {
            const std::ptrdiff_t first = std::max(start, edge + delay);
            const std::ptrdiff_t count = std::min(start + piece, edge + tti + delay) - first;
            if (tap != Complex{} && count > 0) {
                dsp::add_scaled(tap, sent.subspan(first - delay, count),
                                std::span(arriving_).subspan(first, count));
            }
            ++delay;
        }
    }
    for (std::size_t block = 0; block < blocks && offset != 0; ++block) {
        const auto symbols = std::span(arriving_).subspan(block * block_period, block_period);
        dsp::rotate(symbols,
                    dsp::to_angle(phase_at(offset, block, listening) - offset * cyclic_prefix),
                    dsp::to_angle(offset), symbols);
    }
    dsp::add_scaled(1, arriving_, out);
}

void Trial::draw_taps(std::uint64_t seed, std::uint64_t frame, float noise_variance)
{
    const std::uint64_t drawn = dsp::block_of(options_.scene.fading, frame);
    const double start = static_cast<double>((frame - drawn) % (1ULL << 32)) * 2 * frame_length;
    const PathGains& gains = options_.scene.gains;
    const std::array powers{std::norm(gains.amplitude(1, 0)), std::norm(gains.amplitude(0, 1)),
                            std::norm(gains.amplitude(0, 0))};
    for (std::uint32_t hop = 0; hop < taps_.size(); ++hop) {
        const float loss = (hop == 1 ? powers[0] + noise_variance : 1) / powers[hop];
        taps_[hop].resize(channel_.moves() ? blocks : 1);
        for (std::size_t block = 0; auto& taps : taps_[hop]) {
            const std::size_t ttis_between = block / tti_blocks;
            const double time =
                start + static_cast<double>(block++ * block_period + ttis_between * tti_length);
            const dsp::PathKey key{seed, drawn, hop};
            const bool spreads = options_.scene.spreads();
            const auto own = spreads ? channel_.taps(key, time) : channel_.gains(key, time, loss);
            taps.assign(hop == 2 ? options_.timing_offset : 0, {});
            taps.insert(taps.end(), own.begin(), own.end());
            if (spreads) {
                dsp::shift_and_scale(0, 1 / std::sqrt(loss), taps);
            }
        }
    }
}

void Trial::tell_receiver(float noise_variance, dsp::Random errors)
{
    Channel& channel = receiver_.channel();
    const double doppler = options_.doppler_hz / (options_.scene.sample_rate / 2);
    const auto lead = static_cast<int>(channel_.lead());
    auto& [by_relay, direct] = channel.paths;
    by_relay.moving.resize(taps_[0].size());
    for (std::size_t block = 0; block < taps_[0].size(); ++block) {
        // The second hop's taps meet a signal that is already turning.
        const auto& first_hop = taps_[0][block];
        std::vector<Complex>& relayed = by_relay.moving[block];
        relayed.assign(first_hop.size() + taps_[1][block].size() - 1, {});
        for (int delay = 0; const Complex tap : taps_[1][block]) {
            const Complex turn(std::polar(1.0, -dsp::two_pi * doppler * (delay - lead)));
            dsp::add_scaled(turn * tap, first_hop,
                            std::span(relayed).subspan(delay++, first_hop.size()));
        }
    }
    direct.moving = taps_[2];
    by_relay.first = -2 * lead;
    direct.first = -lead;
    for (PathModel& path : channel.paths) {
        path.taps = path.moving[path.moving.size() / 2];
        path.moving.resize(channel_.moves() ? blocks : 0);
    }
    const auto& second_hop = taps_[1][taps_[1].size() / 2];
    std::ranges::transform(dsp::Fft::at_least(block_size).forward(second_hop),
                           channel.noise.begin(),
                           [&](Complex bin) { return noise_variance * (1 + std::norm(bin)); });

    std::array<Complex, 2> misses;
    errors.gaussian(misses, 2);
    for (std::size_t p = 0; p < 2; ++p) {
        const double offset = p == 0 ? doppler : -doppler;
        const double miss =
            misses[p].real() * options_.cfo_error_hz / (options_.scene.sample_rate / 2);
        channel.paths[p].offset = offset + miss;
        for (std::size_t block = 0; block < blocks; ++block) {
            // The phase that it is given is right in the middle of each TTI.
            channel.paths[p].phases[block] = phase_at(offset, block, p == 0) +
                                             phase_at(miss, block % tti_blocks, true) -
                                             phase_at(miss, tti_blocks / 2, true);
        }
    }
}

std::uint32_t Trial::run(double snr_db, std::uint64_t seed, std::uint64_t frame)
{
    dsp::require_range("snr_db", snr_db, -100, 200);
    const auto noise_variance = static_cast<float>(dsp::from_db(-snr_db));
    dsp::Random(seed, frame, dsp::Purpose::payload).bits(bits_);
    if (options_.coded) {
        code_.encode(bits_, coded_);
    }
    dsp::map_symbols(options_.modulation, options_.coded ? coded_ : bits_, symbols_);
    halves_.encode(options_.pairing, symbols_);

    draw_taps(seed, frame, noise_variance);
    const double doppler = options_.doppler_hz / (options_.scene.sample_rate / 2);
    dsp::Random(seed, frame, dsp::Purpose::noise, 1).gaussian(stored_, noise_variance);
    dsp::Random(seed, frame, dsp::Purpose::noise, 0).gaussian(received_, noise_variance);
    travel(halves_[0], 0, doppler, true, stored_);
    travel(stored_, 1, 0, false, received_);
    travel(halves_[1], 2, -doppler, false, received_);

    tell_receiver(noise_variance, dsp::Random(seed, frame, dsp::Purpose::oscillator));
    receiver_.decode(received_, decided_);
    return std::transform_reduce(bits_.begin(), bits_.end(), decided_.begin(), 0U, std::plus(),
                                 std::bit_xor());
}

} // namespace gr::coop::af_scfde
