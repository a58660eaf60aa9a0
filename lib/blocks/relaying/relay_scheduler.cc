// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/group_layout.h>
#include <gnuradio/coop/relay_scheduler.h>

#include "blocks/base/burst_block.h"

namespace gr::coop {
namespace {

class RelayScheduler : public relay_scheduler, public BurstBlock
{
public:
    RelayScheduler(double turnaround, std::shared_ptr<LoopDelay> loop_delay, int relay)
        : gr::block("relay_scheduler", complex_ports(1), complex_ports(1)), turnaround_(turnaround),
          loop_delay_(std::move(loop_delay)), relay_(relay)
    {
        dsp::require_range("relay", relay, 0, air::max_relays);
        dsp::require_range("turnaround", turnaround, 0, 1e9);
    }

private:
    void process(const Burst& burst) override
    {
        air::BurstInfo info{.time = burst.info.time + turnaround_, .header = burst.info.header};
        if (relay_ > 0) {
            info.header.format.relay = relay_;
        } else {
            info.header.format = info.header.format.with(air::Structure::relayed);
        }
        if (!info.header.format.valid()) {
            return;
        }
        if (loop_delay_) {
            const auto period = 2 * static_cast<double>(air::slot_symbols(info.header.format));
            info.time =
                loop_delay_->time_copy(info.header.number, burst.info.time, turnaround_, period);
        }
        info.time -= burst.info.rewound;
        emit(0, info, burst.items<dsp::Complex>());
    }

    void pass_silence(const air::BurstInfo& mark) override
    {
        const double advance = loop_delay_ ? loop_delay_->longest_advance() : 0;
        emit_absent(0,
                    {.absent = true, .time = mark.time - mark.rewound + turnaround_ - advance - 2});
    }

    double turnaround_;
    std::shared_ptr<LoopDelay> loop_delay_;
    int relay_;
};

} // namespace

relay_scheduler::sptr relay_scheduler::make(double turnaround,
                                            std::shared_ptr<LoopDelay> loop_delay, int relay)
{
    return gnuradio::make_block_sptr<RelayScheduler>(turnaround, std::move(loop_delay), relay);
}

} // namespace gr::coop
