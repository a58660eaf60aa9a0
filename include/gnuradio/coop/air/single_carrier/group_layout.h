// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/single_carrier/layout.h>
#include <gnuradio/coop/dsp/stbc/design.h>
#include <gnuradio/coop/dsp/sync/offset_fit.h>

namespace gr::coop::air {

/// Whether a group has a block code, which for more than two senders needs BPSK.
inline bool has_design(const Format& format)
{
    return format.senders <= 2 || format.modulation == dsp::Modulation::bpsk;
}

/// The block code of a group's burst: a real design for BPSK, and otherwise a complex one.
dsp::OrthogonalDesign design_of(const Format& format);

/// From one burst of single-antenna senders to the next, in symbols. The gap of 8 symbols is our
/// own choice, since radios need a moment between bursts.
inline std::size_t slot_symbols(const Format& format)
{
    return burst_symbols(format) + 2 * padding_symbols + 8;
}

/// The same for any sender that leaves no pauses. Only single antennas need the gap.
inline std::size_t burst_period(const Format& format)
{
    return slot_symbols(format) - (format.role == Role::antennas && format.users == 1 ? 8 : 0);
}

/// Where everything lies in a burst of senders that each have their own oscillator.
///
/// One sender after another sends a preamble and a header alone, which the names here call its
/// "prefix", so that a receiver that hears any one of them finds the burst. Then all send pilots
/// and data together.
class GroupLayout
{
public:
    /// Cheap when only the number changes.
    void set(const Header& header);

    const Format& format() const { return format_; }
    std::size_t senders() const { return format_.senders; }
    std::size_t prefixes() const { return senders() * prefix_symbols; } ///< their symbols together
    std::size_t symbols() const { return burst_symbols(format_); }

    /// The times of the preambles' and headers' symbols and then of the pilots, and what a sender
    /// sends at them.
    std::span<const std::uint32_t> known_times() const { return known_times_; }
    std::span<const Complex> sent(std::size_t sender) const { return sent_.at(sender); }

    /// With what was received at those times, from the `first` on.
    dsp::KnownSymbols known(std::span<const Complex> received, std::size_t first = 0) const;

    std::span<const std::uint32_t> data_times() const { return data_times_; }

private:
    Format format_{.frames = 0};
    std::vector<std::uint32_t> known_times_;
    std::vector<std::uint32_t> data_times_;
    std::array<std::vector<Complex>, dsp::max_senders> sent_;
};

/// out[k] = burst[times[k]]
void pick(std::span<const Complex> burst, std::span<const std::uint32_t> times,
          std::vector<Complex>& out);

} // namespace gr::coop::air
