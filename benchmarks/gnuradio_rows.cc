// SPDX-License-Identifier: GPL-3.0-or-later
// Against gr-fec and VOLK.

#include "measure.h"

#include <gnuradio/coop/dsp/fec/convolutional.h>
#include <gnuradio/fec/cc_decoder.h>
#include <volk/volk.h>
#include <volk/volk_alloc.hh>

#include <cmath>

namespace gr::coop::bench {

void viterbi_row()
{
    constexpr std::size_t bits = 778;
    constexpr std::size_t frames = 200;
    constexpr std::size_t coded_bits = dsp::convolutional::coded_size(bits);
    std::vector<dsp::Bit> sent(frames * bits);
    dsp::Random random(0, 0, dsp::Purpose::payload);
    random.bits(sent);

    // BPSK at an Eb/N0 of 2 dB. gr-fec takes bytes, with 255 for a sure one.
    std::vector<dsp::Bit> coded(coded_bits);
    std::vector<dsp::Complex> noise(coded_bits);
    std::vector<float> llrs;
    std::vector<std::uint8_t> soft_bytes;
    for (std::size_t f = 0; f < frames; ++f) {
        dsp::convolutional::encode(std::span(sent).subspan(f * bits, bits), coded);
        random.gaussian(noise, static_cast<float>(2 / dsp::from_db(2)));
        for (std::size_t n = 0; n < coded_bits; ++n) {
            llrs.push_back((coded[n] != 0 ? -1.0F : 1.0F) + noise[n].real());
            soft_bytes.push_back(
                static_cast<std::uint8_t>(std::clamp(128 - 48 * llrs.back(), 0.0F, 255.0F)));
        }
    }

    std::vector<dsp::Bit> decoded(sent.size() + 8);
    const auto side = [&](auto decode_frame) {
        const double speed = rate(frames * bits, [&] {
            for (std::size_t f = 0; f < frames; ++f) {
                decode_frame(f);
            }
        });
        double errors = 0;
        for (std::size_t n = 0; n < sent.size(); ++n) {
            errors += sent[n] != decoded[n] ? 1 : 0;
        }
        return Side{speed, errors / static_cast<double>(sent.size())};
    };
    dsp::ViterbiDecoder ours;
    const auto peer =
        fec::code::cc_decoder::make(bits, 7, 2, {109, 79}, 0, -1, CC_TERMINATED, false);
    report("viterbi", side([&](std::size_t f) {
               ours.decode(std::span(llrs).subspan(f * coded_bits, coded_bits),
                           std::span(decoded).subspan(f * bits, bits));
           }),
           side([&](std::size_t f) {
               peer->generic_work(&soft_bytes[f * coded_bits], &decoded[f * bits]);
           }));
}

void search_rows()
{
    const dsp::SignalModel model = model_of(dsp::Modulation::qam16, 0);
    const auto samples = hear(model, 1568);
    const auto count = static_cast<double>(samples.size());
    std::vector<dsp::Index> indices(samples.size());

    for (const auto& [name, row] : {std::pair{"voronoi", "search-full"}, {"tsvq", "search-tsvq"}}) {
        const auto quantizer = dsp::quantizers().at(name)({.bits = 7});
        quantizer->design(model);
        const double our_rate = rate(count, [&] { quantizer->encode(samples, indices); });
        const Side ours{our_rate, quantizer->distortion(samples, indices)};

        volk::vector<lv_32fc_t> codebook(quantizer->codebook().begin(),
                                         quantizer->codebook().end());
        volk::vector<float> distances(codebook.size());
        volk::vector<lv_32fc_t> sample(1);
        volk::vector<std::uint16_t> nearest(1);
        const double peer_rate = rate(count, [&] {
            for (std::size_t n = 0; n < samples.size(); ++n) {
                sample[0] = samples[n];
                volk_32fc_x2_square_dist_32f(distances.data(), sample.data(), codebook.data(),
                                             codebook.size());
                volk_32f_index_min_16u(nearest.data(), distances.data(), codebook.size());
                indices[n] = nearest[0];
            }
        });
        report(row, ours, {peer_rate, quantizer->distortion(samples, indices)});
    }
}

} // namespace gr::coop::bench
