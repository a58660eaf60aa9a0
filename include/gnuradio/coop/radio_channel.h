// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/dsp/channel/radio_channel.h>

namespace gr::coop {

/// The air between radios: an input for each transmit antenna and an output for each receiver.
/// Fading is drawn anew at each burst tag on the first input. No tag reaches an output.
class radio_channel : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<radio_channel>;
    static sptr make(const dsp::RadioChannelOptions& options);

    virtual void set_snr_db(double snr_db) = 0;

    /// Weakens everything that one receiver hears; -200 dB blocks its paths.
    virtual void set_path_gain_db(int receiver, double gain_db) = 0;
};

} // namespace gr::coop
