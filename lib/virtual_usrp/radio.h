// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/air.h"
#include "virtual_usrp/settings.h"

#include <uhd/stream.hpp>

#include <cmath>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <utility>

namespace gr::coop::virtual_usrp {

/// The clock of one radio, against the air's time.
class Oscillator
{
public:
    /// 1 plus its error, by which carrier and sample rate are both off.
    double speed() const { return speed_; }

    double to_radio(double air_time) const { return speed_ * air_time + offset_; }
    double to_air(double radio_time) const { return (radio_time - offset_) / speed_; }

    void set(double air_time, double radio_time) { offset_ = radio_time - speed_ * air_time; }

    void set_speed(double air_time, double speed)
    {
        const double radio_time = to_radio(air_time);
        speed_ = speed;
        set(air_time, radio_time);
    }

private:
    double speed_ = 1;
    double offset_ = 0;
};

/// Of one direction. Both channels share it, as on a B210.
struct Tuning {
    double rate = 1e6;
    double front_end = 2.4e9;
    double shift = 0; ///< by the digital converter

    double carrier() const { return front_end + shift; }
};

/// What a device and its streamers share. The air's lock guards all but the events.
class Radio
{
public:
    explicit Radio(const Settings& chosen);

    /// The air's time, once the clock has taken any setting that waited for a PPS edge.
    double now();
    void set_time_at_next_pps(double radio_time);

    void post(uhd::async_metadata_t::event_code_t code, double radio_time);
    bool next_event(uhd::async_metadata_t& event, double timeout);

    const Settings settings;
    Air air;
    Oscillator clock;
    Tuning receiving;
    Tuning sending;

private:
    std::optional<std::pair<double, double>> pps_setting_; ///< the air's time and the radio's
    std::mutex events_mutex_;
    std::condition_variable posted_;
    std::deque<uhd::async_metadata_t> events_;
};

/// The channels that a stream asks for. Throws on what a B210 would refuse.
std::vector<std::size_t> stream_channels(const uhd::stream_args_t& arguments);

uhd::rx_streamer::sptr make_receiver(std::shared_ptr<Radio> radio,
                                     const uhd::stream_args_t& arguments);
uhd::tx_streamer::sptr make_transmitter(std::shared_ptr<Radio> radio,
                                        const uhd::stream_args_t& arguments);

} // namespace gr::coop::virtual_usrp
