// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/layout.h>
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/dsp/stbc/alamouti.h>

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

std::size_t checked_samples_per_symbol(int samples_per_symbol)
{
    dsp::require_range("samples_per_symbol", samples_per_symbol, 2, 8);
    return samples_per_symbol;
}

dsp::Training preamble()
{
    static const Preamble table;
    return {table.times, {table.sent[0], table.sent[1]}};
}

std::size_t pilot_count(const Format& format)
{
    return (format.data_symbols() + data_per_pilot - 1) / data_per_pilot;
}

std::size_t burst_symbols(const Format& format)
{
    return prefix_symbols + pilot_count(format) + format.data_symbols();
}

void Layout::set(const Header& header)
{
    if (header.format != format_) {
        header.format.check();
        format_ = header.format;
        times_.resize(prefix_symbols);
        std::iota(times_.begin(), times_.end(), 0);
        for (std::size_t a = 0; a < sent_.size(); ++a) {
            sent_[a].assign(preamble().symbols[a].begin(), preamble().symbols[a].end());
            sent_[a].resize(prefix_symbols);
        }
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
    dsp::alamouti_encode(encode_header(header),
                         std::span(sent_[0]).subspan(preamble_symbols, header_symbols),
                         std::span(sent_[1]).subspan(preamble_symbols, header_symbols));
}

void Layout::gather_known(std::span<const Complex> burst, std::span<Complex> known) const
{
    dsp::require_size("the burst", burst.size(), symbols());
    dsp::require_size("the known symbols", known.size(), times_.size());
    std::transform(times_.begin(), times_.end(), known.begin(),
                   [burst](std::uint32_t time) { return burst[time]; });
}

} // namespace gr::coop::air
