// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/burst_shaper.h>
#include <gnuradio/coop/dsp/random.h>

#include "air/alamouti.h"
#include "air/waveform.h"
#include "blocks/base/burst_block.h"

#include <algorithm>
#include <atomic>

namespace gr::coop {
namespace {

class Shaper : public burst_shaper, public BurstBlock
{
public:
    Shaper(int samples_per_symbol, int antennas)
        : gr::block("burst_shaper", ports<dsp::Complex>(), complex_ports(antennas)),
          shaper_(samples_per_symbol)
    {
    }

    void set_longest_gap(int samples) override
    {
        dsp::require_range("longest_gap", samples, 0, 1 << 22);
        longest_gap_ = samples;
    }

private:
    void process(const Burst& burst) override
    {
        const air::Header& header = burst.info.header;
        dsp::require(header.format.role == air::Role::antennas && header.format.users == 1,
                     "this block takes the bursts of a MIMO source");
        air::WaveformShaper& shaper = shaper_.of(header.format);
        dsp::require_size("the burst's antennas", header.format.antennas, connected_outputs());
        const auto data = air::antenna_symbols(header.format, burst.items<dsp::Complex>(), coded_);
        const std::size_t gap =
            dsp::Random(0, header.number, dsp::Purpose::gaps).next() % (longest_gap_ + 1);
        for (std::size_t antenna = 0; antenna < connected_outputs(); ++antenna) {
            const std::size_t length = shaper.samples(header);
            const auto out = reserve<dsp::Complex>(
                antenna, burst.info.flush ? shaper.flushed_samples(header) : length + gap);
            shaper.shape(burst.info, data, antenna, 0, out.first(length));
            std::ranges::fill(out.subspan(length), dsp::Complex{});
            label(antenna, burst.info);
        }
    }

    air::AnyShaper shaper_;
    std::atomic<std::size_t> longest_gap_ = 0;
    std::vector<dsp::Complex> coded_;
};

} // namespace

burst_shaper::sptr burst_shaper::make(int samples_per_symbol, int antennas)
{
    dsp::require_range("antennas", antennas, 1, dsp::max_antennas);
    return gnuradio::make_block_sptr<Shaper>(samples_per_symbol, antennas);
}

} // namespace gr::coop
