// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/header.h>
#include <gnuradio/coop/air/pulse.h>
#include <gnuradio/coop/dsp/sync/channel_fit.h>

namespace gr::coop::air {

/// Our own choice: long enough to be detected at an SNR of about 0 dB, where the header fails.
inline constexpr std::size_t preamble_symbols = 64;
/// Of preamble and header together, which the names here call the "prefix".
inline constexpr std::size_t prefix_symbols = preamble_symbols + header_symbols;

/// After the header comes a pilot, then this many data symbols, and so on. It is our own choice,
/// with which preamble, header and pilots take 14.9% of a default burst.
inline constexpr std::size_t data_per_pilot = 12;
inline constexpr std::size_t pilot_spacing = data_per_pilot + 1;

/// The antennas alternate, eight BPSK chips at a time, at twice the power.
dsp::Training preamble();

/// The preamble and the Alamouti-coded header, on each of two antennas.
std::array<std::array<Complex, prefix_symbols>, 2> prefix_of(const Header& header);

/// A third and a fourth antenna send no pilots. They have so many periods of training in the place
/// of the first data. The length is our own choice.
inline std::size_t training_symbols(const Format& format) { return format.antennas > 2 ? 128 : 0; }
/// Against the known symbols', so that the source's power does not depend on its antennas.
inline float data_amplitude(const Format& format)
{
    return std::sqrt(2 / static_cast<float>(format.antennas));
}
/// What antenna 2 or 3 sends then.
Complex training_symbol(std::size_t antenna, std::size_t period);

std::size_t pilot_count(const Format& format);

/// Where everything lies in one burst, and the symbols that a receiver knows once it has the
/// header.
class Layout
{
public:
    Layout() { set(Header{}); }

    /// Cheap when only the number changes.
    void set(const Header& header);

    const Format& format() const { return format_; }
    std::size_t symbols() const { return burst_symbols(format_); }

    /// Preamble, header and pilots, in that order.
    dsp::Training known() const { return {times_, {sent_[0], sent_[1]}}; }

    void gather_known(std::span<const Complex> burst, std::span<Complex> known) const;

    /// Calls visit(pilot's place in known(), first data symbol's place in the data, their count)
    /// for each run of training and data symbols. A run starts just after its pilot.
    template <class Visit>
    void for_each_run(Visit visit) const
    {
        const std::size_t total = training_symbols(format_) + format_.data_symbols();
        for (std::size_t first = 0, k = prefix_symbols; first < total;
             first += data_per_pilot, ++k) {
            visit(k, first, std::min(data_per_pilot, total - first));
        }
    }

private:
    Format format_{.frames = 0};
    std::vector<std::uint32_t> times_;
    std::array<std::vector<Complex>, dsp::pilot_antennas> sent_;
};

} // namespace gr::coop::air
