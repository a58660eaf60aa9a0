// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>
#include <gnuradio/coop/schemes/af_scfde/burst.h>

#include <algorithm>

namespace gr::coop::af_scfde {
namespace {

/// The symbols of a burst that a relay sends on.
constexpr std::size_t forwarded_from = frame_start - 48;
constexpr std::size_t forwarded_to = burst_length + 96;

} // namespace

air::Format format_of(dsp::Modulation modulation)
{
    const auto bits = static_cast<int>(dsp::bits_per_symbol(modulation));
    return air::Format{modulation, bits, static_cast<int>(data_symbols) / bits}.with(
        air::Structure::listen);
}

Transmitter::Transmitter(int samples_per_symbol)
    : samples_per_symbol_(air::checked_samples_per_symbol(samples_per_symbol)),
      pulse_(air::transmit_filter())
{
}

std::size_t Transmitter::samples() const
{
    return (burst_length + 2 * air::padding_symbols) * samples_per_symbol_;
}

std::size_t Transmitter::forwarded_samples() const
{
    return (air::padding_symbols + forwarded_to) * samples_per_symbol_;
}

void Transmitter::shape(const air::Header& header, std::size_t shift, std::span<const Complex> half,
                        std::span<Complex> out)
{
    constexpr std::size_t lead = air::padding_symbols + air::pulse_reach;
    const auto amplitude = static_cast<float>(std::sqrt(air::transmit_power));
    symbols_.assign(frame_start + half.size() + 2 * lead, {});
    air::cyclic_prefix::write_prefix(header, shift, amplitude,
                                     std::span(symbols_).subspan(lead, prefix_length));
    dsp::add_scaled(amplitude, half, std::span(symbols_).subspan(lead + frame_start, half.size()));
    pulse_.sample(symbols_, dsp::to_position(air::pulse_reach),
                  dsp::to_position(1.0 / static_cast<double>(samples_per_symbol_)), out);
}

void Transmitter::send(const air::Header& header, std::span<const Complex> half,
                       std::span<Complex> out)
{
    dsp::require_size("a frame's half", half.size(), frame_length);
    dsp::require_size("the burst's samples", out.size(), samples());
    // The relay sends the same prefix. Half a period apart, the two cannot cancel in every bin.
    shape(header, header.format.role == air::Role::again ? prefix_period / 2 : 0, half, out);
}

void Transmitter::forward(const air::BurstInfo& heard, std::span<const Complex> kept,
                          std::span<Complex> out)
{
    dsp::require_size("the kept samples", kept.size(), kept_length * samples_per_symbol_);
    dsp::require_size("the burst's samples", out.size(), forwarded_samples());
    dsp::require_range("the burst's offset", heard.cfo, -1, 1);
    air::Header header = heard.header;
    header.format.role = air::Role::again;
    // What it stored is turning at the source's offset, and so must its prefix be.
    const auto prefix = out.first((air::padding_symbols + forwarded_from) * samples_per_symbol_);
    shape(header, 0, {}, prefix);
    dsp::rotate(prefix, 0, dsp::to_angle(heard.cfo / static_cast<double>(samples_per_symbol_)),
                prefix);

    const auto rest = out.subspan(prefix.size());
    const auto stored = kept.subspan(forwarded_from * samples_per_symbol_, rest.size());
    std::ranges::fill(rest, Complex{});
    if (centre(stored, 0, symbols_)) {
        dsp::add_scaled(static_cast<float>(std::sqrt(air::transmit_power)), symbols_, rest);
    }
}

} // namespace gr::coop::af_scfde
