// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/coop/dsp/types.h>

namespace gr::coop {

/// What a receiver measured of one burst. Gains and powers have their true level, against the
/// radio's full scale.
struct HeardBurst {
    double time = 0; ///< of its start, in symbols
    std::uint32_t number = 0;
    std::uint32_t ports = 0; ///< the source's antennas, or the group's senders
    float cfo = 0;           ///< the carrier frequency offset, in cycles per symbol
    float signal = 0;
    float noise = 0;
    /// From each port. With OFDM it is that of one subcarrier.
    std::array<dsp::Complex, dsp::max_senders> channel{};
};

/// A frequency response has this many tones. They lie either side of the carrier, which has none.
/// For our OFDM they are 1/128 of the sample rate apart, and span its band. For Wi-Fi they are its
/// own.
inline constexpr std::size_t response_tones = 98;

/// An OFDM burst's gains across the band, at their true level.
struct BurstResponse {
    std::uint32_t number = 0;
    std::array<std::array<dsp::Complex, response_tones>, dsp::max_antennas> gains{};
};

/// Bursts in, from a synchroniser or an estimator. It keeps a record of each until that is taken.
/// The limits on the numbers of records only bound the memory when nobody takes them: 65,536 bursts
/// are about two minutes of the default link at 1 Msymbol/s.
class burst_probe : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_probe>;
    static sptr make();

    virtual std::vector<HeardBurst> take_bursts() = 0;

    /// Of the bursts numbered up to 1,023, and then of every 32nd. It keeps at most 1,024.
    virtual std::vector<BurstResponse> take_responses() = 0;

    /// Up to 1,024 items from across the last burst, for a display.
    virtual std::vector<dsp::Complex> items() const = 0;
};

} // namespace gr::coop
