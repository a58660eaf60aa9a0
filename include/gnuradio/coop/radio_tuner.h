// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

namespace gr::coop {

struct TunerStatus {
    bool locked = false;
    /// The radio's crystal against the sender's, in parts per million. It is the given value until
    /// the lock, and stays that without a carrier.
    double ppm = 0;
    double shift_hz = 0;       ///< by which the signal is moved up
    std::uint64_t clipped = 0; ///< input samples at full scale
    /// The times that the radio has tagged its rate anew, as gr-uhd and gr-soapy do after a loss.
    std::uint64_t overflows = 0;
};

/// Goes between a radio with a poor crystal, or with another sample rate, and a node. It resamples
/// from `input_rate` to `output_rate`, and undoes what a crystal that is `ppm` too fast does to the
/// sample clock and to the `carrier`, in hertz. It passes no tags on.
///
/// With a `synchronizer` it serves a receiver. It then removes DC, and searches 60 ppm either way
/// for the bursts that this burst_synchronizer or scfde_synchronizer listens for. The synchroniser
/// is only a pattern, and need not be in the flowgraph. The first burst ends the search, and is not
/// lost. Without a carrier, the search spans 0.15 cycles a symbol either way, and the clock stays
/// as it is.
///
/// The 60 ppm allow for the uncompensated crystal of a cheap receiver; 0.15 cycles a symbol is
/// about the same at 2.4 GHz and 1 Msymbol/s.
///
/// Before a transmitter, give no synchroniser, and the negative of the crystal's error.
class radio_tuner : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<radio_tuner>;
    static sptr make(double input_rate, double output_rate, double carrier = 0, double ppm = 0,
                     const gr::basic_block_sptr& synchronizer = nullptr);

    virtual TunerStatus status() const = 0;

    /// Corrects for a crystal that is `ppm` too fast, and starts the search again from there.
    virtual void set_ppm(double ppm) = 0;
    /// For a radio that has been retuned to `carrier` hertz. The crystal's error stays as it was
    /// found, and the search starts again from there.
    virtual void set_carrier(double carrier) = 0;
};

} // namespace gr::coop
