// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/types.h>

#include <memory>

namespace gr::coop::dsp {

/// One code block of 5G's LDPC code (3GPP TS 38.212, 5.3.2), with rate matching at redundancy
/// version 0. It has no CRC and no bit interleaver.
///
/// The mother codeword has columns of `lifting` bits: the information bits, zeros that fill their
/// columns, and the parity bits. The first two columns and the zeros are not sent.
class LdpcCode
{
public:
    static constexpr std::size_t fewest_bits = 12;
    static constexpr std::size_t most_bits = 8448;

    /// The base graph follows from the sizes, by the standard's rule.
    LdpcCode(std::size_t bits, std::size_t coded_bits);

    /// Check n of its row has bit (n + shift) modulo the lifting of this column.
    struct Edge {
        std::size_t column;
        std::size_t shift;
    };

    /// Bits of the mother codeword that are sent one after another.
    struct Run {
        std::size_t first;
        std::size_t count;
    };

    std::size_t bits() const { return bits_; }
    std::size_t coded_bits() const { return coded_bits_; }
    int base_graph() const { return information_columns_ == 22 ? 1 : 2; }
    std::size_t lifting() const { return lifting_; }
    std::size_t information_columns() const { return information_columns_; }
    /// The first four rows, and those whose parity bits are sent. Columns of zeros are left out.
    std::span<const std::vector<Edge>> rows() const { return rows_; }
    std::span<const Run> sent() const { return sent_; }

    void encode(std::span<const Bit> information, std::span<Bit> coded) const;

private:
    std::size_t bits_;
    std::size_t coded_bits_;
    std::size_t information_columns_;
    std::size_t lifting_ = 0;
    std::vector<std::vector<Edge>> rows_;
    std::vector<Run> sent_;
};

/// Layered belief propagation in 8-bit integers, which stops once all checks hold.
///
/// Each check sends two magnitudes, as in Jones's approximate min*: one to its weakest bit, and one
/// to the others. LLRs are ln P(0)/P(1), on their true scale, and NaN is an erasure. All SIMD
/// targets decide alike.
class LdpcDecoder
{
public:
    explicit LdpcDecoder(const LdpcCode& code);
    LdpcDecoder(LdpcDecoder&&) noexcept;
    LdpcDecoder& operator=(LdpcDecoder&&) noexcept;
    ~LdpcDecoder();

    /// Returns the iterations that it ran.
    int decode(std::span<const float> llrs, int most_iterations, std::span<Bit> information);

    /// What the last decoding has added to the LLR of each coded bit.
    void extrinsics(std::span<float> llrs) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace gr::coop::dsp
