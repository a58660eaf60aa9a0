// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/stbc/alamouti.h>

namespace gr::coop::dsp {

void alamouti_encode(std::span<const Complex> symbols, std::span<Complex> first,
                     std::span<Complex> second)
{
    require_multiple("the symbols", symbols.size(), 2);
    require_size("the first antenna", first.size(), symbols.size());
    require_size("the second antenna", second.size(), symbols.size());
    for (std::size_t n = 0; n < symbols.size(); n += 2) {
        first[n] = symbols[n];
        second[n] = symbols[n + 1];
        first[n + 1] = -std::conj(symbols[n + 1]);
        second[n + 1] = std::conj(symbols[n]);
    }
}

void alamouti_combine(std::span<const Complex> received, const ChannelRow& channel,
                      std::span<Complex> symbols)
{
    require_multiple("the received samples", received.size(), 2);
    require_size("the symbols", symbols.size(), received.size());
    for (std::size_t n = 0; n < received.size(); n += 2) {
        const Complex early = received[n];
        const Complex late = std::conj(received[n + 1]);
        symbols[n] = std::conj(channel[0]) * early + channel[1] * late;
        symbols[n + 1] = std::conj(channel[1]) * early - channel[0] * late;
    }
}

} // namespace gr::coop::dsp
