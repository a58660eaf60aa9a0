// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/interferers.h"

#include <gnuradio/coop/air/frame.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/random.h>

#include "air/frame_code.h"
#include "air/waveform.h"

namespace gr::coop::air {

dsp::Interferer make_interferer(dsp::Interference kind, std::uint64_t seed)
{
    if (kind < dsp::Interference::single_carrier) {
        return {kind, seed};
    }
    Format format{.antennas = 1, .network = 0xFFFF};
    if (kind == dsp::Interference::ofdm) {
        format.fft_size = 512;
        format.cyclic_prefix = 64;
    }
    format = format.with(format.structure());
    AnyShaper shapers(2);
    AnyCoder coder;
    dsp::Random random(seed, 0, dsp::Purpose::interference);
    std::vector<std::uint8_t> payload(format.payload_bytes());
    std::vector<Bit> bits(format.information_bits());
    std::vector<Bit> coded(format.coded_bits());
    std::vector<Complex> symbols(format.data_symbols());
    std::vector<Complex> samples;
    for (BurstInfo info{.header = {0, format}}; samples.size() < 1 << 18; ++info.header.number) {
        for (std::size_t n = 0, each = format.frame_symbols; n * each < symbols.size(); ++n) {
            std::ranges::generate(payload,
                                  [&] { return static_cast<std::uint8_t>(random.next()); });
            seal_frame(payload, {n, format.network}, bits);
            coder.of(format).encode(bits, coded);
            dsp::map_symbols(format.modulation, coded, std::span(symbols).subspan(n * each, each));
        }
        WaveformShaper& shaper = shapers.of(format);
        const std::size_t length = shaper.samples(info.header);
        samples.resize(samples.size() + random.next() % (8 * length) + length);
        shaper.shape(info, symbols, 0, 0, std::span(samples).last(length));
    }
    dsp::shift_and_scale(0, static_cast<float>(1 / std::sqrt(format.waveform->power())), samples);
    return dsp::Interferer(std::move(samples));
}

} // namespace gr::coop::air
