// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/channel/fading.h>
#include <gnuradio/coop/dsp/channel/radio_channel.h>
#include <gnuradio/coop/dsp/linear.h>

#include <algorithm>
#include <limits>

namespace gr::coop::dsp {
namespace {

void check(const RadioChannelOptions& options)
{
    require_range("transmitters", options.transmitters, 1, 8);
    require_range("antennas", options.antennas, 1, 4);
    require_range("receivers", options.receivers, 1, 8);
    require_range("samples_per_symbol", options.samples_per_symbol, 2, 8);
    require_range("signal_power", options.signal_power, 1e-12, 1e12);
    options.impairments.check();
    if (!options.node_ppm.empty()) {
        require_size("node_ppm", options.node_ppm.size(), options.transmitters + options.receivers);
    }
    for (const double ppm : options.node_ppm) {
        require_range("node_ppm", ppm, -100, 100);
    }
}

double clock_rate(const RadioChannelOptions& options, int node)
{
    const double limit = options.impairments.oscillator_ppm;
    return 1 +
           1e-6 * (options.node_ppm.empty()
                       ? Random(options.seed, 0, Purpose::oscillator, node).uniform(-limit, limit)
                       : options.node_ppm[node]);
}

} // namespace

RadioChannel::RadioChannel(const RadioChannelOptions& options) : options_(options)
{
    check(options);
    set_snr_db(options.snr_db);
    const Impairments& impairments = options.impairments;
    const double per_symbol = options.samples_per_symbol;
    const std::size_t reach = PolyphaseFilter::interpolator().reach();

    for (int r = 0; r < options.receivers; ++r) {
        Receiver receiver{{}, {}, 1, FrontEnd(impairments, options.seed, r)};
        receiver.gains.resize(static_cast<std::size_t>(options.transmitters) * options.antennas);
        const int node = options.transmitters + r;
        const double delay = Random(options.seed, 1, Purpose::oscillator, node)
                                 .uniform(0, impairments.start_delay_symbols * per_symbol);
        const double silence = std::ceil(delay) + static_cast<double>(reach);
        for (int t = 0; t < options.transmitters; ++t) {
            const double ratio = clock_rate(options, t) / clock_rate(options, node);
            receiver.paths.push_back(
                {std::vector<Complex>(static_cast<std::size_t>(silence)),
                 to_position(silence - delay), to_position(ratio),
                 (ratio - 1) * impairments.carrier_per_symbol_rate / per_symbol,
                 Carrier(impairments, per_symbol,
                         Random(options.seed, t, Purpose::phase_noise, r))});
        }
        receivers_.push_back(std::move(receiver));
    }
    draw_gains(0);
}

void RadioChannel::set_snr_db(double snr_db)
{
    require_range("snr_db", snr_db, -100, 200);
    options_.snr_db = snr_db;
}

void RadioChannel::set_path_gain_db(int receiver, double gain_db)
{
    require_range("receiver", receiver, 0, options_.receivers - 1);
    require_range("gain_db", gain_db, -200, 60);
    receivers_[receiver].path_gain = static_cast<float>(std::sqrt(from_db(gain_db)));
}

void RadioChannel::draw_gains(std::uint64_t block)
{
    for (std::size_t r = 0; r < receivers_.size(); ++r) {
        rayleigh_gains(options_.seed, block, r, receivers_[r].gains);
    }
}

void RadioChannel::start_burst(std::uint64_t number)
{
    if (options_.fading == Fading::burst) {
        draw_gains(number);
    }
}

void RadioChannel::push(std::span<const std::span<const Complex>> antennas)
{
    require_size("the antennas", antennas.size(), receivers_[0].gains.size());
    const std::size_t count = antennas[0].size();
    for (const auto samples : antennas) {
        require_size("each antenna's samples", samples.size(), count);
    }
    for (Receiver& receiver : receivers_) {
        std::size_t input = 0;
        for (Path& path : receiver.paths) {
            path.faded.resize(path.faded.size() + count);
            for (int a = 0; a < options_.antennas; ++a, ++input) {
                add_scaled(receiver.path_gain * receiver.gains[input], antennas[input],
                           std::span(path.faded).last(count));
            }
        }
    }
}

void RadioChannel::finish()
{
    for (Receiver& receiver : receivers_) {
        for (Path& path : receiver.paths) {
            path.faded.resize(path.faded.size() + PolyphaseFilter::interpolator().reach());
        }
    }
}

std::size_t RadioChannel::available(std::size_t receiver) const
{
    const auto reach = static_cast<std::int64_t>(PolyphaseFilter::interpolator().reach());
    std::int64_t count = std::numeric_limits<std::int64_t>::max();
    for (const Path& path : receivers_.at(receiver).paths) {
        const Position room = (std::ssize(path.faded) - reach) * one_sample - path.place;
        count = std::min(count, (room + path.step - 1) / path.step);
    }
    return static_cast<std::size_t>(std::max<std::int64_t>(count, 0));
}

void RadioChannel::pull(std::size_t receiver, std::span<Complex> out)
{
    const PolyphaseFilter& filter = PolyphaseFilter::interpolator();
    std::vector<Path>& paths = receivers_.at(receiver).paths;
    for (Path& path : paths) {
        const bool first = &path == paths.data();
        arriving_.resize(first ? 0 : out.size());
        const auto arriving = first ? out : std::span(arriving_);
        filter.sample(path.faded, path.place, path.step, arriving);
        path.carrier.apply(arriving, path.cycles_per_sample);
        add_scaled(1, arriving_, out.first(arriving_.size()));

        path.place += path.step * std::ssize(out);
        const std::int64_t used = (path.place >> 32) - static_cast<std::int64_t>(filter.reach());
        path.faded.erase(path.faded.begin(), path.faded.begin() + used);
        path.place -= used * one_sample;
    }
    const double noise_power =
        options_.signal_power * options_.samples_per_symbol / from_db(options_.snr_db);
    receivers_[receiver].front_end.apply(out, options_.signal_power, noise_power);
}

} // namespace gr::coop::dsp
