// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/pulse.h>
#include <gnuradio/coop/burst_weighter.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "blocks/base/burst_block.h"
#include "blocks/base/notes.h"

#include <atomic>

namespace gr::coop {
namespace {

class Weighter : public burst_weighter, public BurstBlock
{
public:
    Weighter(gr_complex weight, double shift, int samples_per_symbol)
        : gr::block("burst_weighter", complex_ports(1), complex_ports(1)),
          rate_(static_cast<double>(air::checked_samples_per_symbol(samples_per_symbol)))
    {
        Weighter::set_weight(weight);
        Weighter::set_shift(shift);
    }

    void set_weight(gr_complex weight) override { weight_ = checked(weight); }
    void set_shift(double shift) override { shift_ = checked(shift); }

private:
    static gr_complex checked(gr_complex weight)
    {
        dsp::require_range("the size of weight", std::abs(weight), 0, 100);
        return weight;
    }

    static double checked(double shift)
    {
        dsp::require_range("shift", shift, -0.5, 0.5);
        return shift;
    }

    void process(const Burst& burst) override
    {
        const gr_complex weight =
            weight_key_.in(notes_) ? checked(weight_key_.complex(notes_)) : weight_.load();
        const double shift =
            shift_key_.in(notes_) ? checked(shift_key_.number(notes_)) : shift_.load();
        const double first = burst.info.first_sample / rate_ - burst.info.time;
        const auto samples = burst.items<dsp::Complex>();
        const auto out = reserve<dsp::Complex>(0, samples.size());
        dsp::rotate(
            samples,
            dsp::to_angle(std::remainder(std::arg(weight) / dsp::two_pi + shift * first, 1)),
            dsp::to_angle(shift / rate_), out);
        dsp::shift_and_scale(0, std::abs(weight), out);
        label(0, burst.info);
    }

    const Note weight_key_{"weight"};
    const Note shift_key_{"shift"};
    double rate_;
    std::atomic<gr_complex> weight_;
    std::atomic<double> shift_;
};

} // namespace

burst_weighter::sptr burst_weighter::make(gr_complex weight, double shift, int samples_per_symbol)
{
    return gnuradio::make_block_sptr<Weighter>(weight, shift, samples_per_symbol);
}

} // namespace gr::coop
