// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/ofdm/layout.h"

#include <gnuradio/coop/dsp/fec/bits.h>

#include "air/tiling.h"
#include "air/waveform.h"

#include <bit>

namespace gr::coop::air::ofdm {
namespace {

std::size_t divided_up(std::size_t count, std::size_t each) { return (count + each - 1) / each; }

std::size_t data_symbol_count(const Format& format)
{
    const std::size_t block = block_symbols(format);
    return divided_up(format.data_symbols() / block, subcarriers(format)) * block;
}

} // namespace

std::size_t data_per_pilot(const Format& format)
{
    const std::size_t count = data_symbol_count(format);
    return std::min(count, std::max<std::size_t>(8, 2 * divided_up(count, 64)));
}

std::size_t body_start(const Format& format)
{
    const std::int64_t others = format.radios() - 1;
    return preamble_samples + (others > 0 ? others * sender_spacing + latest_arrival : 0);
}

std::size_t burst_samples(const Format& format)
{
    const std::size_t count = data_symbol_count(format);
    return body_start(format) + (count + divided_up(count, data_per_pilot(format)) + 1) *
                                    (format.fft_size + format.cyclic_prefix);
}

std::size_t Layout::ports() const { return port_count(format_); }

std::size_t Layout::stride() const { return std::bit_ceil(ports()); }

void Layout::set(const Format& format)
{
    if (format == format_) {
        return;
    }
    format.check();
    dsp::require(format.waveform == "ofdm", "this stage takes OFDM bursts");
    format_ = format;
    pilot_symbols_.clear();
    data_symbols_.clear();
    const std::size_t count = data_symbol_count(format);
    for (std::size_t n = 0, run = data_per_pilot(format); n <= count; ++n) {
        if (n % run == 0 || n == count) {
            pilot_symbols_.push_back(static_cast<std::uint32_t>(symbols()));
        }
        if (n < count) {
            data_symbols_.push_back(static_cast<std::uint32_t>(symbols()));
        }
    }

    pilot_values_.resize(columns());
    dsp::map_symbols(dsp::Modulation::qpsk, dsp::pseudo_noise().subspan(9000, 2 * columns()),
                     pilot_values_);
    pilot_values_[columns() / 2] = 0;

    // A column that is not full has its blocks where cut_into_tiles() expects them in time.
    cells_.clear();
    const std::size_t block = block_symbols(format);
    for (std::size_t column = 0; column < columns(); ++column) {
        const std::size_t own = format.waveform->column_start(format, column + 1) - cells_.size();
        for (std::size_t n = 0; n < own; ++n) {
            const std::size_t place = divided_up((n / block + 1) * count, own) - 1;
            cells_.push_back(static_cast<std::uint32_t>(
                data_symbols_[place * block + n % block] * columns() + column));
        }
    }
}

} // namespace gr::coop::air::ofdm
