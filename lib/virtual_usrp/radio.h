// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/medium.h"
#include "virtual_usrp/oscillator.h"
#include "virtual_usrp/settings.h"

#include <uhd/stream.hpp>

#include <cmath>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <utility>

namespace gr::coop::virtual_usrp {

/// Of one direction. Both channels share the frequencies, as on a B210.
struct Tuning {
    double carrier() const { return strayed_to.value_or(front_end) + shift; }

    /// The amplitude that the analogue filter leaves of a signal `shift` from its centre.
    /// It is a third-order Butterworth filter with its corner half again beyond the bandwidth.
    double filter_gain() const
    {
        return 1 / std::sqrt(1 + std::pow(2 * shift / (1.5 * bandwidth), 6));
    }

    /// By how many dB a channel's gain is above that with which it began to stream.
    double gain_change_db(std::size_t channel) const
    {
        return gains.at(channel) - start_gains.value_or(gains).at(channel);
    }

    double rate = 1e6;
    double front_end = 2.4e9;
    std::optional<double> strayed_to; ///< where the front end really is, since a new bandwidth
    double shift = 0;                 ///< by the digital converter
    /// The phase of its synthesiser, against that with which it began to stream.
    std::complex<float> turn = 1;
    double bandwidth = 56e6;
    std::array<double, channels> gains{};
    std::optional<std::array<double, channels>> start_gains;
    std::array<std::string, channels> antennas;
};

/// One motherboard, which a device and its streamers share. The air's lock guards all but the
/// events.
class Radio
{
public:
    explicit Radio(const Settings& chosen);

    /// The air's time, once the clock has taken any setting that waited for a PPS edge.
    /// Throws if the radio has failed by then.
    double now();

    void set_clock_source(const std::string& source);
    bool reference_locked() const { return locked_; }
    void set_time_source(const std::string& source) { time_source_ = source; }

    void set_time(const uhd::time_spec_t& time);
    /// PPS is a pulse per second, from which radios take a common time.
    void set_time_at_next_pps(const uhd::time_spec_t& time);
    uhd::time_spec_t time_at_last_pps();

    double master_clock() const { return master_clock_; }
    /// From now on the rates no longer choose it.
    void fix_master_clock(double rate);
    /// Gives a direction the nearest rate that it can have.
    void set_rate(Tuning& tuning, double wanted);
    /// Tunes a direction's synthesiser, which locks at any phase.
    void tune(Tuning& tuning, double frequency);
    void set_bandwidth(Tuning& tuning, double bandwidth);
    /// By which a receive channel's phase has turned since it began to stream.
    std::complex<float> receive_turn(std::size_t channel) const;
    /// So many channels are to stream, which may take a slower master clock.
    void make_room_for(std::size_t streaming);

    /// The loss of one direction's digital filters at a quarter of the sample rate.
    double droop_db(const Tuning& tuning) const;

    void post(uhd::async_metadata_t::event_code_t code, const uhd::time_spec_t& time);
    bool next_event(uhd::async_metadata_t& event, double timeout);

    const Settings settings;
    Medium medium;
    Oscillator clock;
    Tuning receiving;
    Tuning sending;

private:
    /// The part of a second, by the air's time, at which its PPS edges come, if any do.
    std::optional<double> pps_phase() const;

    double opened_ = 0; ///< by the air's time
    bool locked_ = false;
    std::string time_source_;
    bool time_was_set_ = false;
    std::optional<std::pair<double, uhd::time_spec_t>> pps_setting_; ///< with the air's time
    double master_clock_;
    bool master_clock_fixed_;
    std::size_t streaming_ = 1;
    std::uint64_t tunings_ = 0;

    std::mutex events_mutex_;
    std::condition_variable posted_;
    std::deque<uhd::async_metadata_t> events_;
};

using Boards = std::vector<std::shared_ptr<Radio>>;

/// One channel of a stream.
struct Port {
    std::shared_ptr<Radio> radio;
    std::size_t channel;
};

/// The channels that a stream asks for. Throws on what a USRP would refuse.
std::vector<Port> open_ports(const Boards& boards, const uhd::stream_args_t& arguments);

uhd::rx_streamer::sptr make_receiver(const Boards& boards, const uhd::stream_args_t& arguments);
uhd::tx_streamer::sptr make_transmitter(const Boards& boards, const uhd::stream_args_t& arguments);

} // namespace gr::coop::virtual_usrp
