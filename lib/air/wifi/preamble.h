// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/fec/convolutional.h>

#include "air/wifi/fields.h"
#include "air/wifi/search.h"

namespace gr::coop::air::wifi {

/// How many samples a window begins before its period, which leaves room for paths before the mean.
inline int window_lead(const Packet& packet) { return packet.short_guard ? 3 : 5; }

/// What a packet's training and signal fields show.
struct Preamble {
    Onset onset;
    Packet packet;
    std::array<Tones, 2> gains; ///< of each stream
    float noise_variance = 0;   ///< on a tone
    float gain_errors = 0;      ///< the power that the errors of all streams' gains add to that
};

class PreambleReader
{
public:
    std::variant<std::monostate, Preamble, Unsupported> read(const SampleStore& store,
                                                             const Onset& onset);

private:
    /// A signal field's symbols, matched to the channel and with their pilots' phase taken out.
    using Symbol = std::array<Complex, 48>;

    static Symbol signal_symbol(const SampleStore& store, const Preamble& preamble,
                                std::size_t place);
    /// False if the symbols fit no codeword well.
    bool decode(std::span<const Symbol> symbols, Complex axis, std::span<dsp::Bit> bits);
    static void train(const SampleStore& store, bool smoothly, Preamble& preamble);

    dsp::ViterbiDecoder decoder_;
};

} // namespace gr::coop::air::wifi
