// SPDX-License-Identifier: GPL-3.0-or-later
// Shaped pulses, with a pilot among every few.

#include <gnuradio/coop/air/single_carrier/estimator.h>
#include <gnuradio/coop/air/single_carrier/group_shaper.h>
#include <gnuradio/coop/air/single_carrier/group_survey.h>
#include <gnuradio/coop/dsp/linear.h>

#include "air/single_carrier/motion.h"
#include "air/single_carrier/receivers.h"
#include "air/tiling.h"

namespace gr::coop::air::single_carrier {
namespace {

class Shaper : public WaveformShaper
{
public:
    explicit Shaper(int samples_per_symbol)
        : samples_to_find_(search_window +
                           (prefix_symbols + 3 * padding_symbols) * samples_per_symbol)
    {
    }

    std::size_t flushed_samples(const Header& header) const final
    {
        return std::max(samples(header), samples_to_find_) + Cleaner::delay;
    }

private:
    std::size_t samples_to_find_;
};

class AntennaShaper : public Shaper
{
public:
    explicit AntennaShaper(int samples_per_symbol)
        : Shaper(samples_per_symbol), shaper_(samples_per_symbol)
    {
    }

    std::size_t samples(const Header& header) const override
    {
        return shaper_.samples(header.format);
    }

    void shape(const BurstInfo& info, std::span<const Complex> data, std::size_t antenna,
               double /*correction*/, std::span<Complex> out) override
    {
        shaper_.shape(info.header, data, antenna, out);
    }

private:
    BurstShaper shaper_;
};

class SenderShaper : public Shaper
{
public:
    explicit SenderShaper(int samples_per_symbol)
        : Shaper(samples_per_symbol), shaper_(samples_per_symbol)
    {
    }

    std::size_t samples(const Header& header) const override { return shaper_.samples(header); }

    void shape(const BurstInfo& info, std::span<const Complex> data, std::size_t /*antenna*/,
               double correction, std::span<Complex> out) override
    {
        shaper_.shape(info, data, correction, out);
    }

private:
    GroupShaper shaper_;
};

/// BurstEstimator's work, in a channel that may move.
class Estimator : public WaveformEstimator
{
public:
    void periodogram(std::span<const Complex> burst, BurstInfo& info) override
    {
        still_.periodogram(burst, info);
    }

    PilotCorrelations correlate(std::span<const Complex> burst, BurstInfo& info) override
    {
        return still_.correlate(burst, info);
    }

    void estimate_channel(std::span<const Complex> burst, BurstInfo& info,
                          std::span<Complex> data) override
    {
        info.tiles.clear();
        still_.estimate_channel(burst, info, data);
        const auto dc_offset = tracker_.follow(burst, info, info.noise_variance);
        if (!dc_offset) {
            return;
        }
        turned_.assign(burst.begin(), burst.end());
        dsp::shift_and_scale(*dc_offset, 1, turned_);
        dsp::rotate(turned_, 0, dsp::to_angle(-info.cfo), turned_);
        for (std::size_t n = 0; n < data.size(); ++n) {
            data[n] = turned_[prefix_symbols + 1 + n + n / data_per_pilot];
        }
        summarize_tiles(info);
    }

private:
    BurstEstimator still_;
    GainTracker tracker_;
    std::vector<Complex> turned_;
};

class SingleCarrier : public Waveform
{
public:
    SingleCarrier() { name = "single-carrier"; }

    void check(const Format& format) const override { require_no_sizes(format); }

    std::size_t burst_symbols(const Format& format) const override
    {
        return format.senders * prefix_symbols + pilot_count(format) + training_symbols(format) +
               data_symbols(format);
    }

    /// A burst that is sent again has all the symbols of the first as its data.
    std::size_t data_symbols(const Format& format) const override
    {
        return format.role == Role::again ? burst_symbols(format.with(Role::alone))
                                          : Waveform::data_symbols(format);
    }

    /// Longer frames fail more often.
    void size_frames(int bits, Format& format) const override
    {
        format.frame_symbols = adaptive_frame_symbols(format, 1568, bits);
        format.frames = (1568 + format.frame_symbols / 2) / format.frame_symbols;
    }

    std::unique_ptr<WaveformShaper> make_shaper(Role role, int samples_per_symbol) const override
    {
        if (role == Role::antennas) {
            return std::make_unique<AntennaShaper>(samples_per_symbol);
        }
        return std::make_unique<SenderShaper>(samples_per_symbol);
    }

    std::unique_ptr<WaveformReceiver> make_receiver(Hearing hearing,
                                                    int samples_per_symbol) const override
    {
        return single_carrier::make_receiver(hearing, samples_per_symbol);
    }

    std::unique_ptr<WaveformEstimator> make_estimator() const override
    {
        return std::make_unique<Estimator>();
    }

    bool follows_each_phase(const Format& format) const override { return follows_motion(format); }

    std::array<double, 2> correlation_lags(const Format& format) const override
    {
        const auto [short_lag, long_lag] = lags_in_pilots(format);
        return {static_cast<double>(short_lag * pilot_spacing),
                static_cast<double>(long_lag * pilot_spacing)};
    }

    double time_variance(const BurstInfo& info) const override
    {
        return prefix_time_variance(info);
    }
};

const bool single_carrier_added = Waveform::add(Waveform::usual());

} // namespace
} // namespace gr::coop::air::single_carrier

const gr::coop::air::Waveform& gr::coop::air::Waveform::usual()
{
    static const single_carrier::SingleCarrier waveform;
    return waveform;
}
