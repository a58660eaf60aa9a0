// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/waveform.h"
#include "schemes/virtual_mimo/rate_control.h"
#include "transport/rate_control.h"

namespace gr::coop::virtual_mimo {
namespace {

/// In symbols. While Alamouti's code is in use, a frame of two streams tests the relay this often.
constexpr std::size_t probe_interval = 60'000;

class AdaptiveRate : public transport::RateControl
{
public:
    AdaptiveRate(const air::Format& format, bool relayed) : RateControl(format), relayed_(relayed)
    {
        dsp::require(format.sending_antennas() == 2,
                     "rate control is for a source with two antennas");
    }

    void learn(const conference::Report& report) override { chances_ = report.chances; }

    air::Format format(bool informed, bool sure) const override
    {
        return format_of(mode(informed, sure), base);
    }

    void commit(bool informed) override { mode_ = mode(informed, false); }

    std::optional<air::Format> probe(bool informed) const override
    {
        const bool due =
            since_two_streams_ >= probe_interval * 16 / base.waveform->bursts_in_flight;
        return relayed_ && due && format(informed, false).alamouti
                   ? std::optional(format_of(probing_mode, base))
                   : std::nullopt;
    }

    void note_sent(const air::Format& format) override
    {
        since_two_streams_ = format.alamouti ? since_two_streams_ + air::burst_symbols(format) : 0;
    }

private:
    std::size_t mode(bool informed, bool sure) const
    {
        return chances_ ? best_mode(*chances_, mode_, relayed_ && informed, sure) : mode_;
    }

    bool relayed_;
    std::optional<Chances> chances_;
    std::size_t mode_ = first_mode;           ///< of the last full burst
    std::size_t since_two_streams_ = 1 << 30; ///< in symbols
};

} // namespace
} // namespace gr::coop::virtual_mimo

std::unique_ptr<gr::coop::transport::RateControl>
gr::coop::transport::adaptive_rate(const air::Format& format, bool relayed)
{
    return std::make_unique<virtual_mimo::AdaptiveRate>(format, relayed);
}
