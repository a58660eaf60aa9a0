// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/pace.h>

#include <limits>

namespace gr::coop::conference {
namespace {

class RealPace : public Pace
{
    double lapse(double host, double /*sent*/) const override { return host; }
    double patience(double deadline, double /*limit*/) const override { return deadline; }
    double soonest(double now, double transit) const override { return now + transit; }
    bool lockstep() const override { return false; }
};

class VirtualPace : public Pace
{
    double lapse(double /*host*/, double sent) const override { return sent; }
    double patience(double /*deadline*/, double limit) const override { return limit; }
    double soonest(double /*now*/, double /*transit*/) const override
    {
        return -std::numeric_limits<double>::infinity();
    }
    bool lockstep() const override { return true; }
};

} // namespace

const Pace& real_pace()
{
    static const RealPace pace;
    return pace;
}

const Pace& virtual_pace()
{
    static const VirtualPace pace;
    return pace;
}

} // namespace gr::coop::conference
