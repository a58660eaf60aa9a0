// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/quantize/voronoi.h>

#include <algorithm>

namespace gr::coop::dsp {
namespace {

const bool voronoi_registered = quantizers().add("voronoi", [](const QuantizerOptions& options) {
    return std::make_unique<VoronoiQuantizer>(options.bits, options.as_in_paper);
});

} // namespace

VoronoiQuantizer::VoronoiQuantizer(int bits, bool as_in_paper)
    : bits_(bits), as_in_paper_(as_in_paper)
{
    require_range("bits", bits, 1, max_quantizer_bits);
    codewords_.resize(std::size_t{1} << bits);
}

void VoronoiQuantizer::design(const SignalModel& model)
{
    check(model);
    grid_ = Grid(model);
    grid_.training_set(model, bits_, 1, as_in_paper_, training_);
    design_on_training_set();
}

void VoronoiQuantizer::train(std::span<const Complex> points)
{
    take_training_points(points);
    design_on_training_set();
}

void VoronoiQuantizer::design_on_training_set()
{
    designer_.operations = {};
    designer_.design(training_, codewords_);
    codebook_.resize(codewords_.size());
    std::transform(codewords_.begin(), codewords_.end(), codebook_.begin(),
                   [this](GridPoint codeword) { return grid_.sample(codeword); });
}

void VoronoiQuantizer::search(std::span<const GridPoint> points, std::span<Index> indices) const
{
    nearest_codewords(points, codewords_, indices);
}

} // namespace gr::coop::dsp
