// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/stbc/design.h>

#include <bit>

namespace gr::coop::dsp {
namespace {

/// The sign of e_a e_b = +-e_(a xor b), among the units of the Cayley-Dickson algebra of that size:
/// the complex numbers, the quaternions or the octonions. Their products keep lengths, which is
/// just what makes the multiplication table an orthogonal design.
int product_sign(std::size_t a, std::size_t b, std::size_t size)
{
    if (size == 1) {
        return 1;
    }
    const std::size_t half = size / 2;
    const int conjugation = b % half == 0 ? 1 : -1;
    if (a < half) {
        return b < half ? product_sign(a, b, half) : product_sign(b - half, a, half);
    }
    return b < half ? conjugation * product_sign(a - half, b, half)
                    : -conjugation * product_sign(b - half, a - half, half);
}

} // namespace

OrthogonalDesign::OrthogonalDesign(int senders, std::size_t periods, std::size_t symbols)
    : senders_(senders), periods_(periods), symbols_(symbols)
{
    require_range("senders", senders, 1, max_senders);
}

OrthogonalDesign OrthogonalDesign::real(int senders)
{
    const std::size_t size = std::bit_ceil(static_cast<std::size_t>(senders) & 15);
    OrthogonalDesign design(senders, size, size);
    for (std::size_t sender = 0; sender < design.senders_; ++sender) {
        for (std::size_t symbol = 0; symbol < size; ++symbol) {
            design.entries_[sender ^ symbol][sender] = {
                static_cast<std::int8_t>(product_sign(sender, symbol, size)),
                static_cast<std::uint8_t>(symbol)};
        }
    }
    return design;
}

OrthogonalDesign OrthogonalDesign::complex(int senders)
{
    require_range("the senders of complex symbols", senders, 1, 4);
    const std::size_t periods = std::bit_ceil(static_cast<std::size_t>(senders));
    OrthogonalDesign design(senders, periods, periods == 4 ? 3 : periods);
    constexpr bool conjugate = true;
    design.entries_ = {{{{{1, 0}, {-1, 1, conjugate}, {-1, 2, conjugate}, {}}},
                        {{{1, 1}, {1, 0, conjugate}, {}, {-1, 2, conjugate}}},
                        {{{1, 2}, {}, {1, 0, conjugate}, {1, 1, conjugate}}},
                        {{{}, {1, 2}, {-1, 1}, {1, 0}}}}};
    return design;
}

OrthogonalDesign OrthogonalDesign::simulcast(int senders)
{
    OrthogonalDesign design(senders, 1, 1);
    design.entries_[0].fill({1, 0});
    return design;
}

std::size_t OrthogonalDesign::periods_for(std::size_t symbols) const
{
    require_multiple("the symbols", symbols, symbols_);
    return symbols / symbols_ * periods_;
}

void OrthogonalDesign::encode(std::span<const Complex> symbols, std::size_t sender,
                              std::span<Complex> out) const
{
    require(sender < senders_, "the design has no such sender");
    require_size("the sender's column", out.size(), periods_for(symbols.size()));
    for (std::size_t period = 0; period < periods_; ++period) {
        const Entry entry = at(period, sender);
        const auto real_sign = static_cast<float>(entry.sign);
        const float imaginary_sign = entry.conjugate ? -real_sign : real_sign;
        for (std::size_t from = entry.symbol, to = period; to < out.size();
             from += symbols_, to += periods_) {
            out[to] = {real_sign * symbols[from].real(), imaginary_sign * symbols[from].imag()};
        }
    }
}

void alamouti_combine(std::span<const Complex> received, const ChannelRow& channel,
                      std::span<Complex> symbols)
{
    require_multiple("the received samples", received.size(), 2);
    require_size("the symbols", symbols.size(), received.size());
    for (std::size_t n = 0; n < received.size(); n += 2) {
        const Complex early = received[n];
        const Complex late = received[n + 1];
        symbols[n] = std::conj(channel[0]) * early + channel[1] * std::conj(late);
        symbols[n + 1] = std::conj(channel[0]) * late - channel[1] * std::conj(early);
    }
}

} // namespace gr::coop::dsp
