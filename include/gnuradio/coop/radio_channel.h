// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/dsp/channel/radio_channel.h>

namespace gr::coop {

/// The air between radios: an input for each transmit antenna and an output for each receiver.
/// Fading is drawn anew at each burst tag on a transmitter's first input. No tag reaches an output.
class radio_channel : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<radio_channel>;
    static sptr make(const dsp::RadioChannelOptions& options);

    virtual void set_snr_db(double snr_db) = 0;

    /// Each sending antenna's error vector magnitude; -200 dB, the least, is none.
    virtual void set_evm_db(double evm_db) = 0;

    /// The mean gain from one transmitter, or with -1 from all; -200 dB, the least, blocks a path.
    virtual void set_path_gain_db(int receiver, double gain_db, int transmitter = -1) = 0;

    /// A further carrier offset on one path, in cycles per symbol.
    virtual void set_path_offset(int receiver, double offset, int transmitter) = 0;
    /// A further delay on one path, in samples.
    virtual void set_path_delay(int receiver, int delay, int transmitter) = 0;

    /// Another transmitter that one receiver hears, or with -1 each. While it sends, it is
    /// `power_db` above the mean signal at a gain of 1.
    virtual void set_interferer(dsp::Interference kind, double power_db, int receiver = -1) = 0;

    /// One receiver, or with -1 each, then loses up to 5,000 samples without a word, on average so
    /// many seconds apart. With 0 it loses none.
    virtual void set_drop_every(double seconds, int receiver = -1) = 0;

    /// The largest Doppler shift. The paths' gains jump once when it changes.
    virtual void set_doppler_hz(double doppler_hz) = 0;
    /// The rms delay spread of a tapped delay line (TDL) profile. Other profiles ignore it.
    virtual void set_delay_spread_ns(double delay_spread_ns) = 0;
};

} // namespace gr::coop
