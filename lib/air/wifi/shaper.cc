// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/fec/convolutional.h>
#include <gnuradio/coop/dsp/fft.h>

#include "air/wifi/bit_order.h"
#include "air/wifi/fields.h"
#include "air/wifi/parts.h"
#include "air/wifi/search.h"
#include "dsp/loops.h"

namespace gr::coop::air::wifi {
namespace {

/// Writes one antenna's OFDM symbols, one after another.
class Writer
{
public:
    Writer(std::span<Complex> out, std::size_t antenna, std::size_t antennas)
        : out_(out), antenna_(antenna), antennas_(antennas)
    {
    }

    /// So many samples, which end with a whole period. A second antenna is shifted by 4 or 8.
    void write(const Tones& tones, std::int64_t samples, bool ht, float sign = 1)
    {
        const auto period = dsp::Fft::at_least(fft_points).inverse(tones.bins);
        const auto gain = static_cast<float>(
            sign *
            std::sqrt(transmit_power / static_cast<double>(used_tones(ht).size() * antennas_)));
        const auto count = static_cast<std::size_t>(samples);
        for (std::size_t n = 0; n < count; ++n) {
            out_[n] = gain * period[(n - count + antenna_ * (ht ? 8 : 4)) % fft_points];
        }
        out_ = out_.subspan(count);
    }

    /// `place` is that of its first symbol among the signal fields.
    void write_signal(std::span<const Bit> bits, std::size_t place, Complex axis)
    {
        std::vector<Bit> coded(dsp::convolutional::coded_size(bits.size()));
        dsp::convolutional::encode(bits, coded);
        for (std::size_t first = 0; first < coded.size(); first += 48) {
            Tones tones = with_pilots(legacy_pilots(place++));
            for (std::size_t n = 0; const int tone : data_tones(false)) {
                tones[tone] = coded[first + bit_order({})[n++]] != 0 ? axis : -axis;
            }
            write(tones, long_symbol, false);
        }
    }

    static Tones with_pilots(const std::array<float, 4>& pilots)
    {
        Tones tones;
        for (std::size_t n = 0; n < pilots.size(); ++n) {
            tones[pilot_tones[n]] = pilots[n];
        }
        return tones;
    }

private:
    std::span<Complex> out_;
    std::size_t antenna_;
    std::size_t antennas_;
};

class Shaper : public WaveformShaper
{
public:
    /// The shortest space between packets, 16 us, is around each.
    std::size_t samples(const Header& header) const override
    {
        return Packet::of(header.format).samples() + 320;
    }

    std::size_t flushed_samples(const Header& header) const override
    {
        return samples(header) + OnsetSearch::lookahead;
    }

    void shape(const BurstInfo& info, std::span<const Complex> data, std::size_t antenna,
               double /*correction*/, std::span<Complex> out) override
    {
        const Packet packet = Packet::of(info.header.format);
        const std::size_t streams = packet.streams();
        dsp::require_size("the packet's symbols", data.size(),
                          streams * info.header.format.data_symbols());
        dsp::require_size("the packet's samples", out.size(), samples(info.header));
        dsp::set_zeros(out);
        Writer writer(out.subspan(padding_symbols * samples_per_symbol), antenna, streams);
        writer.write(short_training(), 2 * long_symbol, false);
        writer.write(long_training(false), 2 * long_symbol, false);
        writer.write_signal(legacy_signal(packet), 0, 1);
        if (packet.ht) {
            writer.write_signal(ht_signal(packet), 1, {0, 1});
            writer.write(short_training(), long_symbol, true, std::sqrt(56.0F / 52));
            for (std::size_t symbol = 0; symbol < streams; ++symbol) {
                writer.write(long_training(true), long_symbol, true,
                             training_sign(antenna, symbol));
            }
        }
        for (std::size_t symbol = 0, n = 0; symbol < packet.symbols(); ++symbol) {
            Tones tones = Writer::with_pilots(data_pilots(packet, antenna, symbol));
            for (const int tone : data_tones(packet.ht)) {
                tones[tone] = -data[n++ * streams + antenna]; // Wi-Fi's points are ours, negated.
            }
            writer.write(tones, packet.period(), packet.ht);
        }
    }
};

} // namespace

std::unique_ptr<WaveformShaper> make_shaper() { return std::make_unique<Shaper>(); }

} // namespace gr::coop::air::wifi
