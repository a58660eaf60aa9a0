// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/shaper.h>

namespace gr::coop::air {

dsp::PolyphaseFilter transmit_filter()
{
    return {[](double time) { return dsp::root_raised_cosine(time, roll_off); }, pulse_reach};
}

BurstShaper::BurstShaper(int samples_per_symbol)
    : samples_per_symbol_(checked_samples_per_symbol(samples_per_symbol)), pulse_(transmit_filter())
{
}

std::size_t BurstShaper::samples(const Format& format) const
{
    return (burst_symbols(format) + 2 * padding_symbols) * samples_per_symbol_;
}

void BurstShaper::shape(const Header& header, std::span<const Complex> data, std::size_t antenna,
                        std::span<Complex> out)
{
    layout_.set(header);
    dsp::require_size("the burst's symbols", data.size(),
                      dsp::transmit_antennas * header.format.data_symbols());
    dsp::require_size("the burst's samples", out.size(), samples(header.format));

    constexpr std::size_t lead = padding_symbols + pulse_reach;
    symbols_.assign(layout_.symbols() + 2 * lead + 1, {});
    const dsp::Training known = layout_.known();
    for (std::size_t k = 0; k < known.size(); ++k) {
        symbols_[lead + known.times[k]] = known.symbols.at(antenna)[k];
    }
    layout_.for_each_run([&](std::size_t pilot, std::size_t first, std::size_t count) {
        for (std::size_t n = 0; n < count; ++n) {
            symbols_[lead + known.times[pilot] + 1 + n] =
                data[dsp::transmit_antennas * (first + n) + antenna];
        }
    });
    pulse_.sample(symbols_, pulse_reach * dsp::one_sample,
                  dsp::one_sample / static_cast<dsp::Position>(samples_per_symbol_), out);
}

} // namespace gr::coop::air
