// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/wifi/preamble.h"

#include <gnuradio/coop/dsp/linear.h>

#include "air/wifi/bit_order.h"
#include "air/wifi/smoother.h"

namespace gr::coop::air::wifi {
namespace {

constexpr std::int64_t guard = long_symbol - std::int64_t{fft_points};

/// Whether BPSK symbols lie along the imaginary axis.
bool is_turned(std::span<const Complex> symbols)
{
    float excess = 0;
    for (const Complex symbol : symbols) {
        excess += (symbol * symbol).real() / std::sqrt(std::norm(symbol) + 1e-30F);
    }
    return excess < 0;
}

} // namespace

PreambleReader::Symbol PreambleReader::signal_symbol(const SampleStore& store,
                                                     const Preamble& preamble, std::size_t place)
{
    const Tones heard = preamble.onset.tones(
        store, signal_start + static_cast<std::int64_t>(place) * long_symbol + guard,
        window_lead({}));
    const Tones& gains = preamble.gains[0];
    Complex turn;
    float power = 0;
    for (std::size_t n = 0; const float pilot : legacy_pilots(place)) {
        turn += pilot * gains[pilot_tones[n]] * std::conj(heard[pilot_tones[n]]);
        power += std::norm(gains[pilot_tones[n++]]);
    }
    // So soon after the training, weak pilots say less of the phase than that does.
    turn += 4 * preamble.noise_variance;
    turn /= (std::abs(turn) + 1e-30F) * (power + preamble.noise_variance);
    Symbol symbol;
    for (std::size_t n = 0; const int tone : data_tones(false)) {
        symbol[n++] = heard[tone] * std::conj(gains[tone]) * turn;
    }
    return symbol;
}

bool PreambleReader::decode(std::span<const Symbol> symbols, Complex axis, std::span<dsp::Bit> bits)
{
    std::array<float, 96> llrs{};
    std::array<dsp::Bit, 96> coded{};
    const std::size_t size = 48 * symbols.size();
    for (std::size_t n = 0; n < size; ++n) {
        llrs[n / 48 * 48 + bit_order({})[n % 48]] =
            -(symbols[n / 48][n % 48] * std::conj(axis)).real();
    }
    decoder_.decode(std::span(llrs).first(size), bits);
    dsp::convolutional::encode(bits, std::span(coded).first(size));
    float against = 0;
    float total = 0;
    for (std::size_t n = 0; n < size; ++n) {
        against += (llrs[n] < 0) != (coded[n] != 0) ? std::abs(llrs[n]) : 0;
        total += std::abs(llrs[n]);
    }
    return against < 0.07F * total; // For noise, the best codeword has about twice that against it.
}

void PreambleReader::train(const SampleStore& store, bool smoothly, Preamble& preamble)
{
    const std::size_t streams = preamble.packet.streams();
    const auto count = static_cast<float>(streams);
    preamble.gains = {};
    for (std::size_t symbol = 0; symbol < streams; ++symbol) {
        const Tones heard = preamble.onset.tones(
            store, ht_training_start + static_cast<std::int64_t>(symbol) * long_symbol + guard,
            window_lead(preamble.packet));
        for (std::size_t s = 0; s < streams; ++s) {
            for (const int tone : used_tones(true)) {
                preamble.gains.at(s)[tone] +=
                    heard[tone] * long_training(true)[tone] * (training_sign(s, symbol) / count);
            }
        }
    }
    const float noise = preamble.noise_variance / count;
    preamble.gain_errors = 0;
    for (Tones& gains : std::span(preamble.gains).first(streams)) {
        preamble.gain_errors += noise * (smoothly ? smooth(true, noise, gains) : 1);
    }
}

std::variant<std::monostate, Preamble, Unsupported> PreambleReader::read(const SampleStore& store,
                                                                         const Onset& onset)
{
    Preamble preamble{onset};
    const Tones first = onset.tones(store, long_training_start, window_lead({}));
    const Tones second = onset.tones(store, long_training_start + fft_points, window_lead({}));
    for (const int tone : used_tones(false)) {
        preamble.gains[0][tone] = (first[tone] + second[tone]) * long_training(false)[tone] / 2.0F;
        // The least is what a float's rounding, and a good sender, leave.
        preamble.noise_variance +=
            (std::norm(first[tone] - second[tone]) / 2 + 1e-5F * std::norm(first[tone]) + 1e-30F) /
            52;
    }
    const auto smooth_legacy = [&preamble, &gains = preamble.gains[0]] {
        preamble.gain_errors =
            preamble.noise_variance / 2 * smooth(false, preamble.noise_variance / 2, gains);
    };
    // From 13 dB on the signal fields can do without, and 802.11n has a training of its own.
    const auto& bins = preamble.gains[0].bins;
    const bool weak = dsp::inner_product(bins, bins).real() < 20 * 52 * preamble.noise_variance;
    if (weak) {
        smooth_legacy();
    }

    std::array<Symbol, 3> symbols{signal_symbol(store, preamble, 0)};
    LegacySignal legacy{};
    const auto packet =
        decode(std::span(symbols).first(1), 1, legacy) ? read_legacy_signal(legacy) : std::nullopt;
    if (!packet) {
        return {};
    }
    preamble.packet = *packet;
    if (packet->rate == 0) { // Every later format begins as a packet of 6 Mbit/s.
        symbols[1] = signal_symbol(store, preamble, 1);
        symbols[2] = signal_symbol(store, preamble, 2);
        if (is_turned(symbols[1])) {
            HtSignal bits{};
            decode(std::span(symbols).last(2), {0, 1}, bits);
            const auto reading = read_ht_signal(bits);
            if (const auto* found = std::get_if<HtReading>(&reading)) {
                preamble.packet = found->packet;
                train(store, found->smooth, preamble);
                return preamble;
            }
            if (const auto* kind = std::get_if<Unsupported>(&reading)) {
                return *kind;
            }
            return {};
        }
        if (LegacySignal again{};
            decode(std::span(symbols).subspan(1, 1), 1, again) && again == legacy) {
            return Unsupported::he;
        }
        if (is_turned(symbols[2])) {
            return Unsupported::vht;
        }
    }
    if (packet->length < fewest_bytes) {
        return {};
    }
    if (!weak) {
        smooth_legacy();
    }
    return preamble;
}

} // namespace gr::coop::air::wifi
