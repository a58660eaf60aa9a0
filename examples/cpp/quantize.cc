// SPDX-License-Identifier: GPL-3.0-or-later
// Designs a relay's quantiser and prints its distortion. Then it makes a block, as for a flowgraph.
#include <gnuradio/coop/burst_synchronizer.h>
#include <gnuradio/coop/dsp/quantize/quantizer.h>

#include <iostream>

int main()
{
    namespace dsp = gr::coop::dsp;
    const auto quantizer = dsp::quantizers().at("tsvq")({.bits = 7});
    quantizer->design({dsp::Modulation::qam16, {{{0.9F, 0.1F}, {-0.3F, 0.6F}}}, 0.01F});

    const std::vector<dsp::Complex> samples{{0.5F, -0.2F}, {-1.0F, 0.7F}};
    std::vector<dsp::Index> indices(samples.size());
    quantizer->encode(samples, indices);
    std::cout << "distortion " << quantizer->distortion(samples, indices) << '\n';
    std::cout << gr::coop::burst_synchronizer::make()->name() << '\n';
}
