// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/types.h>

namespace gr::coop::dsp {

/// A space-time block code from an orthogonal design: in each period of a block, each sender sends
/// one of the block's symbols, perhaps negated or conjugated, or nothing.
class OrthogonalDesign
{
public:
    struct Entry {
        std::int8_t sign = 0; ///< 0 is silence
        std::uint8_t symbol = 0;
        bool conjugate = false;
    };

    /// For real symbols: rate 1, for 1 to 8 senders, in blocks of 1, 2, 4 or 8.
    static OrthogonalDesign real(int senders);

    /// For any symbols: rate 1 for one sender and for two, and 3/4 for three and four. Two is
    /// Alamouti's code as Mietzner et al. write it: one sends (a, b), the other (-b*, a*).
    static OrthogonalDesign complex(int senders);

    /// No code: all send the same.
    static OrthogonalDesign simulcast(int senders);

    std::size_t senders() const { return senders_; }
    std::size_t periods() const { return periods_; } ///< of a block
    std::size_t symbols() const { return symbols_; } ///< in a block
    const Entry& at(std::size_t period, std::size_t sender) const
    {
        return entries_[period][sender];
    }

    /// Throws unless the symbols are whole blocks.
    std::size_t periods_for(std::size_t symbols) const;

    /// One sender's column.
    void encode(std::span<const Complex> symbols, std::size_t sender, std::span<Complex> out) const;

private:
    OrthogonalDesign(int senders, std::size_t periods, std::size_t symbols);

    std::size_t senders_;
    std::size_t periods_;
    std::size_t symbols_;
    std::array<std::array<Entry, max_senders>, max_senders> entries_{};
};

/// The matched filter of Alamouti's code for a constant channel: each symbol times
/// power_gain(channel), plus noise. It may work in place.
void alamouti_combine(std::span<const Complex> received, const ChannelRow& channel,
                      std::span<Complex> symbols);

} // namespace gr::coop::dsp
