// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/layout.h>
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/dsp/stbc/design.h>

#include "dsp/loops.h"

#include <algorithm>
#include <numeric>

namespace gr::coop::air {
namespace {

// The highest bit goes first, and a 1 is a negative chip. Each antenna's chips sum to zero, and so
// do the products of neighbouring chips: neither DC nor a tone looks like a preamble. Within
// +-0.055 cycles a symbol, no sidelobe is above -9.9 dB.
constexpr std::uint64_t preamble_chips = 0x377C8158B6622E5E;

struct Preamble {
    std::array<std::uint32_t, preamble_symbols> times{};
    std::array<std::array<Complex, preamble_symbols>, 2> sent{};

    Preamble()
    {
        std::iota(times.begin(), times.end(), 0);
        for (std::size_t n = 0; n < preamble_symbols; ++n) {
            const bool negative = (preamble_chips >> (63 - n) & 1) != 0;
            sent[n / 8 % 2][n] = (negative ? -1.0F : 1.0F) * std::numbers::sqrt2_v<float>;
        }
    }
};

} // namespace

dsp::Training preamble()
{
    static const Preamble table;
    return {table.times, {table.sent[0], table.sent[1]}};
}

std::array<std::array<Complex, prefix_symbols>, 2> prefix_of(const Header& header)
{
    static const auto alamouti = dsp::OrthogonalDesign::complex(2);
    std::array<Complex, header_symbols> symbols;
    encode_header(header, symbols);
    std::array<std::array<Complex, prefix_symbols>, 2> prefix;
    for (std::size_t a = 0; a < prefix.size(); ++a) {
        dsp::copy(preamble().symbols[a], prefix[a].begin());
        alamouti.encode(symbols, a, std::span(prefix[a]).last(header_symbols));
    }
    return prefix;
}

Complex training_symbol(std::size_t antenna, std::size_t period)
{
    const auto bits = dsp::pseudo_noise().subspan(512 + 2 * period, 2);
    const Complex symbol = dsp::constellation(dsp::Modulation::qpsk)[2 * bits[0] + bits[1]];
    return antenna == 3 && period % 2 == 1 ? -symbol : symbol;
}

std::size_t pilot_count(const Format& format)
{
    return (training_symbols(format) + format.data_symbols() + data_per_pilot - 1) / data_per_pilot;
}

void Layout::set(const Header& header)
{
    if (header.format != format_) {
        header.format.check();
        dsp::require(header.format.role == Role::antennas &&
                         header.format.waveform == "single-carrier",
                     "this block takes the single-carrier bursts of a MIMO source");
        format_ = header.format;
        times_.resize(prefix_symbols);
        std::iota(times_.begin(), times_.end(), 0);
        sent_.fill(std::vector<Complex>(prefix_symbols));
        // Of each two pilots, the second antenna repeats one and negates the other. Which one is
        // pseudo-random, or else a frequency offset could make one antenna look like the other.
        const auto noise = dsp::pseudo_noise();
        const auto qpsk = dsp::constellation(dsp::Modulation::qpsk);
        for (std::size_t k = 0; k < pilot_count(format_); ++k) {
            const auto bits = noise.subspan(1024 + 5 * (k / 2), 5);
            const Complex pilot = qpsk[2 * bits[2 * (k % 2)] + bits[2 * (k % 2) + 1]];
            times_.push_back(static_cast<std::uint32_t>(prefix_symbols + k * pilot_spacing));
            sent_[0].push_back(pilot);
            sent_[1].push_back(bits[4] == k % 2 ? pilot : -pilot);
        }
    }
    const auto prefix = prefix_of(header);
    for (std::size_t a = 0; a < sent_.size(); ++a) {
        dsp::copy(prefix[a], sent_[a].begin());
    }
}

void Layout::gather_known(std::span<const Complex> burst, std::span<Complex> known) const
{
    dsp::require_size("the burst", burst.size(), symbols());
    dsp::require_size("the known symbols", known.size(), times_.size());
    std::transform(times_.begin(), times_.end(), known.begin(),
                   [burst](std::uint32_t time) { return burst[time]; });
}

} // namespace gr::coop::air
