// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/quantize/lbg.h>

namespace gr::coop::dsp {

/// An LBG codebook of 2^bits codewords, searched in full.
class VoronoiQuantizer : public VectorQuantizer
{
public:
    explicit VoronoiQuantizer(int bits, bool as_in_paper = false);

    void design(const SignalModel& model) override;
    void train(std::span<const Complex> points) override;
    Operations search_operations() const override
    {
        return {codewords_.size(), codewords_.size() - 1};
    }

private:
    void search(std::span<const GridPoint> points, std::span<Index> indices) const override;
    void design_on_training_set();

    int bits_;
    bool as_in_paper_;
    std::vector<GridPoint> codewords_;
};

} // namespace gr::coop::dsp
