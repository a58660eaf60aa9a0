// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/air/reception.h>
#include <gnuradio/coop/schemes/listen.h>

#include <map>

namespace gr::coop {

struct ReceiverStatus {
    std::uint64_t samples = 0;
    std::uint64_t clipped = 0; ///< samples at full scale
    std::uint64_t overflows = 0;
    std::uint64_t bursts = 0;
    double time = 0;         ///< in symbols, up to which it has reported bursts or silence
    double snr_db = 0;       ///< the mean of recent bursts
    double misalignment = 0; ///< the most so far, between a group's senders, in symbols
    double cfo = 0;          ///< of the last strong burst, in cycles per symbol
    bool misalignment_known = false;
    double level_db = 0; ///< the mean power of recent bursts, against full scale
    air::Limit limited_by = air::Limit::noise;
    std::uint64_t time_steps = 0; ///< of the timestamps, by which no samples were lost
    double delay_spread = 0;      ///< rms, in symbols
    double doppler = 0;           ///< the largest shift, in cycles per symbol
    const char* mend = "";        ///< advice against `limited_by`, from air::mend_for()
    double span = 0; ///< in symbols, from the start of the first burst to the end of the last
    std::map<std::string, std::uint64_t>
        skipped{};                  ///< bursts that the waveform lacks, by their kind
    std::uint64_t shed_samples = 0; ///< that it passed over, to keep up
    std::uint64_t shed_bursts = 0;  ///< among those, by the numbers of the bursts around them
};

/// One antenna's samples in; every symbol of each burst out, at the right instants, free of DC and
/// at unit power. The carrier offset is left in, for the next stages.
/// A radio's rx_time and rx_rate tags set the clock of the bursts' times, and show its overflows.
/// They are hints: a wrong one costs at most the burst that it is on.
class burst_synchronizer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_synchronizer>;
    /// It subtracts `earlier` symbols from the bursts' times, so that a block with several inputs
    /// can line a relay's copies up with the source's bursts. With OFDM it gives the samples of
    /// the OFDM symbols. It finds only the bursts that name `relay`, or with 0 those that name
    /// none.
    static sptr make(int samples_per_symbol = 2, air::Listen listen = air::Listen::mimo,
                     double earlier = 0, air::Named<air::Waveform> waveform = {}, int relay = 0);

    virtual ReceiverStatus status() const = 0;

    /// It then finds only the bursts of a framer with this identity, from 0 to 65,535.
    virtual void set_network_id(int id) = 0;

    /// Says that the samples come from a radio, in real time. While they pile up, it marks its
    /// bursts as `hurried`, and if that does not help, it passes over samples. Call it before the
    /// flowgraph starts.
    virtual void keep_up_with(double sample_rate) = 0;
};

} // namespace gr::coop
