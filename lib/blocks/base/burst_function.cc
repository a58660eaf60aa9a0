// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/burst_function.h>
#include <gnuradio/coop/errors.h>

#include "blocks/base/burst_block.h"
#include "blocks/relaying/relay_notes.h"

#include <limits>

namespace gr::coop {
namespace {

gr::io_signature::sptr signature_of(const std::vector<int>& sizes, std::size_t required)
{
    const auto count = static_cast<int>(sizes.size());
    return count == 0 ? no_ports()
                      : gr::io_signature::makev(static_cast<int>(required), count, sizes);
}

/// `Base` is a BurstBlock or a JoinBlock.
template <class Base>
class Function : public burst_function, public Base
{
public:
    Function(Work work, std::vector<int> output_sizes, Silence silence)
        : work_(std::move(work)), output_sizes_(std::move(output_sizes)),
          silence_(std::move(silence))
    {
    }

    bool stop() override
    {
        try {
            tell(std::numeric_limits<double>::infinity());
        } catch (const std::exception& error) {
            report_block_error(alias(), error.what());
        }
        return Base::stop();
    }

protected:
    static Item item_of(const Burst& burst)
    {
        const auto bytes = burst.items<std::uint8_t>();
        return {{burst.info, 1, burst.notes}, {bytes.begin(), bytes.end()}};
    }

    void answer(const air::BurstInfo& first, Items inputs)
    {
        long relays = 0;
        for (const auto& item : inputs) {
            relays |= item ? 1L << item->tag.info.header.format.relay >> 1 : 0;
        }
        const Items outputs = work_(std::move(inputs));
        dsp::require_size("the function's outputs", outputs.size(), output_sizes_.size());
        for (std::size_t port = 0; port < this->connected_outputs(); ++port) {
            const auto& item = outputs[port];
            if (!item || item->bytes.empty()) {
                this->emit_absent(port,
                                  {.absent = true, .time = first.time, .rewound = first.rewound});
                continue;
            }
            this->notes_ = item->tag.notes;
            if (relays != 0) {
                RelayNotes::keys().relays.set(this->notes_, pmt::from_long(relays));
            }
            dsp::require_multiple("a burst's bytes", item->bytes.size(), output_sizes_[port]);
            const std::size_t count = item->bytes.size() / output_sizes_[port];
            std::ranges::copy(item->bytes,
                              this->template reserve<std::uint8_t>(port, count).data());
            this->label(port, item->tag.info);
        }
    }

private:
    bool may_wait() const override { return true; }

    void pass_silence(const air::BurstInfo& mark) override
    {
        tell(mark.time);
        for (std::size_t port = 0; port < this->connected_outputs(); ++port) {
            this->emit_absent(port, mark);
        }
    }

    void tell(double time) const
    {
        if (silence_) {
            silence_(time);
        }
    }

    Work work_;
    std::vector<int> output_sizes_;
    Silence silence_;
};

class LoneFunction : public Function<BurstBlock>
{
public:
    LoneFunction(Work work, const std::vector<int>& in, const std::vector<int>& out,
                 Silence silence)
        : gr::block("burst_function", signature_of(in, 1), signature_of(out, 1)),
          Function(std::move(work), out, std::move(silence))
    {
    }

private:
    void process(const Burst& burst) override { answer(burst.info, {item_of(burst)}); }
};

class JoiningFunction : public Function<JoinBlock>
{
public:
    JoiningFunction(Work work, const std::vector<int>& in, const std::vector<int>& out,
                    Silence silence)
        : gr::block("burst_function", signature_of(in, in.size()), signature_of(out, 1)),
          Function(std::move(work), out, std::move(silence))
    {
    }

private:
    void process(std::span<const std::optional<Burst>> bursts) override
    {
        Items inputs;
        for (const auto& burst : bursts) {
            inputs.push_back(burst ? std::optional(item_of(*burst)) : std::nullopt);
        }
        answer(first_of(bursts).info, std::move(inputs));
    }
};

} // namespace

burst_function::sptr burst_function::make(Work work, const std::vector<int>& input_sizes,
                                          const std::vector<int>& output_sizes, Silence silence)
{
    dsp::require(work != nullptr, "work must be a function");
    dsp::require_range("the number of inputs", static_cast<double>(input_sizes.size()), 1, 8);
    if (input_sizes.size() == 1) {
        return gnuradio::make_block_sptr<LoneFunction>(std::move(work), input_sizes, output_sizes,
                                                       std::move(silence));
    }
    return gnuradio::make_block_sptr<JoiningFunction>(std::move(work), input_sizes, output_sizes,
                                                      std::move(silence));
}

} // namespace gr::coop
