// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/emitter.h"

#include "dsp/loops.h"
#include "virtual_usrp/amplifier.h"

#include <algorithm>

namespace gr::coop::virtual_usrp {
namespace {

using Event = uhd::async_metadata_t;

/// A span has one rate and one carrier, so a drifting oscillator needs a new one now and then.
/// Spans end after a fixed count, and not where a packet happens to, so that runs repeat exactly.
constexpr std::int64_t longest_span = 1 << 15;

/// Times that are less than so many samples apart count as the same.
constexpr double same_time = 0.01;

} // namespace

Emitter::Emitter(std::shared_ptr<Radio> radio) : radio_(std::move(radio))
{
    radio_->medium.reserve_emissions();
    const Settings& settings = radio_->settings;
    for (std::size_t channel = 0; channel < channels; ++channel) {
        distortions_.emplace_back(settings.seed, settings.board * channels + channel,
                                  dsp::Purpose::distortion, settings.radio);
    }
    const std::scoped_lock lock(radio_->medium);
    radio_->medium.set_sending(true);
}

Emitter::~Emitter()
{
    const std::scoped_lock lock(radio_->medium);
    radio_->medium.set_sending(false);
}

void Emitter::begin(const uhd::tx_metadata_t& metadata)
{
    starting_ |= metadata.start_of_burst;
    if (metadata.has_time_spec && !radio_->settings.product->cheap) {
        due_ = metadata.time_spec;
    }
}

/// When the next packet goes out, by the air's time; nothing if it is too late for that.
std::optional<double> Emitter::place()
{
    const double earliest = std::max(radio_->now(), sent_until_);
    if (!due_) {
        return earliest;
    }
    const double tick_rate = radio_->master_clock();
    const uhd::time_spec_t on_tick(due_->get_full_secs(), due_->get_tick_count(tick_rate),
                                   tick_rate);
    // Only a burst's first sample waits for a tick. The rest follow it.
    const double wanted = radio_->clock.to_air(starting_ ? on_tick : *due_);
    if (wanted >= earliest - same_time / radio_->sending.rate) {
        return wanted;
    }
    if (!starting_ && earliest == sent_until_) {
        return earliest;
    }
    if (!radio_->medium.paced() && !slot().receiving) {
        // Time ran on while this radio had nothing to send. Unpaced, its clock stood instead.
        radio_->clock.set(earliest, *due_);
        return earliest;
    }
    return std::nullopt;
}

double Emitter::samples_waiting(double now)
{
    const auto& spans = radio_->medium.emissions(radio_->medium.radio()).spans;
    const std::int64_t newest = slot().spans_sent - 1;
    double waiting = 0;
    for (auto n = newest; n >= 0 && n > newest - ring_spans && spans[n % ring_spans].end() > now;
         --n) {
        const Span& span = spans[n % ring_spans];
        waiting += std::min((span.end() - now) * span.rate, static_cast<double>(span.count));
    }
    return waiting;
}

bool Emitter::has_room(std::size_t count)
{
    Medium& medium = radio_->medium;
    if (!slot().receiving && !medium.start()) {
        return false;
    }
    const auto start = place();
    if (!start) {
        return true; // It is dropped at once.
    }
    medium.hold_until(*start);
    const double rate = radio_->sending.rate;
    const double oldest_needed = medium.slowest() - 64 / rate;
    const auto& spans = medium.emissions(medium.radio()).spans;
    // A packet may take two spans.
    if (const std::int64_t last = slot().spans_sent + 1;
        last >= ring_spans && spans[last % ring_spans].end() > oldest_needed) {
        return false;
    }
    if (const auto depth = radio_->settings.send_buffer; depth && medium.paced()) {
        const double waiting = samples_waiting(oldest_needed);
        return waiting == 0 ||
               waiting + static_cast<double>(count) <= std::min(*depth, deepest_buffer);
    }
    return *start <= oldest_needed + buffer_seconds(rate);
}

void Emitter::send(Packet& packet, std::size_t count)
{
    Tuning& tuning = radio_->sending;
    if (const auto start = place()) {
        if (on_for_ && *start > sent_until_ + 1 / tuning.rate) {
            radio_->post(Event::EVENT_CODE_UNDERFLOW, radio_->clock.to_radio(sent_until_));
            on_for_.reset();
        }
        // Fading is drawn for each burst that is more than zeros.
        if (starting_ && std::exchange(sounded_, false)) {
            ++burst_;
        }
        for (std::size_t channel = 0; channel < channels; ++channel) {
            sounded_ = sounded_ || std::ranges::any_of(packet[channel], [](dsp::Complex sample) {
                           return sample != dsp::Complex{};
                       });
            dsp::distort(radio_->settings.impairments.evm_db,
                         1 / radio_->settings.samples_per_symbol, distortions_[channel],
                         packet[channel]);
            amplify(*radio_, channel, on_for_.value_or(0), packet[channel]);
        }
        tuning.start_gains = tuning.start_gains.value_or(tuning.gains);
        store(packet, count);
        publish(*start, static_cast<std::int64_t>(count));
        on_for_ = on_for_.value_or(0) + count;
        radio_->medium.hold_until(sent_until_);
    } else {
        radio_->post(Event::EVENT_CODE_TIME_ERROR, due_.value());
        on_for_.reset();
        radio_->medium.hold_until(radio_->now());
    }
    if (due_) {
        *due_ += static_cast<double>(count) / tuning.rate;
    }
}

void Emitter::hold()
{
    if (!radio_->medium.paced()) {
        // A radio that has joined late holds the time where it is, until it has caught up.
        radio_->medium.hold_until(place().value_or(radio_->now()));
        slot().patient = true;
    }
    due_.reset();
}

void Emitter::end_burst(bool for_good)
{
    if (on_for_) {
        radio_->post(Event::EVENT_CODE_BURST_ACK, radio_->clock.to_radio(sent_until_));
    }
    starting_ = true;
    on_for_.reset();
    due_.reset();
    slot().holding &= !for_good;
}

void Emitter::store(const Packet& packet, std::size_t count)
{
    for (std::size_t channel = 0; channel < channels; ++channel) {
        auto& ring = radio_->medium.emissions(radio_->medium.radio()).samples[channel];
        for (std::size_t done = 0; done < count;) {
            const std::size_t place = (slot().samples_sent + done) % ring_samples;
            const std::size_t run = std::min(count - done, ring.size() - place);
            auto* const parts = reinterpret_cast<std::int16_t*>(&ring[place]);
            if (packet[channel].empty()) {
                std::fill_n(parts, 2 * run, 0);
            } else {
                dsp::widely([&] {
                    std::ranges::transform(
                        dsp::as_floats(packet[channel]).subspan(2 * done, 2 * run), parts,
                        [](float value) {
                            return static_cast<std::int16_t>(
                                std::min(std::max(-1.0F, value), 1.0F) * 32767);
                        });
                });
            }
            done += run;
        }
    }
}

void Emitter::publish(double start, std::int64_t count)
{
    Slot& own = slot();
    auto& spans = radio_->medium.emissions(radio_->medium.radio()).spans;
    const Tuning& tuning = radio_->sending;
    const double delay = radio_->settings.loop_delay / tuning.rate;
    std::array<float, channels> gains{};
    for (std::size_t channel = 0; channel < channels; ++channel) {
        gains[channel] = static_cast<float>(
            tuning.filter_gain() * std::sqrt(dsp::from_db(tuning.gain_change_db(channel))));
    }
    for (; count > 0; start = sent_until_) {
        const double speed = radio_->clock.speed(start);
        const Span fresh{own.samples_sent,
                         0,
                         start + delay,
                         tuning.rate * speed,
                         tuning.carrier() * speed,
                         burst_,
                         gains,
                         radio_->droop_db(tuning),
                         tuning.rate,
                         tuning.turn};
        Span* span = &spans[(own.spans_sent + ring_spans - 1) % ring_spans];
        const bool follows = !std::exchange(starting_, false) &&
                             std::abs(span->end() - fresh.start) < 1 / tuning.rate;
        const bool alike = std::abs(span->rate / fresh.rate - 1) < 1e-7 &&
                           std::abs(span->carrier / fresh.carrier - 1) < 1e-7 &&
                           span->gains == gains && span->turn == tuning.turn;
        if (!follows || !alike || span->count == longest_span) {
            const double joint = follows ? span->end() : fresh.start;
            span = &spans[own.spans_sent % ring_spans];
            *span = fresh;
            span->start = joint;
            ++own.spans_sent;
        }
        const std::int64_t run = std::min(count, longest_span - span->count);
        span->count += run;
        own.samples_sent += run;
        count -= run;
        sent_until_ = span->end() - delay;
    }
}

} // namespace gr::coop::virtual_usrp
