// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "virtual_usrp/radio.h"

namespace gr::coop::virtual_usrp {

/// Puts the packets of one board on the air. Every method but the first two needs the air's lock.
class Emitter
{
public:
    /// Each channel's samples; none for a channel that is not in the stream.
    using Packet = std::array<std::vector<dsp::Complex>, channels>;

    explicit Emitter(std::shared_ptr<Radio> radio);
    ~Emitter();
    Emitter(const Emitter&) = delete;
    Emitter& operator=(const Emitter&) = delete;

    const Radio& radio() const { return *radio_; }

    /// Takes the flags and the time that come with the next packet.
    void begin(const uhd::tx_metadata_t& metadata);

    /// Whether the buffers can take so many more samples. Unpaced time then waits for them.
    bool has_room(std::size_t count);

    /// It changes the samples.
    void send(Packet& packet, std::size_t count);

    /// The amplifier goes off. With `for_good`, unpaced time waits for this radio no longer.
    void end_burst(bool for_good);

    /// Whether the amplifier is off.
    bool idle() const { return !on_for_; }

    /// Sends nothing, but lets unpaced time run up to the time that begin() took.
    void hold();

private:
    Slot& slot() { return radio_->medium.slot(radio_->medium.radio()); }
    std::optional<double> place();
    double samples_waiting(double now);
    void store(const Packet& packet, std::size_t count);
    void publish(double start, std::int64_t count);

    std::shared_ptr<Radio> radio_;
    std::optional<uhd::time_spec_t> due_; ///< of the next sample, in a timed burst
    std::optional<std::int64_t> on_for_;  ///< samples since the amplifier went on
    double sent_until_ = 0;               ///< by the air's time, before the loop delay
    bool starting_ = true;                ///< the next packet begins a burst
    bool sounded_ = false;                ///< this burst has had more than zeros
    std::uint64_t burst_ = 0;
    std::vector<dsp::Random> distortions_; ///< of each channel
};

} // namespace gr::coop::virtual_usrp
