// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/estimator.h>
#include <gnuradio/coop/air/shaper.h>
#include <gnuradio/coop/air/synchronizer.h>
#include <gnuradio/coop/bursts.h>

#include "blocks/burst_block.h"
#include "blocks/guarded.h"

namespace gr::coop {
namespace {

class Shaper : public burst_shaper, public BurstBlock
{
public:
    explicit Shaper(int samples_per_symbol)
        : gr::block("burst_shaper", ports<dsp::Complex>(), ports<dsp::Complex, dsp::Complex>()),
          shaper_(samples_per_symbol)
    {
    }

private:
    void process(const Burst& burst) override
    {
        const air::Header& header = burst.info.header;
        for (std::size_t antenna = 0; antenna < dsp::transmit_antennas; ++antenna) {
            shaper_.shape(header, burst.items<dsp::Complex>(), antenna,
                          reserve<dsp::Complex>(antenna, shaper_.samples(header.format)));
            label(antenna, burst.info);
        }
    }

    air::BurstShaper shaper_;
};

class Synchronizer : public burst_synchronizer, public BufferedBlock
{
public:
    Synchronizer(int samples_per_symbol, air::Listen listen, double earlier)
        : gr::block("burst_synchronizer", ports<dsp::Complex>(), ports<dsp::Complex>()),
          synchronizer_(samples_per_symbol, listen), samples_per_symbol_(samples_per_symbol),
          earlier_(earlier)
    {
        dsp::require_range("earlier", earlier, 0, 1e9);
        // The scheduler sizes the buffer before us by this. A radio then has room for 65,536
        // samples, and a file is read in pieces of many bursts.
        set_relative_rate(1, 1 << 15);
    }

    ReceiverStatus status() const override { return status_.get(); }

private:
    Step step(std::span<Input> inputs) override
    {
        Input& input = inputs[0];
        if (input.ended()) {
            synchronizer_.finish();
        }
        if (auto info = synchronizer_.next()) {
            info->time += origin_;
            status_.with([&](ReceiverStatus& status) { status.time = info->time; });
            info->time -= earlier_;
            if (info->absent) {
                emit_absent(0, *info);
            } else {
                emit(0, *info, synchronizer_.symbols());
                note(*info);
            }
            return Step::again;
        }
        if (input.size() == 0) {
            return input.ended() ? Step::done : Step::starved;
        }
        follow_radio_time(input);
        const std::size_t count = input.items_before_tag(time_key_, 8192);
        place_ += static_cast<double>(count);
        synchronizer_.push(input.take<dsp::Complex>(count));
        status_.with([&](ReceiverStatus& status) {
            status.samples += count;
            status.clipped = synchronizer_.clipped();
        });
        return Step::again;
    }

    /// A time tag that is later than the count of samples says shows how many were lost.
    void follow_radio_time(Input& input)
    {
        const pmt::pmt_t time = input.tag(time_key_);
        const pmt::pmt_t rate = time ? input.tag(pmt::intern("rx_rate")) : nullptr;
        if (!rate) {
            return;
        }
        const double seconds = static_cast<double>(pmt::to_uint64(pmt::tuple_ref(time, 0))) +
                               pmt::to_double(pmt::tuple_ref(time, 1));
        const double place = seconds * pmt::to_double(rate);
        dsp::require_range("rx_time times rx_rate", place, 0, 1e18);
        // With the time since 1970, a double is only good to a few samples.
        const double lost = std::round(place - place_);
        if (!std::exchange(timed_, true)) {
            origin_ = lost / samples_per_symbol_;
        } else if (lost > 1e-15 * place) {
            synchronizer_.skip(static_cast<std::uint64_t>(lost));
            status_.with([](ReceiverStatus& status) { ++status.overflows; });
        }
        place_ = place;
    }

    void note(const air::BurstInfo& info)
    {
        const double snr =
            (dsp::power_gain(info.channel) + dsp::power_gain(info.paths)) / info.noise_variance;
        status_.with([&](ReceiverStatus& status) {
            ++status.bursts;
            status.misalignment = std::max(status.misalignment, info.misalignment);
            mean_snr_ += (snr - mean_snr_) /
                         static_cast<double>(std::min<std::uint64_t>(status.bursts, 200));
            status.snr_db = 10 * std::log10(mean_snr_);
            status.cfo = snr > 1 ? info.cfo : status.cfo;
        });
    }

    const pmt::pmt_t time_key_ = pmt::intern("rx_time");
    air::BurstSynchronizer synchronizer_;
    double samples_per_symbol_;
    double earlier_;
    bool timed_ = false;
    double origin_ = 0; ///< the radio's time at the first sample, in symbols
    double place_ = 0;  ///< and at the next one, in samples
    Guarded<ReceiverStatus> status_;
    double mean_snr_ = 0;
};

struct EstimateChannel {
    using In = dsp::Complex;
    using Out = dsp::Complex;

    static std::size_t output_size(const air::Format& format) { return format.data_symbols(); }

    void operator()(air::BurstInfo& info, std::span<const In> in, std::span<Out> out)
    {
        estimator.estimate_channel(in, info, out);
    }

    air::BurstEstimator estimator;
};

} // namespace

burst_shaper::sptr burst_shaper::make(int samples_per_symbol)
{
    return gnuradio::make_block_sptr<Shaper>(samples_per_symbol);
}

burst_synchronizer::sptr burst_synchronizer::make(int samples_per_symbol, air::Listen listen,
                                                  double earlier)
{
    return gnuradio::make_block_sptr<Synchronizer>(samples_per_symbol, listen, earlier);
}

channel_estimator::sptr channel_estimator::make()
{
    return gnuradio::make_block_sptr<StageBlock<channel_estimator, EstimateChannel>>(
        "channel_estimator");
}

} // namespace gr::coop
