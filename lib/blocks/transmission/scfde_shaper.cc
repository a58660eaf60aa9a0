// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/scfde_shaper.h>
#include <gnuradio/coop/schemes/af_scfde/burst.h>

#include "blocks/base/burst_block.h"
#include "blocks/transmission/scfde_periods.h"

#include <algorithm>
#include <deque>

namespace gr::coop {
namespace {

namespace sc = af_scfde;

class PeriodShaper : public scfde_shaper, public BurstBlock
{
public:
    PeriodShaper(int periods, int samples_per_symbol)
        : gr::block("scfde_shaper", complex_ports(1), complex_ports(1)),
          transmitter_(samples_per_symbol), waiting_(checked_periods(periods))
    {
    }

private:
    struct Half {
        air::Header header;
        std::vector<dsp::Complex> symbols; ///< none for an empty slot
    };

    void process(const Burst& burst) override
    {
        const auto halves = burst.items<dsp::Complex>();
        dsp::require_size("the frame's two halves", halves.size(), 2 * sc::frame_length);
        header_ = burst.info.header;
        header_.format = header_.format.with(air::Structure::listen);
        flushing_ = burst.info.flush;
        send(halves.first(sc::frame_length), halves.last(sc::frame_length));
        if (flushing_ || header_.format.frames != sc::format_of(header_.format.modulation).frames) {
            finish();
        }
    }

    bool holds_any() const
    {
        return std::ranges::any_of(waiting_,
                                   [](const Half& half) { return !half.symbols.empty(); });
    }

    void finish() override
    {
        while (holds_any()) {
            header_.number = (header_.number + 1) % air::burst_numbers;
            send({}, {});
        }
    }

    void pass_silence(const air::BurstInfo& /*mark*/) override {}

    void send(std::span<const dsp::Complex> for_relay, std::span<const dsp::Complex> own)
    {
        const std::size_t slot = sc::slot_length * transmitter_.samples_per_symbol();
        const auto out = reserve<dsp::Complex>(0, slot + transmitter_.samples());
        std::ranges::fill(out, dsp::Complex{});
        if (!for_relay.empty()) {
            transmitter_.send(header_, for_relay, out.first(transmitter_.samples()));
        }
        Half due = std::move(waiting_.front());
        if (!due.symbols.empty()) {
            due.header.format.role = air::Role::again;
            transmitter_.send(due.header, due.symbols, out.subspan(slot));
        }
        due.header = header_;
        due.symbols.assign(own.begin(), own.end());
        waiting_.pop_front();
        waiting_.push_back(std::move(due));
        label(0, {.header = header_, .flush = flushing_ && !holds_any()});
    }

    sc::Transmitter transmitter_;
    std::deque<Half> waiting_;
    air::Header header_;
    bool flushing_ = false;
};

} // namespace

scfde_shaper::sptr scfde_shaper::make(int periods, int samples_per_symbol)
{
    return gnuradio::make_block_sptr<PeriodShaper>(periods, samples_per_symbol);
}

} // namespace gr::coop
