// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/burst_agent.h>

#include "blocks/base/burst_block.h"

namespace gr::coop {
namespace {

class Agent : public burst_agent, public BufferedBlock
{
public:
    Agent(Protocol protocol, int item_size)
        : gr::block("burst_agent", gr::io_signature::make(1, 1, item_size), ports<std::uint8_t>()),
          protocol_(std::move(protocol))
    {
    }

private:
    Step step(std::span<Input> inputs) override
    {
        std::optional<Item> item;
        while (wanted_ && !item && inputs[0].size() > 0) {
            if (auto burst = gatherer_.gather(inputs[0], true)) {
                if (const auto bytes = burst->items<std::uint8_t>(); !burst->info.absent) {
                    time_ = burst->info.time;
                    network_ = burst->info.header.format.network;
                    item = {burst->info.header, {bytes.begin(), bytes.end()}};
                }
                gatherer_.recycle(*burst);
            }
        }
        const Answer answer = protocol_(std::move(item), inputs[0].ended());
        for (const Item& burst : answer.bursts) {
            dsp::require(!burst.bytes.empty(), "the protocol gave an empty burst");
            air::BurstInfo info{.time = time_, .header = burst.header};
            info.header.format.network = network_;
            emit<std::uint8_t>(0, info, burst.bytes);
        }
        wanted_ = answer.wants;
        return answer.done ? Step::done : Step::pause;
    }

    Protocol protocol_;
    BurstGatherer gatherer_;
    bool wanted_ = true;
    double time_ = 0; ///< of the last burst that came, like the next
    std::uint16_t network_ = 0;
};

} // namespace

burst_agent::sptr burst_agent::make(Protocol protocol, int item_size)
{
    dsp::require(protocol != nullptr, "protocol must be a function");
    dsp::require_range("item_size", item_size, 1, 8);
    return gnuradio::make_block_sptr<Agent>(std::move(protocol), item_size);
}

} // namespace gr::coop
