// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/inspect.h"

#include "air/waveform.h"

namespace gr::coop::air {

Inspection inspect(const Header& header, std::span<const Branch> branches, std::size_t receivers,
                   TiledDetector& detector)
{
    constexpr float nan = std::numeric_limits<float>::quiet_NaN();
    const Format& format = header.format;
    const std::size_t periods = format.data_symbols();
    const std::size_t antennas = format.sending_antennas();
    Inspection seen{header.number, format, receivers};
    seen.samples.assign(periods * receivers, {nan, nan});
    seen.channel.assign(periods * receivers * antennas, {nan, nan});
    seen.noise_variance.assign(periods * receivers, nan);
    const auto order = format.waveform->frame_order(format);
    for (const Branch& branch : branches) {
        for (std::size_t n = 0; const dsp::Tile& tile : branch.tiles) {
            for (const std::size_t end = n + tile.symbols; n < end; ++n) {
                const std::size_t place =
                    (order.empty() ? n : order[n]) * receivers + branch.receiver;
                seen.samples[place] = branch.samples[n];
                seen.noise_variance[place] = tile.noise_variance;
                std::copy_n(tile.channel.begin(), antennas, &seen.channel[place * antennas]);
            }
        }
    }
    seen.llrs.resize(format.codewords() * format.coded_bits());
    detector.detect(seen.llrs);
    std::vector<Bit> bits(seen.llrs.size());
    std::ranges::transform(seen.llrs, bits.begin(), [](float llr) { return llr < 0 ? 1 : 0; });
    seen.symbols.resize(periods * format.streams());
    dsp::map_symbols(format.modulation, bits, seen.symbols);
    return seen;
}

} // namespace gr::coop::air
