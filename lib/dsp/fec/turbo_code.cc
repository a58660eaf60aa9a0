// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/fec/turbo.h>

#include "dsp/fec/turbo_trellis.h"

#include <algorithm>
#include <numeric>

namespace gr::coop::dsp {
namespace {

/// For a state and a bit: twice the next state, plus the parity bit.
constexpr auto steps = [] {
    std::array<std::array<std::uint8_t, 2 * turbo::states>, 2> table{};
    for (unsigned n = 0; n < 4 * turbo::states; ++n) {
        const auto [next, parity] = turbo::branch(n / 16 == 1, n / 2 % 8, n % 2);
        table[n / 16][n % 16] = static_cast<std::uint8_t>(2 * next + parity);
    }
    return table;
}();

} // namespace

TurboCode::TurboCode(std::size_t bits, TurboPolynomials polynomials, bool terminated)
    : polynomials_(polynomials), terminated_(terminated), interleaver_(qpp_interleaver(bits)),
      sent_(3 * bits + (terminated ? 12 : 0))
{
    std::iota(sent_.begin(), sent_.end(), 0);
}

TurboCode TurboCode::punctured(std::size_t period) const
{
    require_range("the puncturing period", static_cast<double>(period), 1, 64);
    TurboCode code = *this;
    std::erase_if(code.sent_, [&](std::uint32_t place) {
        return place < 3 * bits() && place % 3 != 0 &&
               place / 3 % period != (place % 3 == 1 ? 0 : period / 2);
    });
    return code;
}

TurboCode TurboCode::rate_matched(std::size_t coded_bits, int redundancy_version,
                                  std::size_t fillers) const
{
    require(terminated_, "rate matching needs a terminated code");
    require_range("coded_bits", static_cast<double>(coded_bits), 1, 1 << 20);
    require_range("redundancy_version", redundancy_version, 0, 3);
    require(fillers < bits(), "the block is all fillers");
    // Each of the three streams is written into 32 columns, after some blanks, and read column by
    // column, in bit-reversed order. The buffer is the first stream, and then the other two in
    // turn.
    const std::size_t rows = (bits() + 4 + 31) / 32;
    const std::size_t size = 32 * rows;
    const std::size_t blanks = size - bits() - 4;
    TurboCode code = *this;
    code.sent_.clear();
    for (std::size_t k = rows * (24 * redundancy_version + 2); code.sent_.size() < coded_bits;
         k = (k + 1) % (3 * size)) {
        const std::size_t stream = k < size ? 0 : 1 + (k - size) % 2;
        const std::size_t read = k < size ? k : (k - size) / 2;
        std::size_t column = 0;
        for (std::size_t bit = 0; bit < 5; ++bit) {
            column |= (read / rows >> bit & 1) << (4 - bit);
        }
        if (const std::size_t written = (column + 32 * (read % rows) + stream / 2) % size;
            written >= blanks + (stream < 2 ? fillers : 0)) {
            code.sent_.push_back(static_cast<std::uint32_t>(3 * (written - blanks) + stream));
        }
    }
    return code;
}

TurboCode TurboCode::extended(std::size_t known_bits) const
{
    TurboCode code = *this;
    for (std::uint32_t n = 0; n < std::min(known_bits, bits()); ++n) {
        code.sent_.push_back(3 * n);
    }
    return code;
}

TurboCode TurboCode::permuted(std::span<const std::uint32_t> order) const
{
    require_size("the permutation", order.size(), sent_.size());
    TurboCode code = *this;
    for (std::size_t n = 0; n < order.size(); ++n) {
        code.sent_[n] = sent_.at(order[n]);
    }
    return code;
}

void TurboCode::encode(std::span<const Bit> information, std::span<Bit> coded) const
{
    require_size("the information bits", information.size(), bits());
    require_size("the coded bits", coded.size(), coded_bits());
    const bool swapped = polynomials_ == TurboPolynomials::swapped;
    const auto& table = steps[swapped ? 1 : 0];
    std::array<Bit, 3 * 6144 + 12> mother;
    std::array<unsigned, 2> last{};
    Bit* out = mother.data();
    const std::uint32_t* order = interleaver_.data();
    for (const Bit bit : information) {
        last[0] = table[(last[0] & 14) | (bit & 1U)];
        last[1] = table[(last[1] & 14) | (information[*order++] & 1U)];
        *out++ = bit & 1;
        *out++ = last[0] & 1;
        *out++ = last[1] & 1;
    }
    for (unsigned step : last) {
        for (int n = 0; n < 3; ++n) {
            const unsigned bit = turbo::tail_bit(swapped, step / 2);
            step = table[(step & 14) | bit];
            *out++ = static_cast<Bit>(bit);
            *out++ = step & 1;
        }
    }
    std::transform(sent_.begin(), sent_.end(), coded.begin(),
                   [&](std::uint32_t place) { return mother[place]; });
}

} // namespace gr::coop::dsp
