// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// An OFDM burst starts the same way whatever its sizes, with two parts of period 128. The first
// has known tones. In the second, each tone is multiplied by a symbol of the header, which is so
// read through any channel that the guards hold.

#include <gnuradio/coop/air/header.h>
#include <gnuradio/coop/air/reception.h>

#include "air/period_screen.h"

namespace gr::coop::air::ofdm {

/// Adds one antenna's part to `out`. The antennas together have this rms amplitude.
void write_preamble(const Header& header, std::size_t antenna, float amplitude,
                    std::span<Complex> out);

struct PreambleReading {
    Header header;
    double start; ///< in samples, at the channel's mean delay
    double cfo;   ///< in cycles per sample
    float snr;    ///< on a tone
    Dispersion dispersion;
};

class PreambleFinder
{
public:
    PreambleFinder();

    std::int64_t window() const { return screen_.window(); }
    std::int64_t lookahead() const { return screen_.lookahead(); }

    /// The first that starts from `scan` up to about `limit`, within one window.
    std::optional<PreambleReading> find(const SampleStore& store, std::int64_t scan,
                                        std::int64_t limit, std::uint16_t network);

private:
    std::optional<PreambleReading> read(const SampleStore& store, std::int64_t start,
                                        double fraction, std::uint16_t network);

    PeriodScreen screen_;
    dsp::ViterbiDecoder decoder_;
    std::vector<Complex> centred_;
};

} // namespace gr::coop::air::ofdm
