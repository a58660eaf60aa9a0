// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/distortion_meter.h"
#include "air/interference_fit.h"
#include "blocks/detection/observations.h"
#include "schemes/virtual_mimo/burst_decoder.h"

namespace gr::coop {

/// Decodes a burst with all its receivers. While frames fail, it doubts in turn the senders'
/// phases, their distortion, the receivers' noise and the relays.
///
/// A relay that has heard something else than the destination is left out until it agrees again.
class Attempts
{
public:
    /// False if only such relays have the burst that `observations` have gathered.
    bool admit(Observations& observations) const;

    /// Returns the iterations of all frames. It leaves in use the branches that took part. If it is
    /// `hurried`, it doubts nothing.
    int decode(virtual_mimo::BurstDecoder& decoder, Observations& observations,
               const air::Format& format, int most_passes, std::span<dsp::Bit> bits, bool hurried);

    air::Distortion distortion() const { return meter_.distortion(); }

    /// A bit for each user that sent the last burst.
    unsigned users() const { return users_; }

    /// Whether a frame of the last burst failed by interference, if only at first.
    bool interfered() const { return interfered_; }

private:
    /// While a remedy saves no frame, few bursts that fail get it.
    class Patience
    {
    public:
        bool allows() { return ++futile_ < 4 || futile_ % 16 == 0; }
        void learn(bool helped) { futile_ = helped ? 0 : futile_; }

    private:
        std::uint64_t futile_ = 0;
    };

    /// Decodes the failing frames from these branches, and returns whether that saved one.
    bool try_again(std::span<const air::Branch> branches);
    void allow_for_senders();
    /// Returns whether the noise was other than the receivers reported.
    bool allow_for_interference();
    bool try_with(unsigned receivers);
    void regroup();
    void compare_receivers();
    void judge(unsigned agree, unsigned differ);

    // Of the burst in hand:
    virtual_mimo::BurstDecoder* decoder_ = nullptr;
    Observations* observations_ = nullptr;
    air::Format format_;
    int most_passes_ = 1;
    std::span<dsp::Bit> bits_;
    std::vector<dsp::Bit> earlier_;
    unsigned users_ = 1;
    virtual_mimo::Codewords heard_; ///< those of these users
    virtual_mimo::Codewords failing_;
    int passes_ = 0;
    bool interfered_ = false;

    air::DistortionMeter meter_;
    air::InterferenceFit interference_;
    Patience following_;
    Patience cancelling_;
    Patience regrouping_;
    std::array<int, dsp::max_receive_antennas> strikes_{}; ///< comparisons in a row that it failed
    unsigned strangers_ = 0;                               ///< a bit for each receiver
    unsigned compared_ = 0; ///< likewise, those that have been in a comparison
    std::uint64_t bursts_ = 0;
};

} // namespace gr::coop
