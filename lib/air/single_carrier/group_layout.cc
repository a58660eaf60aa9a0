// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/group_layout.h>
#include <gnuradio/coop/dsp/fec/bits.h>

#include <algorithm>
#include <numeric>

namespace gr::coop::air {

dsp::OrthogonalDesign design_of(const Format& format)
{
    dsp::require(has_design(format), "a block code for more than two senders needs BPSK");
    return format.modulation == dsp::Modulation::bpsk
               ? dsp::OrthogonalDesign::real(format.senders)
               : dsp::OrthogonalDesign::complex(format.senders);
}

void GroupLayout::set(const Header& header)
{
    if (header.format != format_) {
        header.format.check();
        dsp::require(header.format.role != Role::antennas &&
                         header.format.waveform == "single-carrier",
                     "this block takes the single-carrier bursts of single-antenna senders");
        format_ = header.format;
        known_times_.resize(prefixes());
        std::iota(known_times_.begin(), known_times_.end(), 0);
        data_times_.clear();
        for (auto time = static_cast<std::uint32_t>(prefixes()); time < symbols(); ++time) {
            ((time - prefixes()) % pilot_spacing == 0 ? known_times_ : data_times_).push_back(time);
        }
        const std::size_t pilots = pilot_count(format_);
        for (std::size_t s = 0; s < senders(); ++s) {
            sent_[s].assign(known_times_.size(), {});
            std::vector<Bit> bits(2 * pilots);
            dsp::scramble(bits, 1024 + 3989 * s);
            dsp::map_symbols(dsp::Modulation::qpsk, bits, std::span(sent_[s]).last(pilots));
        }
    }
    // A prefix is the sum of what two antennas would send, at the power of the whole group.
    const float scale = std::sqrt(static_cast<float>(senders()) / 2);
    for (std::size_t s = 0; s < senders(); ++s) {
        Header own = header;
        own.sender = static_cast<int>(s);
        const auto antennas = prefix_of(own);
        for (std::size_t n = 0; n < prefix_symbols; ++n) {
            sent_[s][s * prefix_symbols + n] = scale * (antennas[0][n] + antennas[1][n]);
        }
    }
}

dsp::KnownSymbols GroupLayout::known(std::span<const Complex> received, std::size_t first) const
{
    dsp::KnownSymbols known{received, known_times().subspan(first, received.size())};
    for (std::size_t s = 0; s < senders(); ++s) {
        known.sent[s] = sent(s).subspan(first, received.size());
    }
    return known;
}

void pick(std::span<const Complex> burst, std::span<const std::uint32_t> times,
          std::vector<Complex>& out)
{
    dsp::require(times.empty() || times.back() < burst.size(),
                 "the burst is shorter than its header says");
    out.resize(times.size());
    std::ranges::transform(times, out.begin(), [burst](std::uint32_t time) { return burst[time]; });
}

} // namespace gr::coop::air
