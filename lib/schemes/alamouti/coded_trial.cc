// SPDX-License-Identifier: GPL-3.0-or-later
#include "schemes/alamouti/coded_trial.h"

#include <gnuradio/coop/dsp/random.h>

namespace gr::coop::alamouti {
namespace {

constexpr std::size_t symbols = LinkFrame::symbols;

dsp::OrthogonalDesign design_for(int transmitters)
{
    dsp::require_range("transmitters, with the code or OFDM,", transmitters, 1, 2);
    return dsp::OrthogonalDesign::complex(transmitters);
}

} // namespace

CodedTrial::CodedTrial(dsp::Modulation modulation, dsp::StbcDetection detection, int transmitters,
                       const Scene& scene)
    : modulation_(modulation), detector_(design_for(transmitters), modulation, detection),
      channel_(scene, symbols, 2), code_(modulation),
      llrs_(symbols * dsp::bits_per_symbol(modulation))
{
}

std::uint32_t CodedTrial::run(double snr_db, std::uint64_t seed, std::uint64_t frame)
{
    dsp::require_range("snr_db", snr_db, -100, 200);
    const auto noise_variance = static_cast<float>(dsp::from_db(-snr_db));
    std::array<dsp::Complex, symbols> mapped;
    dsp::map_symbols(modulation_, code_.draw({seed, frame, dsp::Purpose::payload}), mapped);

    const std::size_t senders = detector_.design().senders();
    channel_.draw(seed, frame, 0, senders, 1 / std::sqrt(static_cast<float>(senders)));
    std::array<dsp::Complex, symbols> received;
    dsp::Random(seed, frame, dsp::Purpose::noise)
        .gaussian(received, noise_variance + channel_.interference());
    for (std::size_t s = 0; s < senders; ++s) {
        std::array<dsp::Complex, symbols> column;
        detector_.design().encode(mapped, s, column);
        channel_.pass(s, column, received);
    }

    constexpr std::array<std::uint32_t, symbols> times{};
    constexpr std::array<dsp::Path, 2> still{};
    channel_.tiles(noise_variance, tiles_);
    detector_.detect(received, times, std::span(still).first(senders), tiles_, llrs_);
    return code_.errors(llrs_);
}

} // namespace gr::coop::alamouti
