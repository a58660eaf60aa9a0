// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/grid_waveform.h"
#include "air/wifi/parts.h"
#include "air/wifi/tones.h"

#include <algorithm>

namespace gr::coop::air::wifi {
namespace {

void check_rate(int per_symbol)
{
    dsp::require(per_symbol == samples_per_symbol,
                 "Wi-Fi fills the sample rate by itself: leave samples_per_symbol at 2");
}

class Wifi : public GridWaveform
{
public:
    Wifi()
    {
        name = "wifi";
        crowded = true;
        response_spacing = 1.0 / fft_points;
    }

    void check(const Format& format) const override
    {
        dsp::require(format.code == "wifi", "Wi-Fi packets have the code of that name");
    }

    std::size_t burst_symbols(const Format& format) const override
    {
        return Packet::of(format).samples() / samples_per_symbol;
    }

    std::unique_ptr<WaveformShaper> make_shaper(Role /*role*/, int per_symbol) const override
    {
        check_rate(per_symbol);
        return wifi::make_shaper();
    }

    std::unique_ptr<WaveformReceiver> make_receiver(Hearing hearing, int per_symbol) const override
    {
        if (hearing != Hearing::antennas) {
            lacks("groups");
        }
        check_rate(per_symbol);
        return wifi::make_receiver();
    }

    bool follows_each_phase(const Format& /*format*/) const override { return true; }

    std::size_t columns(const Format& format) const override
    {
        return Packet::of(format).data_tones();
    }

    std::optional<std::size_t> column_at(const Format& format, double frequency) const override
    {
        const auto tones = data_tones(Packet::of(format).ht);
        return std::ranges::find(tones, std::lround(frequency * fft_points)) - tones.begin();
    }

    double power() const override { return wifi::transmit_power; }
    double band(const Format& /*format*/, int /*per_symbol*/) const override
    {
        return 56.0 / fft_points;
    }
};

const Wifi wifi_waveform;
const bool wifi_added = Waveform::add(wifi_waveform);

} // namespace
} // namespace gr::coop::air::wifi
