// SPDX-License-Identifier: GPL-3.0-or-later
// Against IT++.

#include "measure.h"

#include <gnuradio/coop/schemes/virtual_mimo/trial.h>

#include <itpp/itcomm.h>
#include <itpp/srccode/vqtrain.h>

namespace gr::coop::bench {
namespace {

constexpr int periods = 196;

/// The fraction of LLRs whose sizes differ. Libraries label their points differently, so those of
/// each symbol are compared in order of size. IT++ rounds to 1/4096 at each step.
double fraction_unlike(std::array<std::vector<float>, 2> llrs, std::size_t bits)
{
    double unlike = 0;
    for (std::size_t first = 0; first < llrs[0].size(); first += bits) {
        for (auto& each : llrs) {
            std::ranges::sort(std::span(each).subspan(first, bits), {},
                              [](float llr) { return std::abs(llr); });
        }
        for (std::size_t n = first; n < first + bits; ++n) {
            unlike += std::abs(std::abs(llrs[0][n]) - std::abs(llrs[1][n])) > 0.01 ? 1 : 0;
        }
    }
    return unlike / static_cast<double>(llrs[0].size());
}

void detector_row(const char* row, dsp::Modulation modulation)
{
    const int bits = 2 * static_cast<int>(dsp::bits_per_symbol(modulation));
    std::array<std::vector<dsp::Complex>, 2> heard;
    std::array<dsp::Observation, 2> antennas;
    itpp::cmat channel(2, 2);
    for (int r = 0; r < 2; ++r) {
        const auto model = model_of(modulation, 0, r);
        heard[r] = hear(model, periods, r);
        antennas[r] = {heard[r], model.channel, model.noise_variance};
        channel(r, 0) = model.channel[0];
        channel(r, 1) = model.channel[1];
    }
    std::vector<float> llrs(periods * bits);
    const double our_rate = rate(periods, [&] { dsp::detect_ml(modulation, antennas, llrs); });
    const std::vector<float> ours = llrs;

    itpp::ND_UQAM modem(2, 1 << bits / 2);
    const itpp::QLLRvec no_priors = itpp::zeros_i(bits);
    itpp::QLLRvec soft;
    itpp::cvec received(2);
    const itpp::LLR_calc_unit units = modem.get_llrcalc();
    const double peer_rate = rate(periods, [&] {
        modem.init_soft_demodulator(channel, antennas[0].noise_variance);
        for (int t = 0; t < periods; ++t) {
            received[0] = heard[0][t];
            received[1] = heard[1][t];
            modem.demodulate_soft_bits(received, no_priors, soft,
                                       itpp::Modulator_ND::FULL_ENUM_MAXLOG);
            for (int b = 0; b < bits; ++b) {
                llrs[t * bits + b] = static_cast<float>(units.to_double(soft[b]));
            }
        }
    });
    report(row, {our_rate, fraction_unlike({ours, llrs}, bits / 2)}, {peer_rate, 0});
}

/// The mean squared distance from each point to its nearest codeword, a column of the codebook.
double distortion(const itpp::Array<itpp::vec>& points, const itpp::mat& codebook)
{
    double total = 0;
    for (int n = 0; n < points.size(); ++n) {
        double least = 1e30;
        for (int k = 0; k < codebook.cols(); ++k) {
            least = std::min(least, itpp::sum_sqr(points(n) - codebook.get_col(k)));
        }
        total += least;
    }
    return total / points.size();
}

/// The ideal 2x2 link with 16QAM, from IT++'s parts.
class ItppTrial
{
public:
    ItppTrial() : modem_(2, 16), interleaver_(8 * periods)
    {
        code_.set_generator_polynomials(itpp::ivec("0133 0171"), 7);
        order_ = interleaver_.get_interleaver_sequence();
        soft_interleaver_.set_interleaver_depth(8 * periods);
        soft_interleaver_.set_interleaver_sequence(order_);
    }

    bool frame_fails(double snr_db, std::uint64_t frame)
    {
        const double noise_variance = dsp::from_db(-snr_db);
        const itpp::bvec sent = itpp::randb(778);
        const itpp::bvec coded = interleaver_.interleave(code_.encode_tail(sent));
        // The fading is the same as ours, so that few frames tell whether the error rates agree.
        itpp::cmat channel(2, 2);
        for (int r = 0; r < 2; ++r) {
            const auto gains = model_of(dsp::Modulation::qam16, frame, r).channel;
            channel(r, 0) = gains[0] * std::sqrt(0.5F);
            channel(r, 1) = gains[1] * std::sqrt(0.5F);
        }
        modem_.init_soft_demodulator(channel, noise_variance);
        const itpp::QLLRvec no_priors = itpp::zeros_i(8);
        const itpp::LLR_calc_unit units = modem_.get_llrcalc();
        itpp::vec llrs(8 * periods);
        itpp::QLLRvec soft;
        for (int t = 0; t < periods; ++t) {
            const itpp::cvec received = channel * modem_.modulate_bits(coded.mid(8 * t, 8)) +
                                        std::sqrt(noise_variance) * itpp::randn_c(2);
            modem_.demodulate_soft_bits(received, no_priors, soft,
                                        itpp::Modulator_ND::FULL_ENUM_MAXLOG);
            llrs.set_subvector(8 * t, units.to_double(soft));
        }
        return code_.decode_tail(soft_interleaver_.deinterleave(llrs)) != sent;
    }

private:
    itpp::ND_UQAM modem_;
    itpp::Convolutional_Code code_;
    itpp::Sequence_Interleaver<itpp::bin> interleaver_;
    itpp::Sequence_Interleaver<double> soft_interleaver_;
    itpp::ivec order_;
};

} // namespace

void detector_rows()
{
    detector_row("detector-16qam", dsp::Modulation::qam16);
    detector_row("detector-qpsk", dsp::Modulation::qpsk);
}

void design_rows()
{
    constexpr int blocks = 50;
    const auto symbols = dsp::constellation(dsp::Modulation::qam16);
    std::vector<dsp::SignalModel> models;
    std::vector<std::vector<dsp::Complex>> points(blocks);
    std::vector<itpp::Array<itpp::vec>> databases(blocks, itpp::Array<itpp::vec>(256));
    for (int block = 0; block < blocks; ++block) {
        models.push_back(model_of(dsp::Modulation::qam16, block));
        for (int n = 0; n < 256; ++n) {
            const auto& gains = models[block].channel;
            const dsp::Complex point = gains[0] * symbols[n / 16] + gains[1] * symbols[n % 16];
            points[block].push_back(point);
            databases[block](n) = itpp::vec_2<double>(point.real(), point.imag());
        }
    }

    std::vector<itpp::mat> codebooks(blocks);
    Side peer{rate(blocks,
                   [&] {
                       for (int block = 0; block < blocks; ++block) {
                           codebooks[block] = itpp::kmeans(databases[block], 128, 10, false);
                       }
                   }),
              0};
    // A few of k-means' random starts end very badly, so each block counts with its median. They
    // are seeded here, since the timing draws more or fewer numbers with the machine's speed.
    itpp::RNG_reset(0);
    for (auto& database : databases) {
        std::array<double, 9> distortions{};
        for (double& each : distortions) {
            each = distortion(database, itpp::kmeans(database, 128, 10, false));
        }
        std::ranges::sort(distortions);
        peer.loss += distortions[distortions.size() / 2] / blocks;
    }

    for (const auto& [name, row] : {std::pair{"voronoi", "design-lbg"}, {"tsvq", "design-tsvq"}}) {
        const auto quantizer = dsp::quantizers().at(name)({.bits = 7});
        Side ours{rate(blocks,
                       [&] {
                           for (const auto& model : models) {
                               quantizer->design(model);
                           }
                       }),
                  0};
        std::vector<dsp::Index> indices(256);
        for (int block = 0; block < blocks; ++block) {
            quantizer->design(models[block]);
            quantizer->encode(points[block], indices);
            ours.loss += quantizer->distortion(points[block], indices) / blocks;
        }
        report(row, ours, peer);
    }
}

void trial_rows()
{
    constexpr double snr_db = 15;
    constexpr int checked = 500;
    const auto side = [](auto frame_fails) {
        std::uint64_t frame = 0;
        Side result{rate(1, [&] { frame_fails(frame++); }), 0};
        for (frame = 0; frame < checked; ++frame) {
            result.loss += frame_fails(frame) ? 1.0 / checked : 0;
        }
        return result;
    };
    ItppTrial chain;
    const Side peer = side([&](std::uint64_t frame) { return chain.frame_fails(snr_db, frame); });
    for (const auto relay : {virtual_mimo::Relay::ideal, virtual_mimo::Relay::tsvq}) {
        virtual_mimo::Trial trial({dsp::Modulation::qam16, relay, 7});
        report(relay == virtual_mimo::Relay::ideal ? "trial-ideal" : "trial-tsvq",
               side([&](std::uint64_t frame) { return trial.run(snr_db, 0, frame) > 0; }), peer);
    }
}

} // namespace gr::coop::bench
