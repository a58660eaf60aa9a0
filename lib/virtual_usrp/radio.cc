// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/radio.h"

#include <uhd/exception.hpp>

namespace gr::coop::virtual_usrp {

Radio::Radio(const Settings& chosen)
    : settings(chosen), air(chosen.air, chosen.radio, chosen.paced, chosen.wait_for)
{
    const std::scoped_lock lock(air);
    clock.set_speed(0, 1 + 1e-6 * settings.ppm);
    // A real clock starts when the radio is opened. Unpaced ones agree but for a few samples, so
    // that nodes can wait for each other by the time alone.
    const double error =
        dsp::Random(settings.seed, 1, dsp::Purpose::oscillator, settings.radio).uniform(0, 10e-6);
    clock.set(air.paced() ? air.now() : 0, error);
}

double Radio::now()
{
    const double time = air.now();
    if (pps_setting_ && time >= pps_setting_->first) {
        clock.set(pps_setting_->first, pps_setting_->second);
        pps_setting_.reset();
    }
    return time;
}

void Radio::set_time_at_next_pps(double radio_time)
{
    pps_setting_ = {std::floor(now()) + 1, radio_time};
}

void Radio::post(uhd::async_metadata_t::event_code_t code, double radio_time)
{
    const std::scoped_lock lock(events_mutex_);
    if (events_.size() >= 1000) {
        events_.pop_front();
    }
    events_.push_back({0, true, uhd::time_spec_t(radio_time), code, {}});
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

std::vector<std::size_t> stream_channels(const uhd::stream_args_t& arguments)
{
    if (arguments.cpu_format != "fc32" && arguments.cpu_format != "sc16") {
        throw uhd::value_error("a virtual USRP streams fc32 or sc16, not " + arguments.cpu_format);
    }
    const std::set<std::size_t> distinct(arguments.channels.begin(), arguments.channels.end());
    if (distinct.size() < arguments.channels.size() ||
        (!distinct.empty() && *distinct.rbegin() >= channels)) {
        throw uhd::index_error("a virtual USRP has the channels 0 and 1");
    }
    return distinct.empty() ? std::vector<std::size_t>{0} : arguments.channels;
}

} // namespace gr::coop::virtual_usrp
