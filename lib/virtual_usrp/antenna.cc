// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/antenna.h"

#include <gnuradio/coop/dsp/linear.h>

#include "air/interferers.h"
#include "dsp/loops.h"

#include <algorithm>
#include <mutex>

namespace gr::coop::virtual_usrp {

Window::Window(const Port& port, double start) : start(start)
{
    const Radio& radio = *port.radio;
    const Tuning& tuning = radio.receiving;
    const double speed = radio.clock.speed(start);
    rate = tuning.rate * speed;
    nominal_rate = tuning.rate;
    carrier = tuning.carrier() * speed;
    nominal_carrier = tuning.carrier();
    droop_db = radio.droop_db(tuning);
    response = static_cast<float>(tuning.filter_gain()) * radio.receive_turn(port.channel);

    const double change = tuning.gain_change_db(port.channel);
    const double below_knee = radio.settings.noise_knee_gain - tuning.gains.at(port.channel);
    gain = dsp::from_db(change);
    noise_figure = dsp::from_db(std::max(below_knee, 0.0) - std::max(below_knee + change, 0.0));
    shares_its_port =
        radio.settings.antenna_switch && tuning.antennas.at(port.channel).starts_with("TX/RX");
}

Antenna::Antenna(const Settings& settings, std::size_t channel)
    : settings_(settings), node_(static_cast<std::uint32_t>(settings.radio + max_radios * channel) +
                                 (static_cast<std::uint32_t>(settings.board) << 24)),
      front_end_(settings.impairments, settings.seed, node_),
      start_level_(settings.level_db.value_or(front_end_.level_db()))
{
    if (settings.interferer != dsp::Interference::none) {
        interferer_ = air::make_interferer(settings.interferer, settings.seed);
    }
}

void Antenna::hear(Medium& medium, const Window& window, std::span<dsp::Complex> out)
{
    dsp::set_zeros(out);
    for (int sender = 0; sender < max_slots; ++sender) {
        if (!is_own(sender) && !settings_.blocked.contains(sender % max_radios)) {
            add_sender(medium, sender, window, out);
        }
    }
    if (settings_.leakage > 0 || window.shares_its_port) {
        add_sender(medium, medium.radio(), window, out);
    }

    double signal = settings_.signal_power;
    for (const auto& [sender, gain] : settings_.path_gains) {
        signal = std::max(signal, gain * settings_.signal_power);
    }
    if (interferer_) {
        const double power = settings_.interference * settings_.signal_power;
        interferer_->add({window.start * window.nominal_rate, window.nominal_rate / window.rate,
                          (window.nominal_carrier - window.carrier) / window.nominal_rate},
                         node_, power, 1 / settings_.samples_per_symbol, out);
        signal += power;
    }
    const double start_noise =
        settings_.signal_power * settings_.samples_per_symbol / dsp::from_db(settings_.snr_db);
    const double noise = start_noise * window.noise_figure;
    front_end_.set_level_db(
        start_level_ + 10 * std::log10(window.gain * (signal + noise) / (signal + start_noise)));
    front_end_.apply(out, signal, noise);
}

void Antenna::add_sender(Medium& medium, int sender, const Window& window,
                         std::span<dsp::Complex> out)
{
    const std::size_t pieces = gather(medium, sender, window, out.size());
    const auto path = paths_.find(sender);
    if (pieces == 0) {
        if (path != paths_.end()) {
            path->second.carrier.skip(out.size(), path->second.cycles_per_sample);
        }
        return;
    }
    dsp::assign_zeros(arriving_, out.size());
    for (const Piece& piece : std::span(pieces_).first(pieces)) {
        resampled_.resize(piece.count);
        interpolator(piece.span.droop_db + window.droop_db)
            .sample(fade(sender, piece), piece.first, piece.step, resampled_);
        dsp::add_scaled(1, resampled_, std::span(arriving_).subspan(piece.offset, piece.count));
        if (is_own(sender) && window.shares_its_port) {
            dsp::set_zeros(out.subspan(piece.offset, piece.count));
        }
    }
    path->second.carrier.apply(arriving_, path->second.cycles_per_sample);
    dsp::add_scaled(window.response, arriving_, out);
}

/// The channel acts on a sender's own samples, before they are resampled.
dsp::ChannelModel& Antenna::model_at(double rate)
{
    return models_.try_emplace(rate, settings_.propagation, rate).first->second;
}

/// The droop of the sender's and the receiver's filters is part of the interpolator's pulse. In
/// dB it grows with the square of the frequency, to within 5% over a signal's band.
const dsp::PolyphaseFilter& Antenna::interpolator(double droop_db)
{
    if (droop_db == 0) {
        return dsp::PolyphaseFilter::interpolator();
    }
    auto found = interpolators_.find(droop_db);
    if (found == interpolators_.end()) {
        const auto response = [droop_db](double frequency) {
            return std::sqrt(dsp::from_db(-droop_db * 16 * frequency * frequency));
        };
        found =
            interpolators_.emplace(droop_db, dsp::PolyphaseFilter::interpolator(response)).first;
    }
    return found->second;
}

/// Copies what reaches the window from one radio into pieces_, and returns how many it filled.
std::size_t Antenna::gather(Medium& medium, int sender, const Window& window, std::size_t count)
{
    const auto reach = static_cast<std::int64_t>(dsp::PolyphaseFilter::interpolator().reach());
    const std::scoped_lock lock(medium);
    const std::int64_t newest = medium.slot(sender).spans_sent - 1;
    std::size_t pieces = 0;
    for (std::int64_t n = newest; n >= 0 && n > newest - ring_spans; --n) {
        const Span& span = medium.emissions(sender).spans[n % ring_spans];
        const double step = span.rate / window.rate;
        const double place = (window.start - span.start) * span.rate; // of the first output
        const auto outputs_before = [&](std::int64_t sample) {
            return std::clamp(std::ceil((static_cast<double>(sample) - place) / step), 0.0,
                              static_cast<double>(count));
        };
        const dsp::ChannelModel& model = model_at(span.nominal_rate);
        const auto lead = static_cast<std::int64_t>(model.lead());
        const double begin = outputs_before(-reach - lead);
        const double end = outputs_before(span.count + reach +
                                          static_cast<std::int64_t>(model.length()) - 1 - lead);
        if (end == 0) {
            break;
        }
        const double offset = (span.carrier - window.carrier) / window.rate;
        if (begin == end || (std::abs(step - 1) > 1e-3 && !settings_.any_rate) ||
            std::abs(offset) > 0.25) {
            continue;
        }
        const auto path = paths_.try_emplace(
            sender, Path{{settings_.impairments, settings_.samples_per_symbol,
                          dsp::Random(settings_.seed, sender, dsp::Purpose::phase_noise, node_)}});
        path.first->second.cycles_per_sample = offset;

        pieces_.resize(std::max(pieces_.size(), pieces + 1));
        Piece& piece = pieces_[pieces++];
        const double first = place + begin * step;
        const auto from = static_cast<std::int64_t>(std::floor(first)) - reach - 1;
        piece.first = dsp::to_position(first - static_cast<double>(from));
        piece.step = dsp::to_position(step);
        piece.offset = static_cast<std::size_t>(begin);
        piece.count = static_cast<std::size_t>(end - begin);
        const std::int64_t tail =
            is_own(sender) ? 0 : static_cast<std::int64_t>(model.length()) - 1;
        piece.span = span;
        piece.from = is_own(sender) ? from : from + lead - tail;
        copy_sent(medium, sender,
                  static_cast<std::size_t>((end - begin) * step) + 2 * reach + 5 + tail, piece);
    }
    return pieces;
}

/// All radios wait for the air's lock, so little but this is done under it.
void Antenna::copy_sent(Medium& medium, int sender, std::size_t count, Piece& piece)
{
    const Span& span = piece.span;
    const std::int64_t overwritten = medium.slot(sender).samples_sent - ring_samples - span.first;
    const std::int64_t end = std::min(piece.from + static_cast<std::int64_t>(count), span.count);
    for (std::size_t channel = 0; channel < channels; ++channel) {
        const auto& ring = medium.emissions(sender).samples[channel];
        dsp::assign_zeros(piece.sent[channel], count);
        for (std::int64_t k = std::max({piece.from, overwritten, std::int64_t{0}}); k < end;) {
            const std::int64_t place = (span.first + k) % ring_samples;
            const std::int64_t run = std::min(end - k, ring_samples - place);
            dsp::widely([&] {
                std::copy_n(reinterpret_cast<const std::int16_t*>(&ring[place]), 2 * run,
                            reinterpret_cast<float*>(&piece.sent[channel][k - piece.from]));
            });
            k += run;
        }
    }
}

/// The piece as the channel brings it. It is valid until the next call.
std::span<const dsp::Complex> Antenna::fade(int sender, const Piece& piece)
{
    const bool own = is_own(sender);
    const Span& span = piece.span;
    dsp::ChannelModel& model = model_at(span.nominal_rate);
    const std::size_t tail = own ? 0 : model.length() - 1;
    const auto mean = settings_.path_gains.find(sender % max_radios);
    const double scale = own                                  ? settings_.leakage
                         : mean == settings_.path_gains.end() ? 1
                                                              : std::sqrt(mean->second);
    const bool redrawn = settings_.fading == dsp::Fading::burst && !model.moves();

    dsp::assign_zeros(filtered_, piece.sent[0].size() + tail);
    for (std::size_t channel = 0; channel < channels; ++channel) {
        const auto& sent = piece.sent[channel];
        const auto gain = static_cast<float>(scale / 32767) * span.gains[channel] * span.turn;
        if (own) {
            dsp::add_scaled(gain, sent, filtered_);
        } else if (!dsp::all_below(sent, 0.5F)) {
            // Senders with neighbouring numbers take neighbouring antennas of a measured channel.
            const auto& measured = settings_.propagation.measured;
            const std::size_t antenna =
                measured ? (sender % max_radios + sender / max_radios * channels + channel) %
                               measured->antennas
                         : channels * sender + channel;
            const dsp::PathKey key{settings_.seed, redrawn ? span.burst : 0, node_,
                                   static_cast<std::uint32_t>(antenna)};
            model.filter(key, std::llround(span.start * span.nominal_rate) + piece.from, gain, sent,
                         filtered_);
        }
    }
    return std::span(filtered_).subspan(tail, piece.sent[0].size() - tail);
}

} // namespace gr::coop::virtual_usrp
