// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/preamble_search.h>
#include <gnuradio/coop/dsp/sync/rotate.h>
#include <gnuradio/coop/schemes/quantize_forward/destination.h>

#include <algorithm>

namespace gr::coop::quantize_forward {
namespace {

/// With time counted from the end of the prefix.
Branch after_prefix(std::span<const Complex> burst, dsp::Path path, float noise_variance)
{
    path.gain *= Complex(std::polar(1.0, dsp::two_pi * path.offset * air::prefix_symbols));
    return {
        burst.subspan(air::prefix_symbols), {path, std::max(noise_variance, 1e-20F)}, path.offset};
}

} // namespace

Destination::Destination(ReceiverKind kind, int relay_bits) : kind_(kind), relay_bits_(relay_bits)
{
    using enum ReceiverKind;
    dsp::require(kind == em || kind == pilot || kind == em_exact,
                 "on a link the receiver must be em-exact, em or pilot");
    dsp::require_range("relay_bits", relay_bits, 0, max_relay_bits);
}

air::Header Destination::source_header(const Heard* direct, const Heard* relayed)
{
    const bool trust_direct = direct != nullptr && (relayed == nullptr || !direct->info.predicted ||
                                                    relayed->info.predicted);
    air::Header header = (trust_direct ? direct : relayed)->info.header;
    header.format.role = air::Role::alone;
    return header;
}

void Destination::lay_out(const air::Header& header)
{
    const bool changed = header.format != layout_.format();
    layout_.set(header);
    if (changed) {
        const auto shifted = [](std::uint32_t time) {
            return time - std::uint32_t{air::prefix_symbols};
        };
        data_times_.clear();
        pilot_times_.clear();
        std::ranges::transform(layout_.data_times(), std::back_inserter(data_times_), shifted);
        std::ranges::transform(layout_.known_times().subspan(air::prefix_symbols),
                               std::back_inserter(pilot_times_), shifted);
        const bool exact =
            kind_ == ReceiverKind::em_exact && header.format.modulation <= dsp::Modulation::psk8;
        receiver_.emplace(header.format.modulation, exact ? relay_bits_ : 0);
    }
}

Branch Destination::unwrap(const Heard& relayed, Hop& second)
{
    outer_.set(relayed.info.header);
    const dsp::Path& path = relayed.info.paths[0];
    dsp::require_range("the relay's offset", path.offset, -1, 1);
    turned_.resize(relayed.symbols.size());
    dsp::rotate(relayed.symbols, 0, dsp::to_angle(-path.offset), turned_);
    air::pick(turned_, outer_.data_times(), inner_);
    second = {{path.gain, 0}, std::max(relayed.info.noise_variance, 1e-20F)};

    air::pick(inner_, layout_.known_times(), known_);
    std::array<dsp::Path, 1> both{};
    fitter_.search(layout_.known(known_), air::max_cfo, true, both);
    const float noise_variance = fitter_.refine(layout_.known(known_), 1, both);
    return after_prefix(inner_, both[0], noise_variance);
}

bool Destination::decode(const air::Header& header, const Heard* direct, const Heard* relayed,
                         std::span<dsp::Bit> bits)
{
    lay_out(header);
    Receiver::Frame frame{.data_times = data_times_,
                          .pilot_times = pilot_times_,
                          .pilots = layout_.sent(0).subspan(air::prefix_symbols),
                          .refine = kind_ != ReceiverKind::pilot,
                          .network = header.format.network};
    if (direct != nullptr && direct->info.header.format == header.format) {
        dsp::require_size("the source's burst", direct->symbols.size(), layout_.symbols());
        dsp::require_range("the source's offset", direct->info.paths[0].offset, -1, 1);
        frame.direct =
            after_prefix(direct->symbols, direct->info.paths[0], direct->info.noise_variance);
    }
    if (relayed != nullptr && source_header(nullptr, relayed).format == header.format) {
        frame.relayed = unwrap(*relayed, frame.second_hop.emplace());
    }
    return receiver_->decode(frame, bits);
}

void Destination::rebuild(std::span<const dsp::Bit> bits, std::span<Complex> burst)
{
    dsp::require_size("the burst", burst.size(), layout_.symbols());
    const air::Format& format = layout_.format();
    turned_.resize(format.frame_symbols);
    for (std::size_t n = 0; n * frame_bits < bits.size(); ++n) {
        std::array<dsp::Bit, coded_bits> coded;
        code().encode(bits.subspan(n * frame_bits, frame_bits), coded);
        dsp::map_symbols(format.modulation, coded, turned_);
        for (std::size_t k = 0; k < turned_.size(); ++k) {
            burst[layout_.data_times()[n * turned_.size() + k]] = turned_[k];
        }
    }
    for (std::size_t k = 0; k < layout_.known_times().size(); ++k) {
        burst[layout_.known_times()[k]] = layout_.sent(0)[k];
    }
}

} // namespace gr::coop::quantize_forward
