// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/format.h>
#include <gnuradio/coop/dsp/quantize/quantizer.h>

namespace gr::coop::air {

using dsp::Bit;
using dsp::Complex;

/// Burst numbers wrap here, since the header gives them 24 bits.
inline constexpr std::uint32_t burst_numbers = 1 << 24;

/// How many bursts `later` comes after `earlier`; negative if it comes before.
inline std::int32_t bursts_between(std::uint32_t earlier, std::uint32_t later)
{
    return static_cast<std::int32_t>((later - earlier) << 8) / 256;
}

struct Header {
    std::uint32_t number = 0;
    Format format;
    int sender = 0; ///< its place in a group, or among the users
    /// Nothing follows the header. A follower's beacon is a probe, sent to have its time measured.
    bool beacon = false;
    /// If not, the burst came without a number, and `number` is only this node's count.
    bool numbered = true;
    /// It came in a header of version 1 or 2, whose symbols a receiver must make again.
    bool old_version = false;

    bool operator==(const Header&) const = default;
};

/// The pilots' lag correlation J = sum of y[k + L] conj(y[k]) at two lags L, as in McKeown's
/// estimator. It is divided by the noise variance, so that receivers can add theirs.
struct PilotCorrelations {
    Complex short_lag; ///< for a wide unambiguous range of carrier offsets
    Complex long_lag;  ///< for precision
};

/// The offset that the correlations show, taken from the aliases nearest to `expected`.
double cfo_from(const PilotCorrelations& correlations, const Format& format, double expected);

/// When one sender's part of a burst came, in symbols after its place in the burst.
struct Arrival {
    float late = 0;
    float variance = 0; ///< of `late`; 0 if the sender was not heard
    bool probe = false; ///< the sender sent a beacon, and no data

    bool heard() const { return variance > 0; }
};

using Arrivals = std::array<Arrival, dsp::max_senders>;

/// What a node knows about a burst. Each stage adds to it, and it travels in the stream tag.
///
/// What one scheme alone needs travels beside it, as the tag's notes.
struct BurstInfo {
    /// There was no burst up to `time`. Nothing else is then meaningful, but for the `arrivals`
    /// of beacons and their number.
    bool absent = false;
    /// Of an absent burst: its time is by the clock of the join that it goes to, and so is final.
    bool settled = false;

    /// When the burst began, in symbols, by the node's own clock.
    double time = 0;
    /// Of a burst to send: the length of its symbols by the node's clock, minus 1.
    double skew = 0;
    /// Of a shaped burst that has a time: where its samples begin, by the same clock.
    double first_sample = 0;
    Header header;
    /// The header was too weak to read, and is the one that the bursts before led us to expect.
    bool predicted = false;
    double cfo = 0; ///< in cycles per symbol
    /// With `tiles`, these two are those of a tile in the middle of the burst.
    dsp::ChannelRow channel{};
    float noise_variance = 0;

    /// Of single-antenna senders, instead of `channel`.
    std::array<dsp::Path, dsp::max_senders> paths{};
    /// How far apart the senders' symbols arrive, in symbols; 0 if two were not heard well.
    double misalignment = 0;
    /// Of senders that transmit together. The leader's, or the source's, is the first.
    Arrivals arrivals{};
    /// Of a burst to send: no more is coming soon, so nothing may wait for the next.
    bool flush = false;
    /// `time` never runs backwards. The radio's own clock is so many symbols behind it, after its
    /// timestamps have stepped back, or ahead of it after a step of more than ten seconds.
    double rewound = 0;
    /// The channel over the data symbols, in their order, as runs of constant gain (see dsp::Tile).
    /// If this is empty, they are one tile with `channel` and `noise_variance`.
    std::vector<dsp::Tile> tiles;
    /// A receiver scales each burst's gains and noise to a total power of 1. This is the power that
    /// they had before, against full scale, so a true gain is a tag's gain times its square root.
    float level = 0;
    /// What pilots show of phases that the estimator has not followed, as sum_pilots() gives it.
    std::vector<Complex> pilots;
    /// The node is behind its radio. Of an absent burst: it has passed over the air up to `time`.
    bool hurried = false;

    dsp::SignalModel model() const
    {
        return {header.format.modulation, channel, noise_variance, header.format.antennas};
    }
};

} // namespace gr::coop::air
