// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/sample_store.h>
#include <gnuradio/coop/dsp/linear.h>

#include <functional>

namespace gr::coop::air {

/// Detects a preamble and header by autocorrelation. Each of the two repeats with one period, which
/// no multipath changes.
class PeriodScreen
{
public:
    /// It tests a position every `stride` samples. The other sizes count strides.
    PeriodScreen(std::int64_t stride, std::size_t period, std::size_t first_part,
                 std::size_t length);

    /// It tries the places in so many samples at a time, and reads so many from the first.
    std::int64_t window() const { return stride_ * std::int64_t{places}; }
    std::int64_t lookahead() const;

    /// Takes a position and the carrier's phase rotation over a period, and returns whether to
    /// stop.
    using Read = std::function<bool(std::int64_t, std::complex<double>)>;

    /// Calls `read` at each likely start from `scan` up to `limit`, within one window. Returns
    /// whether that stopped it.
    bool search(const SampleStore& store, std::int64_t scan, std::int64_t limit, const Read& read);

private:
    /// The positions that one search tests. This and the next are our own choices.
    static constexpr std::size_t places = 64;
    static constexpr std::size_t neighbours = 16; ///< later positions, which a peak must exceed

    /// Running totals over strides.
    struct Totals {
        std::complex<double> sum;
        std::complex<double> product; ///< with the samples a period later
        double energy = 0;
    };

    std::complex<double> likeness(std::size_t first, std::size_t count) const;

    std::int64_t stride_;
    std::size_t period_;
    std::size_t first_part_;
    std::size_t length_;
    std::vector<dsp::PieceSums> pieces_;
    std::vector<Totals> totals_;
};

} // namespace gr::coop::air
