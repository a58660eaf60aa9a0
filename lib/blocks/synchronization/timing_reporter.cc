// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/layout.h>
#include <gnuradio/coop/timing_reporter.h>

#include "blocks/base/buffered_block.h"

namespace gr::coop {
namespace {

/// It reads the tags alone.
class TimingReporter : public timing_reporter, public BufferedBlock
{
public:
    TimingReporter(std::shared_ptr<conference::Link> link, int inputs, double earlier)
        : gr::block("timing_reporter", complex_ports(inputs), no_ports()), link_(std::move(link)),
          earlier_(earlier)
    {
    }

private:
    /// A relay's copy is compared once the source's bursts are known so many symbols beyond it.
    static constexpr double furthest_apart = 1000;

    /// The variance of the distance between two long bursts, whose own errors are small. It allows
    /// for the skew between the clocks, over the time for which the relay holds a burst.
    static constexpr float copy_variance = 0.01F;

    struct Heard {
        std::uint32_t number = air::burst_numbers;
        double time = 0;
    };

    Step step(std::span<Input> inputs) override
    {
        bool progress = false;
        for (std::size_t port = 0; port < inputs.size(); ++port) {
            Input& input = inputs[port];
            if (input.size() == 0) {
                continue;
            }
            if (const pmt::pmt_t tag = input.tag(burst_key())) {
                const air::BurstInfo info = burst_tag_from(tag).info;
                if (inputs.size() == 1) {
                    report(info);
                } else if (port == 0) {
                    remember(info);
                } else {
                    copies_.push_back(info);
                }
            }
            input.take(input.items_before_tag(burst_key(), input.size()));
            progress = true;
        }
        for (; !copies_.empty() && copies_.front().time + furthest_apart < source_until_;
             copies_.pop_front()) {
            compare(copies_.front());
        }
        if (progress) {
            return Step::again;
        }
        return std::ranges::all_of(inputs, &Input::ended) ? Step::done : Step::starved;
    }

    void remember(const air::BurstInfo& info)
    {
        source_until_ = info.time;
        if (!info.absent) {
            sources_[info.header.number % sources_.size()] = {info.header.number, info.time};
        }
    }

    void compare(air::BurstInfo copy)
    {
        const Heard& source = sources_[copy.header.number % sources_.size()];
        const double late = copy.time - source.time;
        if (!copy.absent && source.number == copy.header.number &&
            std::abs(late) < furthest_apart) {
            copy.arrivals = {{{0, copy_variance}, {static_cast<float>(late), copy_variance}}};
        }
        copy.time += earlier_;
        report(copy);
    }

    void report(const air::BurstInfo& info)
    {
        const air::Arrival& leader = info.arrivals[0];
        for (std::size_t s = 1; s < info.arrivals.size(); ++s) {
            if (const air::Arrival& own = info.arrivals[s]; own.heard()) {
                const float late = leader.heard() ? own.late - leader.late : 0;
                // An early preamble overlaps the one before it alike in every burst, so the error
                // that this makes does not average out. Such a report is only a coarse one.
                const float variance = own.variance + leader.variance + (late < -1 ? 1.0F : 0.0F);
                send(info, conference::Timing{static_cast<std::uint8_t>(s), late,
                                              leader.heard() ? variance : 0});
            }
        }
        // The senders may be waiting to hear how far this node has come.
        send(info, conference::Silence{conference::Topic::timing});
    }

    void send(const air::BurstInfo& info, const auto& body)
    {
        conference::encode({static_cast<std::uint8_t>(link_->node()), info.header.number,
                            conference::to_ticks(info.time), body},
                           message_);
        link_->send(message_);
    }

    std::shared_ptr<conference::Link> link_;
    double earlier_;
    std::array<Heard, 1024> sources_;
    double source_until_ = 0;
    std::deque<air::BurstInfo> copies_;
    std::vector<std::uint8_t> message_;
};

} // namespace

timing_reporter::sptr timing_reporter::make(std::shared_ptr<conference::Link> link, int inputs,
                                            double earlier)
{
    dsp::require(link != nullptr, "link must be a conference link");
    dsp::require_range("inputs", inputs, 1, 2);
    dsp::require_range("earlier", earlier, 0, 1e9);
    return gnuradio::make_block_sptr<TimingReporter>(std::move(link), inputs, earlier);
}

} // namespace gr::coop
