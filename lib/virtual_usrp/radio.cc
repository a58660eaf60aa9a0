// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/radio.h"

#include <uhd/exception.hpp>

#include <algorithm>

namespace gr::coop::virtual_usrp {
namespace {

/// A second board starts, and makes its own PPS, so many seconds after the first.
constexpr double board_lag = 0.0137;

} // namespace

Radio::Radio(const Settings& chosen)
    : settings(chosen),
      medium(chosen.air, chosen.radio + max_radios * chosen.board, chosen.paced, chosen.wait_for),
      master_clock_(chosen.master_clock.value_or(chosen.product->master_clock_for(1e6, 1))),
      master_clock_fixed_(chosen.master_clock || !chosen.product->fixed_clocks.empty())
{
    const std::scoped_lock lock(medium);
    receiving.rate = sending.rate = nearest_rate(master_clock_, 1e6);
    opened_ = medium.now();
    // A real clock starts when the radio is opened. Unpaced ones agree but for a few samples, so
    // that nodes can wait for each other by the time alone.
    const double started = medium.paced() ? opened_ : 0;
    clock.run(started, 1e-6 * settings.ppm, 1e-9 * settings.drift_ppb);
    const double error =
        dsp::Random(settings.seed, 1, dsp::Purpose::oscillator, settings.radio).uniform(0, 10e-6);
    clock.set(started + settings.board * board_lag, uhd::time_spec_t(settings.start_time) + error);
}

double Radio::now()
{
    const double time = medium.now();
    if (settings.fail_after && time >= opened_ + *settings.fail_after) {
        throw uhd::io_error("the virtual radio was unplugged");
    }
    if (pps_setting_ && time >= pps_setting_->first) {
        clock.set(pps_setting_->first, pps_setting_->second);
        pps_setting_.reset();
    }
    return time;
}

void Radio::set_clock_source(const std::string& source)
{
    const bool was_locked = locked_;
    locked_ = source == "gpsdo" || (source == "external" && settings.has_reference);
    if (locked_ != was_locked) {
        clock.run(now(), locked_ ? 0 : 1e-6 * settings.ppm,
                  locked_ ? 0 : 1e-9 * settings.drift_ppb);
    }
}

void Radio::set_time(const uhd::time_spec_t& time)
{
    clock.set(now(), time);
    time_was_set_ = true;
}

std::optional<double> Radio::pps_phase() const
{
    if (time_source_ == "external") {
        return settings.has_reference ? std::optional(0.0) : std::nullopt;
    }
    return time_source_ == "gpsdo" ? 0 : settings.board * board_lag;
}

void Radio::set_time_at_next_pps(const uhd::time_spec_t& time)
{
    if (const auto phase = pps_phase()) {
        // While unpaced time stands, its first edge serves as the next.
        pps_setting_ = {medium.standing() ? *phase : std::floor(now() - *phase) + 1 + *phase, time};
        time_was_set_ = true;
    }
}

uhd::time_spec_t Radio::time_at_last_pps()
{
    const auto phase = pps_phase();
    if (!phase) {
        return {};
    }
    // UHD waits for this to change, so it goes by the wall while unpaced time stands.
    return medium.standing() ? uhd::time_spec_t(std::floor(wall_seconds()))
                             : clock.to_radio(std::floor(now() - *phase) + *phase);
}

void Radio::fix_master_clock(double rate)
{
    settings.product->check_master_clock(rate);
    master_clock_ = rate;
    master_clock_fixed_ = true;
    for (Tuning* tuning : {&receiving, &sending}) {
        tuning->rate = nearest_rate(rate, tuning->rate);
    }
}

void Radio::set_rate(Tuning& tuning, double wanted)
{
    if (master_clock_fixed_) {
        tuning.rate = nearest_rate(master_clock_, wanted);
        return;
    }
    master_clock_ = settings.product->master_clock_for(wanted, streaming_);
    tuning.rate = wanted;
}

void Radio::tune(Tuning& tuning, double frequency)
{
    tuning.front_end = frequency;
    tuning.strayed_to.reset();
    // Until it streams, the phase is part of each path's own.
    if (settings.phase_jumps && tuning.start_gains) {
        dsp::Random random(settings.seed, 2 + tunings_++, dsp::Purpose::oscillator, medium.radio());
        tuning.turn = std::polar(1.0, random.uniform(0, dsp::two_pi));
    }
}

void Radio::set_bandwidth(Tuning& tuning, double bandwidth)
{
    if (std::exchange(tuning.bandwidth, bandwidth) != bandwidth) {
        receiving.strayed_to = sending.strayed_to = settings.product->frequency_after_bandwidth;
    }
}

std::complex<float> Radio::receive_turn(std::size_t channel) const
{
    const auto step = settings.product->phase_step_gain;
    const double gain = receiving.gains.at(channel);
    const bool stepped = settings.phase_jumps && step &&
                         (gain >= *step) != (gain - receiving.gain_change_db(channel) >= *step);
    return stepped ? -receiving.turn : receiving.turn;
}

void Radio::make_room_for(std::size_t streaming)
{
    streaming_ = std::max(streaming_, streaming);
    const Product& product = *settings.product;
    if (!product.on_usb ||
        master_clock_ <= product.rates.stop() / static_cast<double>(streaming_)) {
        return;
    }
    dsp::require(!master_clock_fixed_,
                 "two channels of a B210 allow a master_clock_rate of 30.72e6 at most");
    const double before =
        std::exchange(master_clock_,
                      product.master_clock_for(std::max(receiving.rate, sending.rate), streaming_));
    // The count of ticks runs on, and now stands for another time. Unpaced clocks must agree, and
    // a program that has set the time may rely on it.
    if (settings.any_tick && medium.paced() && !time_was_set_) {
        const double time = now();
        clock.set(time, clock.to_radio(time).get_real_secs() * before / master_clock_);
    }
}

double Radio::droop_db(const Tuning& tuning) const
{
    return settings.droop_db.value_or(
        cic_droop_db(std::max(master_clock_, tuning.rate), tuning.rate));
}

void Radio::post(uhd::async_metadata_t::event_code_t code, const uhd::time_spec_t& time)
{
    const std::scoped_lock lock(events_mutex_);
    if (events_.size() >= 1000) {
        events_.pop_front();
    }
    events_.push_back({0, true, time, code, {}});
    posted_.notify_one();
}

bool Radio::next_event(uhd::async_metadata_t& event, double timeout)
{
    std::unique_lock lock(events_mutex_);
    if (!posted_.wait_for(lock, std::chrono::duration<double>(timeout),
                          [this] { return !events_.empty(); })) {
        return false;
    }
    event = events_.front();
    events_.pop_front();
    return true;
}

std::vector<Port> open_ports(const Boards& boards, const uhd::stream_args_t& arguments)
{
    if (arguments.cpu_format != "fc32" && arguments.cpu_format != "sc16") {
        throw uhd::value_error("a virtual USRP streams fc32 or sc16, not " + arguments.cpu_format);
    }
    const auto wanted =
        arguments.channels.empty() ? std::vector<std::size_t>{0} : arguments.channels;
    const std::set<std::size_t> distinct(wanted.begin(), wanted.end());
    if (distinct.size() < wanted.size() || *distinct.rbegin() >= channels * boards.size()) {
        throw uhd::index_error("this virtual USRP has the channels 0 to " +
                               std::to_string(channels * boards.size() - 1));
    }
    if (boards[0]->settings.product->cheap && *distinct.rbegin() > 0) {
        throw uhd::index_error("this virtual radio has only the channel 0");
    }
    std::vector<Port> ports;
    ports.reserve(wanted.size());
    for (const std::size_t channel : wanted) {
        ports.push_back({boards[channel / channels], channel % channels});
    }
    const std::scoped_lock lock(boards[0]->medium);
    for (const auto& board : boards) {
        board->make_room_for(std::ranges::count(ports, board, &Port::radio));
    }
    return ports;
}

} // namespace gr::coop::virtual_usrp
