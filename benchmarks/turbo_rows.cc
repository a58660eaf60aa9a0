// SPDX-License-Identifier: GPL-3.0-or-later
// Six full iterations on LTE's largest block, against IT++.

#include "measure.h"

#include <gnuradio/coop/dsp/fec/turbo.h>

#include <itpp/itcomm.h>

namespace gr::coop::bench {
namespace {

constexpr int bits = 6144;
constexpr int iterations = 6;
constexpr int frames = 64;

/// BPSK at an Eb/N0 of 0.5 dB, where some bits stay wrong.
std::vector<float> receive(std::span<const dsp::Bit> coded, std::uint64_t frame)
{
    const auto variance = static_cast<float>(3 / dsp::from_db(0.5));
    std::vector<dsp::Complex> noise(coded.size());
    dsp::Random(0, frame, dsp::Purpose::noise).gaussian(noise, variance);
    std::vector<float> llrs(coded.size());
    for (std::size_t n = 0; n < llrs.size(); ++n) {
        llrs[n] = 4 * ((coded[n] == 0 ? 1.0F : -1.0F) + noise[n].real()) / variance;
    }
    return llrs;
}

} // namespace

void turbo_rows()
{
    const dsp::TurboCode code(bits);
    std::vector<std::vector<dsp::Bit>> sent(frames, std::vector<dsp::Bit>(bits));
    std::vector<std::vector<float>> llrs;
    std::vector<dsp::Bit> coded(code.coded_bits());
    for (int frame = 0; frame < frames; ++frame) {
        dsp::Random(0, frame, dsp::Purpose::payload).bits(sent[frame]);
        code.encode(sent[frame], coded);
        llrs.push_back(receive(coded, frame));
    }
    std::vector<dsp::Bit> decided(bits);
    const auto error_rate = [&](auto decode) {
        double errors = 0;
        for (int frame = 0; frame < frames; ++frame) {
            decode(frame);
            for (int n = 0; n < bits; ++n) {
                errors += decided[n] != sent[frame][n] ? 1 : 0;
            }
        }
        return errors / (bits * frames);
    };

    itpp::Turbo_Codec codec;
    const itpp::ivec generators("11 13"); // 13 and 15 in octal
    codec.set_parameters(generators, generators, 4, itpp::lte_turbo_interleaver_sequence(bits),
                         iterations, "LOGMAX", 0.75, false);
    codec.set_scaling_factor(1);
    itpp::vec soft(static_cast<int>(coded.size()));
    itpp::bvec hard;
    const auto theirs = [&](int frame) {
        std::copy(llrs[frame].begin(), llrs[frame].end(), soft._data());
        codec.decode(soft, hard);
        std::transform(hard._data(), hard._data() + bits, decided.begin(),
                       [](const itpp::bin& bit) { return bit.value(); });
    };
    const Side peer{rate(bits, [&] { theirs(0); }), error_rate(theirs)};

    dsp::TurboDecoder decoder(code);
    const auto ours = [&](int frame) {
        decoder.load(llrs[frame]);
        decoder.decode(iterations, decided);
    };
    const double loss = error_rate(ours);
    report("turbo", {rate(bits, [&] { ours(0); }), loss}, peer);
    const auto all = [&] {
        for (int frame = 0; frame < frames; ++frame) {
            ours(frame);
        }
    };
    report("turbo-batch", {rate(bits * frames, all), loss}, peer);
}

} // namespace gr::coop::bench
