// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/fec/convolutional.h>

#include <algorithm>

namespace gr::coop::dsp::convolutional {

std::size_t information_size(std::size_t coded_bits)
{
    if (coded_bits % 2 != 0 || coded_bits < 2 * tail_bits) {
        throw std::invalid_argument("a codeword has an even number of bits, at least 12, not " +
                                    std::to_string(coded_bits));
    }
    return coded_bits / 2 - tail_bits;
}

void encode(std::span<const Bit> information, std::span<Bit> coded)
{
    require_size("the codeword", coded.size(), coded_size(information.size()));
    static constexpr auto outputs = [] {
        std::array<std::array<Bit, 2>, 128> table{};
        for (unsigned state = 0; state < table.size(); ++state) {
            table[state] = {static_cast<Bit>(output(state) & 1),
                            static_cast<Bit>(output(state) >> 1)};
        }
        return table;
    }();

    unsigned shift_register = 0;
    Bit* out = coded.data();
    const auto shift_in = [&](unsigned bit) {
        shift_register = 2 * shift_register + bit;
        out = std::copy_n(outputs[shift_register & 127].data(), 2, out);
    };
    for (const Bit bit : information) {
        shift_in(bit & 1U);
    }
    for (std::size_t n = 0; n < tail_bits; ++n) {
        shift_in(0);
    }
}

} // namespace gr::coop::dsp::convolutional
