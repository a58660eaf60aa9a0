// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/fft.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "air/ofdm/layout.h"
#include "air/ofdm/parts.h"
#include "air/ofdm/preamble.h"
#include "air/tiling.h"
#include "dsp/loops.h"

namespace gr::coop::air::ofdm {
namespace {

constexpr std::size_t padding = padding_symbols * samples_per_symbol;

class Shaper : public WaveformShaper
{
public:
    std::size_t samples(const Header& header) const override
    {
        return 2 * padding + (header.beacon ? header.sender * sender_spacing + preamble_samples
                                            : burst_samples(header.format));
    }

    std::size_t flushed_samples(const Header& header) const override
    {
        return std::max<std::size_t>(
                   samples(header) + header.format.fft_size + samples(header) / 2000, 4096) +
               Cleaner::delay;
    }

    void shape(const BurstInfo& info, std::span<const Complex> data, std::size_t antenna,
               double correction, std::span<Complex> out) override
    {
        const Header& header = info.header;
        const Format& format = header.format;
        if (format != layout_.format()) {
            layout_.set(format);
            order_ = format.waveform->frame_order(format);
        }
        const std::size_t antennas = format.sending_antennas() / format.users;
        dsp::require(antenna < antennas, "the burst has fewer antennas than the shaper");
        dsp::require_size("the burst's symbols", data.size(),
                          header.beacon ? 0 : antennas * format.data_symbols());
        dsp::require_size("the burst's samples", out.size(), samples(header));
        dsp::require_range("the burst's skew", info.skew, -2e-4, 2e-4);
        dsp::require_range("the carrier's correction", correction, -1, 1);

        dsp::set_zeros(out);
        write_preamble(header, antenna, static_cast<float>(std::sqrt(transmit_power)),
                       out.subspan(padding + header.sender * sender_spacing));
        if (!header.beacon) {
            fill_cells(data, antenna, antenna + header.sender);
            write_symbols(info.skew, out.subspan(padding + body_start(format)));
        }
        if (correction != 0) {
            dsp::rotate(out, 0, dsp::to_angle(-correction / samples_per_symbol), out);
        }
    }

private:
    void fill_cells(std::span<const Complex> data, std::size_t antenna, std::size_t port)
    {
        const std::size_t columns = layout_.columns();
        const std::size_t antennas = layout_.format().sending_antennas() / layout_.format().users;
        const auto amplitude = static_cast<float>(
            std::sqrt(transmit_power / static_cast<double>(layout_.ports() * (columns - 1))));
        const float boost = std::sqrt(static_cast<float>(layout_.stride()));
        dsp::assign_zeros(cells_, layout_.symbols() * columns);
        for (const std::size_t symbol : layout_.pilot_symbols()) {
            for (std::size_t column = port; column < columns; column += layout_.stride()) {
                cells_[symbol * columns + column] =
                    boost * amplitude * layout_.pilot_values()[column];
            }
        }
        for (std::size_t n = 0; const std::size_t cell : layout_.cells()) {
            cells_[cell] = amplitude * data[antennas * order_[n++] + antenna];
        }
    }

    /// A follower keeps to its leader's clock by delaying each symbol a little more than the last.
    void write_symbols(double skew, std::span<Complex> out)
    {
        const std::size_t size = layout_.size();
        const std::size_t half = layout_.columns() / 2;
        const std::size_t prefix = layout_.period() - size;
        dsp::assign_zeros(bins_, size);
        for (std::size_t symbol = 0; symbol < layout_.symbols(); ++symbol) {
            const auto row =
                std::span(cells_).subspan(symbol * layout_.columns(), layout_.columns());
            const std::size_t first = symbol * layout_.period();
            if (skew != 0) {
                const double slope = skew * static_cast<double>(first) / static_cast<double>(size);
                dsp::rotate(row, dsp::to_angle(slope * static_cast<double>(half)),
                            dsp::to_angle(-slope), row);
            }
            dsp::copy(row.subspan(half), bins_.begin());
            dsp::copy(row.first(half), std::span(bins_).last(half).begin());
            const auto samples = dsp::Fft::at_least(size).inverse(bins_);
            dsp::copy(samples.last(prefix), &out[first]);
            dsp::copy(samples, &out[first + prefix]);
        }
    }

    Layout layout_;
    std::vector<std::uint32_t> order_;
    std::vector<Complex> cells_;
    std::vector<Complex> bins_;
};

} // namespace

void check_samples_per_symbol(int given)
{
    dsp::require(given == samples_per_symbol,
                 "OFDM fills the sample rate by itself: leave samples_per_symbol at 2");
}

std::unique_ptr<WaveformShaper> make_shaper(int samples_per_symbol)
{
    check_samples_per_symbol(samples_per_symbol);
    return std::make_unique<Shaper>();
}

} // namespace gr::coop::air::ofdm
