// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/quantize/quantizer.h>

namespace gr::coop::dsp {

/// Equal steps on I and on Q, of the size that is least-squares for a Gaussian of the model's
/// power. It has the grid of grid_levels().
class UniformQuantizer : public Quantizer
{
public:
    explicit UniformQuantizer(int bits);

    void design(const SignalModel& model) override;
    void encode(std::span<const Complex> samples, std::span<Index> indices) const override;

private:
    struct Axis {
        int levels = 1;
        float unit_step = 1; ///< for a deviation of 1
        float step = 1;
    };
    std::array<Axis, 2> axes_;
};

} // namespace gr::coop::dsp
