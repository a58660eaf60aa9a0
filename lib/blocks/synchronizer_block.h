// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/bursts.h>

#include "blocks/buffered_block.h"
#include "blocks/guarded.h"

namespace gr::coop {

/// Runs what finds bursts in a stream, by the radio's clock.
template <class Interface, class Finder>
class SynchronizerBlock : public Interface, public BufferedBlock
{
public:
    SynchronizerBlock(const std::string& name, int samples_per_symbol, auto listen, double earlier)
        : gr::block(name, ports<dsp::Complex>(), ports<dsp::Complex>()),
          synchronizer_(samples_per_symbol, listen), samples_per_symbol_(samples_per_symbol),
          earlier_(earlier)
    {
        dsp::require_range("earlier", earlier, 0, 1e9);
        // The scheduler sizes the buffer before us by this. A radio then has room for 65,536
        // samples, and a file is read in pieces of many bursts.
        this->set_relative_rate(1, 1 << 15);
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
                emit(0, *info, synchronizer_.items());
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
    Finder synchronizer_;
    double samples_per_symbol_;
    double earlier_;
    bool timed_ = false;
    double origin_ = 0; ///< the radio's time at the first sample, in symbols
    double place_ = 0;  ///< and at the next one, in samples
    Guarded<ReceiverStatus> status_;
    double mean_snr_ = 0;
};

} // namespace gr::coop
