// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/channel/radio_channel.h>
#include <gnuradio/coop/dsp/linear.h>

#include <algorithm>
#include <limits>

namespace gr::coop::dsp {
namespace {

constexpr int max_node = 31;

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
    if (!options.nodes.empty()) {
        require_size("nodes", options.nodes.size(), options.transmitters + options.receivers);
    }
    for (const int node : options.nodes) {
        require_range("nodes", node, 0, max_node);
    }
}

Propagation propagation_of(const RadioChannelOptions& options)
{
    Propagation propagation = options.propagation;
    if (options.profile != Profile::flat) {
        propagation.profile = options.profile;
    }
    return propagation;
}

std::int64_t reach() { return static_cast<std::int64_t>(PolyphaseFilter::interpolator().reach()); }

} // namespace

RadioChannel::RadioChannel(const RadioChannelOptions& options)
    : options_(options), model_(propagation_of(options), options.sample_rate)
{
    check(options);
    if (const auto& measured = options.propagation.measured) {
        measured->require_covers(band_ * options.sample_rate, options.receivers,
                                 static_cast<std::size_t>(options.transmitters) * options.antennas);
    }
    set_snr_db(options.snr_db);
    const Impairments& impairments = options.impairments;
    const double per_symbol = options.samples_per_symbol;

    for (int n = 0; n < options.transmitters * options.antennas; ++n) {
        distortions_.emplace_back(options.seed, n % options.antennas, Purpose::distortion,
                                  node(n / options.antennas));
    }
    for (int r = options.transmitters; r < options.transmitters + options.receivers; ++r) {
        // With one transmitter, receiver n has the fading of antenna n in a simulation.
        const auto key = static_cast<std::uint32_t>(node(r) - 1);
        Receiver receiver{
            key, {}, FrontEnd(impairments, options.seed, key), clock_rate(r), -head_start(r)};
        for (int t = 0; t < options.transmitters; ++t) {
            const double ratio = clock_rate(t) / clock_rate(r);
            const double delay = (head_start(r) - head_start(t)) * clock_rate(t);
            const double silence = std::max(std::ceil(delay), 0.0) + static_cast<double>(reach());
            receiver.routes.push_back(
                {std::vector<Complex>(static_cast<std::size_t>(silence)),
                 to_position(silence - delay + static_cast<double>(model_.lead())),
                 to_position(ratio), (ratio - 1) * impairments.carrier_per_symbol_rate / per_symbol,
                 Carrier(impairments, per_symbol,
                         Random(options.seed, node(t), Purpose::phase_noise, key))});
        }
        receivers_.push_back(std::move(receiver));
    }
}

double RadioChannel::clock_rate(int place) const
{
    const double limit = options_.impairments.oscillator_ppm;
    return 1 + 1e-6 * (options_.node_ppm.empty()
                           ? Random(options_.seed, 0, Purpose::oscillator, node(place))
                                 .uniform(-limit, limit)
                           : options_.node_ppm[place]);
}

/// How many samples before node 0 it started. Transmitters that are not numbered start with that.
double RadioChannel::head_start(int place) const
{
    if (node(place) == 0 || (options_.nodes.empty() && place < options_.transmitters)) {
        return 0;
    }
    return Random(options_.seed, 1, Purpose::oscillator, node(place))
        .uniform(0, options_.impairments.start_delay_symbols * options_.samples_per_symbol);
}

void RadioChannel::set_snr_db(double snr_db)
{
    require_range("snr_db", snr_db, -100, 200);
    options_.snr_db = snr_db;
}

void RadioChannel::set_evm_db(double evm_db)
{
    require_range("evm_db", evm_db, -200, 0);
    options_.impairments.evm_db = evm_db;
}

void RadioChannel::set_spectrum(double power, double band)
{
    power_ = power;
    band_ = band;
}

void RadioChannel::set_doppler_hz(double doppler_hz)
{
    Propagation propagation = propagation_of(options_);
    propagation.doppler_hz = doppler_hz;
    set_propagation(propagation);
}

void RadioChannel::set_delay_spread(double seconds)
{
    Propagation propagation = propagation_of(options_);
    propagation.delay_spread = seconds;
    set_propagation(propagation);
}

/// The routes stay valid, because the model's lead depends on neither of the values that change.
void RadioChannel::set_propagation(const Propagation& propagation)
{
    model_ = ChannelModel(propagation, options_.sample_rate);
    options_.propagation = propagation;
}

std::span<RadioChannel::Route> RadioChannel::routes(int receiver, int transmitter)
{
    require_range("receiver", receiver, 0, options_.receivers - 1);
    require_range("transmitter", transmitter, -1, options_.transmitters - 1);
    const std::span all(receivers_[receiver].routes);
    return transmitter < 0 ? all : all.subspan(transmitter, 1);
}

void RadioChannel::set_path_gain_db(int receiver, double gain_db, int transmitter)
{
    require_range("gain_db", gain_db, -200, 60);
    for (Route& route : routes(receiver, transmitter)) {
        route.mean_gain = static_cast<float>(std::sqrt(from_db(gain_db)));
    }
}

void RadioChannel::set_path_offset(int receiver, double offset, int transmitter)
{
    require_range("offset", offset, -0.5, 0.5);
    for (Route& route : routes(receiver, transmitter)) {
        route.further_offset = offset / options_.samples_per_symbol;
    }
}

void RadioChannel::set_path_delay(int receiver, int delay, int transmitter)
{
    require_range("delay", delay, 0, 4096);
    for (Route& route : routes(receiver, transmitter)) {
        route.delay = delay;
    }
}

void RadioChannel::set_interferer(const std::optional<Interferer>& interferer, double power_db,
                                  int receiver)
{
    require_range("receiver", receiver, -1, options_.receivers - 1);
    require_range("interferer_db", power_db, -60, 60);
    const std::span all(receivers_);
    for (Receiver& each : receiver < 0 ? all : all.subspan(receiver, 1)) {
        each.interferer = interferer;
        each.interference = interferer ? from_db(power_db) : 0;
    }
}

void RadioChannel::start_burst(std::size_t transmitter, std::uint64_t number)
{
    // A channel that moves runs on from burst to burst.
    if (options_.fading == Fading::burst && !model_.moves()) {
        for (Receiver& receiver : receivers_) {
            receiver.routes.at(transmitter).block = number;
        }
    }
}

void RadioChannel::push(std::span<const std::span<const Complex>> antennas)
{
    require_size("the antennas", antennas.size(),
                 static_cast<std::size_t>(options_.transmitters) * options_.antennas);
    for (std::size_t t = 0, each = options_.antennas; t * each < antennas.size(); ++t) {
        require_size("each antenna's samples", antennas[t * each].size(), antennas[0].size());
        push(t, antennas.subspan(t * each, each));
    }
}

void RadioChannel::push(std::size_t transmitter, std::span<const std::span<const Complex>> antennas)
{
    require_size("the antennas", antennas.size(), options_.antennas);
    const std::size_t count = antennas[0].size();
    distorted_.clear();
    for (std::size_t n = transmitter * antennas.size(); const auto samples : antennas) {
        require_size("each antenna's samples", samples.size(), count);
        distorted_.insert(distorted_.end(), samples.begin(), samples.end());
        distort(options_.impairments.evm_db, band_, distortions_.at(n++),
                std::span(distorted_).last(count));
    }
    for (Receiver& receiver : receivers_) {
        Route& route = receiver.routes.at(transmitter);
        const std::size_t start = route.faded.size();
        const std::size_t tail = std::max(route.echoes.size(), route.delay + model_.length() - 1);
        route.faded.insert(route.faded.end(), route.echoes.begin(), route.echoes.end());
        route.faded.resize(start + count + tail);
        auto antenna =
            static_cast<std::uint32_t>(node(static_cast<int>(transmitter)) * options_.antennas);
        for (std::size_t a = 0; a < antennas.size(); ++a) {
            model_.filter(
                {options_.seed, route.block, receiver.key, antenna++}, pushed_[transmitter],
                route.mean_gain, std::span(distorted_).subspan(a * count, count),
                std::span(route.faded).subspan(start + route.delay, count + model_.length() - 1));
        }
        route.echoes.assign(route.faded.end() - static_cast<std::ptrdiff_t>(tail),
                            route.faded.end());
        route.faded.resize(start + count);
    }
    pushed_.at(transmitter) += static_cast<std::int64_t>(count);
}

void RadioChannel::finish()
{
    for (Receiver& receiver : receivers_) {
        for (Route& route : receiver.routes) {
            route.faded.insert(route.faded.end(), route.echoes.begin(), route.echoes.end());
            route.echoes.clear();
        }
        const auto left = [](const Route& route) {
            return std::ssize(route.faded) - (route.place >> 32);
        };
        const std::int64_t longest = left(*std::ranges::max_element(receiver.routes, {}, left));
        for (Route& route : receiver.routes) {
            route.faded.resize(route.faded.size() + longest - left(route) + reach());
        }
    }
}

void RadioChannel::begin_again()
{
    for (Receiver& receiver : receivers_) {
        for (Route& route : receiver.routes) {
            route.faded.assign(route.first_silence, {});
            route.place = route.first_place;
        }
    }
}

std::size_t RadioChannel::available(std::size_t receiver) const
{
    std::int64_t count = std::numeric_limits<std::int64_t>::max();
    for (const Route& route : receivers_.at(receiver).routes) {
        const Position room = (std::ssize(route.faded) - reach()) * one_sample - route.place;
        count = std::min(count, (room + route.step - 1) / route.step);
    }
    return static_cast<std::size_t>(std::max<std::int64_t>(count, 0));
}

void RadioChannel::pull(std::size_t receiver, std::span<Complex> out)
{
    if (out.empty()) {
        return;
    }
    std::vector<Route>& routes = receivers_.at(receiver).routes;
    double strongest = 1;
    for (Route& route : routes) {
        const bool first = &route == routes.data();
        arriving_.resize(first ? 0 : out.size());
        const auto arriving = first ? out : std::span(arriving_);
        PolyphaseFilter::interpolator().sample(route.faded, route.place, route.step, arriving);
        route.carrier.apply(arriving, route.cycles_per_sample + route.further_offset);
        add_scaled(1, arriving_, out.first(arriving_.size()));

        route.place += route.step * std::ssize(out);
        const std::int64_t used = (route.place >> 32) - reach();
        route.faded.erase(route.faded.begin(), route.faded.begin() + used);
        route.place -= used * one_sample;
        strongest = std::max<double>(strongest, route.mean_gain * route.mean_gain);
    }
    const double noise_power = power_ * options_.signal_power / band_ / from_db(options_.snr_db);
    Receiver& own = receivers_[receiver];
    if (own.interferer) {
        const double step = 1 / own.clock_rate;
        const double offset =
            (step - 1) * options_.impairments.carrier_per_symbol_rate / options_.samples_per_symbol;
        own.interferer->add({own.first_time + step * static_cast<double>(own.pulled), step, offset},
                            own.key, own.interference * power_ * options_.signal_power, band_, out);
    }
    own.pulled += std::ssize(out);
    own.front_end.apply(out, (strongest + own.interference) * options_.signal_power, noise_power);
}

} // namespace gr::coop::dsp
