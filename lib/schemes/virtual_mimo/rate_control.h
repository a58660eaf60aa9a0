// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Rate control. The destination predicts how each format would fare, from the capacity of each
// burst's channel, and the source takes the format that promises the most.

#include <gnuradio/coop/air/burst.h>
#include <gnuradio/coop/conference/wire.h>

#include <deque>

namespace gr::coop::virtual_mimo {

using Chances = std::array<std::uint8_t, conference::rate_modes>;

/// The modes that the source uses before any report, and to find out whether a relay helps. They
/// are our own choices: QPSK in Alamouti's code, which needs no relay, and the most robust mode
/// with two streams, BPSK. Both have the rate 1/2.
inline constexpr std::size_t first_mode = 12;
inline constexpr std::size_t probing_mode = 17;

/// The format of a mode, with the waveform and the code of `base`. Frames have the same payload in
/// every mode, so one can be sent again in another, and bursts have about the same length.
air::Format format_of(std::size_t number, const air::Format& base);

/// The mode with the most expected goodput. With `sure`, failures weigh more, as for a source that
/// has little to send.
std::size_t best_mode(const Chances& chances, std::size_t in_use, bool two_streams, bool sure);

/// In bits for each symbol period, as means over a burst.
struct Capacities {
    double alone = 0; ///< of one stream in Alamouti's code, at the destination
    double joint = 0; ///< of two streams, with the relays' samples; 0 if no relay took part
};

/// `own` is null if the destination missed the burst.
Capacities capacities_of(const air::BurstInfo* own, std::span<const air::BurstInfo* const> relays);

/// The destination's part.
class RateAdvisor
{
public:
    /// Takes a burst, and the share of its frames that passed.
    void add(const air::Format& format, const Capacities& capacities, double passed);

    Chances chances() const;

private:
    /// Over the last few bursts, and over the last few hundred.
    struct Means {
        /// The value stands for so many bursts.
        void add(double value, int bursts);

        double recent = 0;
        double usual = 0;
        double count = 0;
    };

    static double chance(double needs, double capacity);
    void learn_persistence(double capacity, std::size_t delay);

    std::array<double, conference::rate_modes> biases_{}; ///< of the logarithms of what they need
    std::array<Means, conference::rate_modes> chances_;
    Means capacity_;
    std::deque<double> departures_;
    double covariance_ = 0;
    double variance_ = 0;
    int since_relayed_ = 0; ///< bursts
    Means relayed_;         ///< the share of the bursts of two streams in which a relay took part
    int misses_ = 0;
};

} // namespace gr::coop::virtual_mimo
