// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/grid_waveform.h"
#include "dsp/loops.h"

#include <algorithm>

namespace gr::coop::air {
namespace {

/// The receiver has done all that an estimator does.
class Estimated : public WaveformEstimator
{
public:
    void periodogram(std::span<const Complex> /*burst*/, BurstInfo& /*info*/) override {}

    PilotCorrelations correlate(std::span<const Complex> /*burst*/, BurstInfo& /*info*/) override
    {
        throw std::invalid_argument("this waveform corrects its own carrier offset");
    }

    void estimate_channel(std::span<const Complex> burst, BurstInfo& /*info*/,
                          std::span<Complex> data) override
    {
        dsp::require_size("the burst", burst.size(), data.size());
        dsp::copy(burst, data.begin());
    }
};

} // namespace

std::unique_ptr<WaveformEstimator> GridWaveform::make_estimator() const
{
    return std::make_unique<Estimated>();
}

std::vector<std::uint32_t> GridWaveform::frame_order(const Format& format) const
{
    const auto tones = static_cast<std::uint32_t>(columns(format));
    const std::size_t count = data_symbols(format);
    std::vector<std::uint32_t> order;
    order.reserve(count);
    for (std::uint32_t tone = 0; tone < tones; ++tone) {
        for (auto place = tone; place < count; place += tones) {
            order.push_back(place);
        }
    }
    return order;
}

} // namespace gr::coop::air
