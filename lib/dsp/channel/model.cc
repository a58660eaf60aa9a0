// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/channel/model.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/dsp/sync/filter.h>

#include "dsp/loops.h"

#include <algorithm>

namespace gr::coop::dsp {
namespace {

/// A ray is the sum of so many sinusoids, whose angles of arrival are evenly spread.
constexpr std::size_t sinusoids = 32;

/// The fastest sinusoid turns by so many radians between updates. That leaves errors at -48 dB.
constexpr double update_turn = 0.02;

/// TR 38.901 gives the line of sight this share of the largest Doppler shift.
constexpr double line_of_sight_shift = 0.7;

constexpr double longest_delay = 4096;

} // namespace

Registry<std::shared_ptr<const MeasuredChannel>>& measured_channels()
{
    static Registry<std::shared_ptr<const MeasuredChannel>> registry("profile");
    return registry;
}

void MeasuredChannel::require_covers(double signal_hz, std::size_t hearing,
                                     std::size_t sending) const
{
    const auto kilohertz = [](double hertz) {
        return std::to_string(std::lround(hertz / 1e3)) + " kHz";
    };
    require(signal_hz <= 1.001 * band_hz, "the profile has measured a band of " +
                                              kilohertz(band_hz) + ", and the signal takes " +
                                              kilohertz(signal_hz) + ": lower the sample rate");
    require(hearing <= receivers && sending <= antennas,
            "the profile has measured " + std::to_string(receivers) + " receivers by " +
                std::to_string(antennas) + " antennas, and this needs " + std::to_string(hearing) +
                " by " + std::to_string(sending));
}

void Propagation::set_profile(std::string_view name)
{
    measured = measured_channels().has(name) ? measured_channels().at(name) : nullptr;
    profile = measured ? Profile::flat : parse<Profile>(name);
}

ChannelModel::ChannelModel(const Propagation& propagation, double sample_rate)
    : propagation_(propagation), doppler_(propagation.doppler_hz / sample_rate)
{
    require_range("sample_rate", sample_rate, 1, 1e9);
    require_range("doppler_hz", propagation.doppler_hz, 0, sample_rate / 100);
    require_range("the delay spread in seconds", propagation.delay_spread, 0, 1e-3);
    const Profile profile = propagation.profile;
    const bool rounded =
        !propagation.measured && (propagation.rounded || profile == Profile::flat ||
                                  profile == Profile::pedb || profile == Profile::tu6);
    if (const auto& measured = propagation.measured) {
        require(!moves(), "a measured channel has no Doppler spectrum: leave doppler_hz at 0");
        const std::size_t each = measured->delays.size() * measured->receivers * measured->antennas;
        require(each > 0 && !measured->gains.empty() && measured->gains.size() % each == 0,
                "a measured channel needs the gains of whole snapshots");
        for (const double delay : measured->delays) {
            delays_.push_back(delay * sample_rate);
        }
    } else if (rounded) {
        for (double delay = 0; const float power : tap_powers(profile, sample_rate)) {
            if (power > 0 || propagation.draws_every_delay) {
                delays_.push_back(delay);
                powers_.push_back(power);
            }
            ++delay;
        }
    } else {
        for (const Ray& ray : rays_of(profile, propagation.delay_spread)) {
            delays_.push_back(ray.delay * sample_rate);
            powers_.push_back(static_cast<float>(ray.power));
            line_of_sight_ |= ray.line_of_sight;
        }
    }
    gains_.resize(delays_.size());
    update_ = moves()
                  ? static_cast<std::int64_t>(std::clamp(update_turn / two_pi / doppler_, 1.0, 1e9))
                  : 0;
    make_kernels(rounded);
}

/// A ray between two samples is the interpolator's pulse at its delay.
void ChannelModel::make_kernels(bool whole_samples)
{
    const PolyphaseFilter& pulse = PolyphaseFilter::interpolator();
    const std::size_t reach = whole_samples ? 0 : pulse.reach();
    const auto [earliest, latest] = std::ranges::minmax(delays_);
    require_range("the channel's longest delay in samples", std::max(latest, -earliest), 0,
                  longest_delay);
    lead_ = reach + static_cast<std::size_t>(std::ceil(std::max(-earliest, 0.0)));
    std::vector<Complex> impulse(4 * reach + 3);
    impulse[2 * reach + 1] = 1;
    for (const double delay : delays_) {
        const double place = delay + static_cast<double>(lead_);
        const double fraction = place - std::floor(place);
        std::vector<Complex> kernel(std::max<std::size_t>(2 * reach, 1), 1);
        if (!whole_samples) {
            pulse.sample(impulse, to_position(static_cast<double>(reach) + 2 - fraction),
                         one_sample, kernel);
        }
        const std::size_t first = static_cast<std::size_t>(place) + (whole_samples ? 0 : 1) - reach;
        length_ = std::max(length_, first + kernel.size());
        kernels_.emplace_back(first, std::move(kernel));
    }
}

void ChannelModel::sum_scatterers(const PathKey& key, double time)
{
    Scatterers& own = scatterers_[{key.receiver, key.antenna}];
    if (own.phases.empty() || own.key != key) {
        own = {key};
        Random random(key.seed, key.block, Purpose::scatterers, key.receiver << 8 ^ key.antenna);
        const double fastest = doppler_ * static_cast<double>(update_);
        for (std::size_t ray = 0; ray < delays_.size(); ++ray) {
            const double turned = random.uniform(0, 1);
            for (std::size_t n = 0; n < sinusoids; ++n) {
                const double angle =
                    std::numbers::pi * (static_cast<double>(n) + turned) / sinusoids;
                own.phases.push_back(to_angle(random.uniform(0, 1)));
                own.steps.push_back(to_angle(fastest * std::cos(angle)));
            }
        }
        if (line_of_sight_) {
            own.steps[0] = to_angle(line_of_sight_shift * fastest);
        }
    }
    const auto updates = static_cast<Angle>(
        static_cast<std::int64_t>(std::floor(time / static_cast<double>(update_))));
    angles_.resize(own.phases.size());
    for (std::size_t n = 0; n < angles_.size(); ++n) {
        angles_[n] = own.phases[n] + updates * own.steps[n];
    }
    work_.resize(angles_.size());
    widely([&] { std::ranges::fill(work_, Complex(1 / std::sqrt(float{sinusoids}))); });
    rotate(work_, angles_, work_);
    for (std::size_t ray = 0; ray < gains_.size(); ++ray) {
        gains_[ray] = sum(std::span(work_).subspan(ray * sinusoids, sinusoids));
    }
    if (line_of_sight_) {
        gains_[0] = work_[0] * std::sqrt(float{sinusoids});
    }
}

std::span<const Complex> ChannelModel::gains(const PathKey& key, double time, float loss)
{
    const std::size_t rays = gains_.size();
    if (const auto& measured = propagation_.measured) {
        const std::size_t paths = measured->receivers * measured->antennas;
        const std::size_t snapshots = measured->gains.size() / (paths * rays);
        // Neighbouring snapshots are alike, and frames must be independent trials. A hop that ends
        // at a node which also sends was not measured, and takes a snapshot of its own.
        const auto lap = static_cast<std::uint32_t>(key.receiver / measured->receivers << 8 ^
                                                    key.antenna / measured->antennas);
        const std::size_t snapshot =
            Random(key.seed, key.block, Purpose::fading, lap).next() % snapshots;
        const std::size_t path = key.receiver % measured->receivers * measured->antennas +
                                 key.antenna % measured->antennas;
        std::copy_n(&measured->gains[(snapshot * paths + path) * rays], rays, gains_.begin());
        shift_and_scale(0, 1 / std::sqrt(loss), gains_);
        return gains_;
    }
    if (moves()) {
        sum_scatterers(key, time);
    } else {
        // Each antenna has its own stretch of the receiver's draws.
        work_.resize(rays * (key.antenna + 1));
        rayleigh_gains(key.seed, key.block, key.receiver, work_);
        dsp::copy(std::span(work_).last(rays), gains_.begin());
        if (line_of_sight_) {
            gains_[0] = std::polar(1.0F, std::arg(gains_[0]));
        }
    }
    for (std::size_t ray = 0; ray < rays; ++ray) {
        gains_[ray] *= std::sqrt(powers_[ray] / loss);
    }
    return gains_;
}

std::span<const Complex> ChannelModel::taps(const PathKey& key, double time)
{
    assign_zeros(result_, length_);
    for (auto kernel = kernels_.begin(); const Complex gain : gains(key, time)) {
        const auto& [first, shape] = *kernel++;
        add_scaled(gain, shape, std::span(result_).subspan(first, shape.size()));
    }
    return result_;
}

void ChannelModel::filter(const PathKey& key, std::int64_t time, Complex scale,
                          std::span<const Complex> in, std::span<Complex> out)
{
    require_size("the filter's output", out.size(), in.size() + length_ - 1);
    for (std::size_t done = 0, count = 0; done < in.size();
         done += count, time += static_cast<std::int64_t>(count)) {
        count = in.size() - done;
        if (moves()) {
            count = std::min<std::size_t>(count, update_ - (time % update_ + update_) % update_);
        }
        taps(key, static_cast<double>(time));
        for (Complex& tap : result_) {
            tap = scale * tap;
        }
        add_filtered(result_, in.subspan(done, count), out.subspan(done, count + length_ - 1));
    }
}

void ChannelModel::set_frequencies(std::span<const double> frequencies)
{
    tones_.assign(delays_.size(), {});
    for (std::size_t ray = 0; ray < delays_.size(); ++ray) {
        for (const double frequency : frequencies) {
            tones_[ray].emplace_back(std::polar(1.0, -two_pi * frequency * delays_[ray]));
        }
    }
}

std::span<const Complex> ChannelModel::response(const PathKey& key, double time)
{
    require(!tones_.empty(), "the channel's frequencies have not been set");
    assign_zeros(result_, tones_[0].size());
    for (auto tone = tones_.begin(); const Complex gain : gains(key, time)) {
        add_scaled(gain, *tone++, result_);
    }
    return result_;
}

} // namespace gr::coop::dsp
