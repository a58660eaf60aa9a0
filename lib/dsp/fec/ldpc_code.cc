// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/fec/ldpc.h>

#include "dsp/fec/ldpc_graphs.h"

#include <algorithm>

namespace gr::coop::dsp {
namespace {

constexpr std::size_t core_rows = 4;

/// The least lifting size of table 5.3.2-1 that is `wanted` or more, and the index of its set.
std::pair<std::size_t, std::size_t> lifting_for(std::size_t wanted)
{
    std::pair<std::size_t, std::size_t> best{1000, 0};
    for (std::size_t set = 0; std::size_t size : {2, 3, 5, 7, 9, 11, 13, 15}) {
        while (size < wanted) {
            size *= 2;
        }
        best = std::min(best, {size, set++});
    }
    return best;
}

/// to[n] ^= from[(n + shift) modulo size]
void add_rotated(const Bit* __restrict from, std::size_t shift, std::size_t size,
                 Bit* __restrict to)
{
    for (std::size_t n = shift; n < size; ++n) {
        to[n - shift] ^= from[n];
    }
    for (std::size_t n = 0; n < shift; ++n) {
        to[n + size - shift] ^= from[n];
    }
}

} // namespace

LdpcCode::LdpcCode(std::size_t bits, std::size_t coded_bits) : bits_(bits), coded_bits_(coded_bits)
{
    require_range("an LDPC block's information bits", static_cast<double>(bits), fewest_bits,
                  most_bits);
    require_range("its coded bits", static_cast<double>(coded_bits), static_cast<double>(bits + 1),
                  1 << 20);
    const bool second =
        bits <= 292 || (bits <= 3824 && 100 * bits <= 67 * coded_bits) || 4 * bits <= coded_bits;
    require(!second || bits <= 3840,
            "at a rate of 1/4 or less, an LDPC block has up to 3,840 bits");
    information_columns_ = second ? 10 : 22;
    const std::size_t filled = !second ? 22 : bits > 640 ? 10 : bits > 560 ? 9 : bits > 192 ? 8 : 6;
    const auto [lifting, set] = lifting_for((bits + filled - 1) / filled);
    lifting_ = lifting;

    const std::size_t all_rows = second ? 42 : 46;
    const std::array<Run, 2> buffer{
        {{2 * lifting, bits - 2 * lifting}, {information_columns_ * lifting, all_rows * lifting}}};
    for (std::size_t left = coded_bits; left > 0; left -= sent_.back().count) {
        const Run& run = buffer.at(sent_.size() % 2);
        sent_.push_back({run.first, std::min(run.count, left)});
    }

    rows_.resize(std::max((sent_.at(1).count + lifting - 1) / lifting, core_rows));
    using Graph = std::span<const ldpc::BaseEntry>;
    for (const auto& [row, column, shifts] : second ? Graph(ldpc::graph_2) : Graph(ldpc::graph_1)) {
        if (row < rows_.size() && (column * lifting < bits || column >= information_columns_)) {
            rows_[row].push_back({column, shifts.at(set) % lifting});
        }
    }
    for (std::size_t row = core_rows; row < rows_.size(); ++row) {
        rows_[row].push_back({information_columns_ + row, 0});
    }
}

void LdpcCode::encode(std::span<const Bit> information, std::span<Bit> coded) const
{
    require_size("the information bits", information.size(), bits_);
    require_size("the coded bits", coded.size(), coded_bits_);
    thread_local std::vector<Bit> mother;
    const std::size_t size = lifting_;
    const std::size_t first_parity = information_columns_;
    mother.assign((first_parity + rows_.size() + 1) * size, 0);
    std::ranges::copy(information, mother.begin());
    const auto column = [&](std::size_t n) { return &mother[n * size]; };

    // In the sum of the core's rows, all parity columns cancel but one turn of the first.
    Bit* const sum = column(first_parity + rows_.size());
    std::size_t turn = 0;
    for (const auto& row : rows().first(core_rows)) {
        for (const Edge& edge : row) {
            if (edge.column < first_parity) {
                add_rotated(column(edge.column), edge.shift, size, sum);
            }
            turn ^= edge.column == first_parity ? edge.shift : 0;
        }
    }
    add_rotated(sum, (size - turn) % size, size, column(first_parity));
    // Each other row but the core's last ends with a column that is new, and has the shift 0.
    for (std::size_t n = 0; n < rows_.size(); ++n) {
        const std::span row(rows_[n]);
        for (const Edge& edge : row.first(n == core_rows - 1 ? 0 : row.size() - 1)) {
            add_rotated(column(edge.column), edge.shift, size, column(row.back().column));
        }
    }
    for (Bit* out = coded.data(); const Run& run : sent_) {
        out = std::copy_n(&mother[run.first], run.count, out);
    }
}

} // namespace gr::coop::dsp
