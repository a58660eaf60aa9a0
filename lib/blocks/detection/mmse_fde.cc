// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/equalize/fde.h>
#include <gnuradio/coop/mmse_fde.h>

#include "blocks/base/buffered_block.h"
#include "blocks/base/guarded.h"
#include "blocks/base/notes.h"

namespace gr::coop {
namespace {

class CyclicEqualizerBlock : public mmse_fde, public BufferedBlock
{
public:
    CyclicEqualizerBlock(std::size_t block_size, std::size_t prefix, std::size_t branches)
        : gr::block("mmse_fde", complex_ports(static_cast<int>(branches)),
                    ports<dsp::Complex, float>(1)),
          equalizer_(dsp::CyclicEqualizer(block_size, prefix)), block_size_(block_size),
          period_(block_size + prefix), held_(branches)
    {
    }

    void set_channel(const Taps& taps, float noise_variance) override
    {
        dsp::require_size("the lists of taps", taps.size(), held_.size());
        equalizer_.with(
            [&](dsp::CyclicEqualizer& equalizer) { equalizer.set_channel(taps, noise_variance); });
    }

private:
    Step step(std::span<Input> inputs) override
    {
        for (awaited_ = 0; awaited_ < inputs.size(); ++awaited_) {
            Input& input = inputs[awaited_];
            auto& held = held_[awaited_];
            if (awaited_ == 0 && held.empty() && input.size() > 0) {
                follow(input.tag(burst_key()));
            }
            const auto items =
                input.take<dsp::Complex>(std::min(input.size(), period_ - held.size()));
            held.insert(held.end(), items.begin(), items.end());
            if (held.size() < period_) {
                return input.ended() ? Step::done : Step::starved;
            }
        }
        const std::array<std::span<const dsp::Complex>, 2> branches{held_.front(), held_.back()};
        equalizer_.with([&](dsp::CyclicEqualizer& equalizer) {
            const float variance = equalizer.equalize(std::span(branches).first(held_.size()),
                                                      reserve<dsp::Complex>(0, block_size_));
            if (connected_outputs() > 1) {
                std::ranges::fill(reserve<float>(1, block_size_), variance);
            }
        });
        std::ranges::for_each(held_, [](auto& held) { held.clear(); });
        return Step::again;
    }

    void follow(const pmt::pmt_t& value)
    {
        if (!value) {
            return;
        }
        BurstTag tag = burst_tag_from(value);
        if (const pmt::pmt_t taps = taps_note_.in(tag.notes)) {
            set_channel({pmt::c32vector_elements(taps)}, tag.info.noise_variance);
        }
        if (tag.length % period_ == 0) {
            tag.length = tag.length / period_ * block_size_;
            gr::tag_t shortened;
            shortened.key = burst_key();
            shortened.value = to_packed_pmt(std::move(tag));
            pass_on(0, shortened, 0);
        }
    }

    bool wants(std::size_t port) const override { return port == awaited_; }

    const Note taps_note_{"taps"};
    Guarded<dsp::CyclicEqualizer> equalizer_;
    std::size_t block_size_;
    std::size_t period_;
    std::vector<std::vector<dsp::Complex>> held_;
    std::size_t awaited_ = 0;
};

} // namespace

mmse_fde::sptr mmse_fde::make(int block_size, int prefix, const Taps& taps, float noise_variance)
{
    dsp::require_range("block_size", block_size, 1, 65536);
    dsp::require_range("prefix", prefix, 0, block_size);
    dsp::require_range("the number of branches", static_cast<double>(taps.size()), 1, 2);
    auto block = gnuradio::make_block_sptr<CyclicEqualizerBlock>(block_size, prefix, taps.size());
    block->set_channel(taps, noise_variance);
    return block;
}

} // namespace gr::coop
