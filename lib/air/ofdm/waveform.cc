// SPDX-License-Identifier: GPL-3.0-or-later
// Orthogonal frequency-division multiplexing.

#include "air/ofdm/estimator.h"
#include "air/ofdm/parts.h"
#include "air/tiling.h"

#include <bit>

namespace gr::coop::air::ofdm {
namespace {

class Ofdm : public Waveform
{
public:
    Ofdm()
    {
        name = "ofdm";
        needs_one_carrier = true; // or else the subcarriers do not stay apart
        takes_users = true;
        frames_take_turns = true;
        bursts_in_flight = 8;
        against_multipath = "lengthen the cyclic prefix, or lower the sample rate";
        against_motion = "use a smaller FFT, or raise the sample rate";
    }

    void check(const Format& format) const override
    {
        dsp::require((format.role == Role::antennas || format.role == Role::together) &&
                         format.senders <= 2,
                     "OFDM is for a MIMO source, or for a group of one or two senders");
        dsp::require_range("fft_size", format.fft_size, 128, 4096);
        dsp::require(std::has_single_bit(static_cast<unsigned>(format.fft_size)),
                     "fft_size must be a power of two");
        // The pilots of three or four antennas tell apart the delays in a quarter of the FFT.
        const int share = format.sending_antennas() > 2 ? 8 : 4;
        dsp::require_range("cyclic_prefix, for this FFT and these antennas,", format.cyclic_prefix,
                           8, static_cast<double>(format.fft_size) / share);
        dsp::require_multiple("cyclic_prefix", format.cyclic_prefix, ofdm::samples_per_symbol);
    }

    std::size_t burst_symbols(const Format& format) const override
    {
        return burst_samples(format) / ofdm::samples_per_symbol;
    }

    /// The frames fill up to four runs of data between pilots, at the default sizes. Shorter ones
    /// would leave a burst of 64QAM too short.
    void size_frames(int bits, Format& format) const override
    {
        constexpr int run_symbols = 8 * 392;
        format.frame_symbols = adaptive_frame_symbols(format, 1792, bits);
        const int runs = std::min(4, max_frames * format.frame_symbols / run_symbols);
        format.frames = runs * run_symbols / format.frame_symbols;
    }

    std::unique_ptr<WaveformShaper> make_shaper(Role /*role*/, int per_symbol) const override
    {
        return ofdm::make_shaper(per_symbol);
    }

    std::unique_ptr<WaveformReceiver> make_receiver(Hearing hearing, int per_symbol) const override
    {
        return ofdm::make_receiver(hearing, per_symbol);
    }

    std::unique_ptr<WaveformEstimator> make_estimator() const override
    {
        return std::make_unique<Estimator>();
    }

    /// The middle one is at 0 Hz, and empty.
    std::size_t columns(const Format& format) const override { return subcarriers(format) + 1; }

    std::size_t column_start(const Format& format, std::size_t column) const override
    {
        const std::size_t block = block_symbols(format);
        const std::size_t used = subcarriers(format);
        const std::size_t before = column > used / 2 ? column - 1 : column;
        return Waveform::data_symbols(format) / block * before / used * block;
    }

    std::optional<std::size_t> column_at(const Format& format, double frequency) const override
    {
        return static_cast<std::size_t>(std::lround(frequency * format.fft_size)) +
               columns(format) / 2;
    }

    /// Each frame is spread over the whole band.
    std::vector<std::uint32_t> frame_order(const Format& format) const override
    {
        std::vector<std::uint32_t> order;
        const auto block = static_cast<int>(block_symbols(format));
        for (int first = 0; first < format.frame_symbols; first += block) {
            for (int n = 0; n < format.frames * block; ++n) {
                order.push_back(n / block * format.frame_symbols + first + n % block);
            }
        }
        return order;
    }

    double power() const override { return ofdm::transmit_power; }

    double band(const Format& format, int /*per_symbol*/) const override
    {
        return static_cast<double>(subcarriers(format)) / format.fft_size;
    }

    std::array<double, 2> correlation_lags(const Format& format) const override
    {
        return ofdm::correlation_lags(format);
    }

    double timing_tolerance(const Format& format) const override
    {
        return std::max(format.cyclic_prefix / 32.0, 1.5);
    }

    double time_variance(const BurstInfo& info) const override
    {
        return ofdm::time_variance(info.header.format,
                                   dsp::power_gain(info.channel) / info.noise_variance);
    }

    std::optional<double> misalignment_power(const Format& format, double apart) const override
    {
        return std::abs(apart) > format.cyclic_prefix / 2.0 ? std::nullopt : std::optional(0.0);
    }
};

const Ofdm ofdm_waveform;
const bool ofdm_added = Waveform::add(ofdm_waveform);

} // namespace
} // namespace gr::coop::air::ofdm
