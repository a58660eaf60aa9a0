// SPDX-License-Identifier: GPL-3.0-or-later
// lib/dsp's tuned kernels against their plain twins, for a CPU that has no GNU Radio to test with.
// It prints a digest of the results that must be the same on every CPU.
#include <gnuradio/coop/dsp/channel/fading.h>
#include <gnuradio/coop/dsp/detect/mimo_detector.h>
#include <gnuradio/coop/dsp/equalize/fde.h>
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/dsp/fec/convolutional.h>
#include <gnuradio/coop/dsp/fec/ldpc.h>
#include <gnuradio/coop/dsp/fec/turbo_batch.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/modem/demapper.h>
#include <gnuradio/coop/dsp/quantize/modulo.h>
#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/dsp/simd.h>
#include <gnuradio/coop/dsp/sync/filter.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "dsp/detect/coarse_mmse.h"
#include "dsp/fec/viterbi_batch.h"

#include <algorithm>
#include <cstdio>
#include <numeric>

namespace {

using namespace gr::coop::dsp;
using Values = std::vector<float>;

/// Multiples of 1/256, so that the input is the same everywhere.
std::vector<Complex> samples(std::size_t count, std::uint32_t which = 0)
{
    Random random(0, 0, Purpose::user, which);
    const auto part = [&] { return static_cast<float>(random.next() % 1024) / 256 - 2; };
    std::vector<Complex> values(count);
    for (Complex& value : values) {
        value.real(part());
        value.imag(part());
    }
    return values;
}

Values flat(std::span<const Complex> values)
{
    return {as_floats(values).begin(), as_floats(values).end()};
}

const SignalModel model{Modulation::qam16, {{{0.5F, 0.25F}, {-0.375F, 0.625F}}}, 0.03125F};

Values viterbi()
{
    std::vector<Bit> bits(778);
    ViterbiDecoder().decode(flat(samples(784)), bits);
    return {bits.begin(), bits.end()};
}

Values turbo()
{
    const TurboCode code(1024);
    TurboDecoder decoder(code);
    Values llrs = flat(samples(code.coded_bits() / 2));
    decoder.load(llrs);
    decoder.iterate();
    decoder.iterate();
    decoder.posteriors(llrs);
    return llrs;
}

Values viterbi_batch()
{
    std::vector<std::uint32_t> order(convolutional::coded_size(90));
    std::iota(order.begin(), order.end(), 0);
    std::vector<Bit> bits(50 * 90);
    ViterbiBatch().decode(flat(samples(25 * order.size())), 50, 4, order, bits);
    return {bits.begin(), bits.end()};
}

Values turbo_batch()
{
    const TurboCode code(1024);
    std::vector<Bit> bits(4 * code.bits());
    TurboBatch(code).decode(flat(samples(2 * code.coded_bits())), 2, bits);
    return {bits.begin(), bits.end()};
}

Values ldpc()
{
    const LdpcCode code(1000, 2200);
    LdpcDecoder decoder(code);
    Values llrs = flat(samples(code.coded_bits() / 2));
    for (float& llr : llrs) {
        llr = 2 * llr + 2; // A quarter of the bits of the codeword of zeros are wrong.
    }
    std::vector<Bit> bits(code.bits());
    decoder.decode(llrs, 3, bits);
    decoder.extrinsics(llrs);
    llrs.insert(llrs.end(), bits.begin(), bits.end());
    return llrs;
}

Values quantize(const char* name, int bits = 7)
{
    const auto quantizer = quantizers().at(name)({.bits = bits});
    std::vector<Index> indices(quantizer->encoded_size(301));
    quantizer->design(model);
    quantizer->encode(samples(301), indices);
    Values values = flat(quantizer->codebook());
    values.insert(values.end(), indices.begin(), indices.end());
    return values;
}

Values bcjr()
{
    Values out(200);
    BcjrDecoder().extrinsics(flat(samples(100)), out);
    return out;
}

template <int ModuloBits>
Values detect()
{
    const auto own = samples(37);
    auto relayed = samples(37, 1);
    if (ModuloBits > 0) {
        std::vector<Index> indices(37);
        ModuloCells{ModuloBits, 2}.encode(relayed, indices);
        ModuloCells{ModuloBits, 2}.decode(indices, relayed);
    }
    MimoDetector detector;
    detector.load(Modulation::qam16, 2,
                  std::array<Observation, 2>{
                      {{own, model.channel, 0.5F}, {relayed, {1, 0.5F}, 0.1F, ModuloBits, 2}}});
    Values llrs(37 * 8);
    detector.detect(0, {}, llrs);
    return llrs;
}

Values three_streams()
{
    std::vector<std::vector<Complex>> heard;
    std::array<Observation, 3> antennas;
    for (std::uint32_t n = 0; n < antennas.size(); ++n) {
        antennas[n].samples = heard.emplace_back(samples(37, n));
        std::ranges::copy(samples(3, 10 + n), antennas[n].channel.begin());
    }
    MimoDetector detector;
    detector.load(Modulation::qpsk, 3, antennas);
    Values llrs(37 * 6);
    detector.detect(0, flat(samples(37 * 3, 5)), llrs);
    return llrs;
}

Values moving_channel()
{
    const std::array heard{samples(74), samples(74, 1)};
    std::array<std::vector<Tile>, 2> tiles;
    for (std::uint32_t n = 0; n < 74; ++n) {
        const auto channel = samples(2, 2 + n);
        tiles[n % 2].push_back({2, {channel[0], channel[1]}, 0.25F});
    }
    std::array<Unmatched, 2> antennas{{{heard[0], tiles[0]}, {heard[1], tiles[1]}}};
    Matched matched;
    match(antennas, matched);
    Values llrs(74 * 8);
    detect_ml(Modulation::qam16, matched, flat(samples(74 * 4, 5)), llrs);
    std::vector<std::int8_t> planes(8 * (74 + coarse_overrun));
    llrs.push_back(coarse_mmse(Modulation::qam16, matched, 74 + coarse_overrun, planes.data()));
    return llrs;
}

Values demapper()
{
    Values llrs(6 * 45);
    std::vector<Complex> means(45);
    demap(Modulation::qam64, samples(45), std::array{0.5F}, llrs);
    expected_symbols(Modulation::qam64, llrs, means);
    std::ranges::copy(as_floats(means), std::back_inserter(llrs));
    return llrs;
}

Values equalize()
{
    CyclicEqualizer equalizer(45, 5);
    equalizer.set_channel(std::array{samples(4, 1)}, 0.1F);
    const auto block = samples(50);
    std::vector<Complex> symbols(45);
    equalizer.equalize(std::array{std::span(block)}, symbols);
    return flat(symbols);
}

Values filter()
{
    std::vector<Complex> out(77);
    PolyphaseFilter::interpolator().sample(samples(200), to_position(9.3), to_position(2.001), out);
    rotate(out, 12345, to_angle(0.013), out);
    add_scaled({0.5F, 1}, samples(77, 1), out);
    Random(1, 2, Purpose::noise).add_gaussian(out, 1);
    out.push_back(inner_product(out, samples(77)) + sum(out));
    Values slid(130);
    correlate(as_floats(out), flat(samples(4)), 2, slid);
    slid.push_back(out.back().imag());
    return slid;
}

struct Check {
    const char* name;
    Values (*run)();
    bool exact;
};

} // namespace

int main()
{
    const auto checks = std::to_array<Check>({
        {"viterbi", viterbi, true},
        {"viterbi batch", viterbi_batch, true},
        {"turbo", turbo, true},
        {"turbo batch", turbo_batch, true},
        {"ldpc", ldpc, true},
        {"tsvq", [] { return quantize("tsvq"); }, true},
        {"voronoi", [] { return quantize("voronoi"); }, true},
        {"trellis", [] { return quantize("trellis"); }, true},
        {"bfp", [] { return quantize("bfp", 8); }, true},
        {"bcjr", bcjr, true},
        {"detector", detect<0>, false},
        {"modulo", detect<7>, false},
        {"three streams", three_streams, false},
        {"moving channel", moving_channel, false},
        {"demapper", demapper, false},
        {"equalizer", equalize, false},
        {"filters and noise", filter, false},
    });
    int failures = 0;
    for (const auto& [name, run, exact] : checks) {
        set_simd_target(SimdTarget::plain);
        const Values expected = run();
        for (const SimdTarget target : simd_targets()) {
            set_simd_target(target);
            const float tolerance = exact ? 0 : 1e-3F;
            if (!std::ranges::equal(run(), expected, [=](float a, float b) {
                    return std::abs(a - b) <= tolerance * (1 + std::abs(b));
                })) {
                std::fprintf(stderr, "%s on %s differs from its plain twin\n", name,
                             std::string(name_of(target)).c_str());
                ++failures;
            }
        }
        if (exact) {
            std::printf("%s %08x\n", name,
                        crc32({reinterpret_cast<const std::uint8_t*>(expected.data()),
                               4 * expected.size()}));
        }
    }
    std::fprintf(stderr, "%zu checks on targets up to %s: %d failed\n", checks.size(),
                 std::string(name_of(simd_target())).c_str(), failures);
    return failures == 0 ? 0 : 1;
}
