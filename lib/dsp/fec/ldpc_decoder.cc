// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/fec/ldpc.h>

#include "dsp/fec/ldpc_layers.h"
#include "dsp/fec/turbo_trellis.h"
#include "dsp/loops.h"

#include <algorithm>

namespace gr::coop::dsp {
namespace {

// In the decoder's integers. Large LLRs are scaled down, so that checks can still outweigh them.
constexpr float largest_typical = 30;
constexpr int largest_input = 80;

using ByteLanes = std::vector<Lanes<std::int8_t>>;

std::size_t lanes_for(std::size_t bytes) { return (bytes + byte_lanes - 1) / byte_lanes; }

} // namespace

struct LdpcDecoder::State {
    LdpcCode code;
    std::size_t stride;                 ///< of a column's place, with room for a vector to spill
    std::vector<std::size_t> rotations; ///< of each column between two iterations
    std::vector<std::uint8_t> degrees;
    std::vector<ldpc::Link> links;
    ByteLanes columns; ///< each one's first place, and then any others
    ByteLanes messages;
    float scale = 1;
    std::vector<std::int8_t> rounded;
    std::vector<std::int8_t> mother;

    std::int8_t* bytes() { return reinterpret_cast<std::int8_t*>(columns.data()); }

    /// Gives the first columns of `mother` their beliefs.
    void collect(std::size_t count)
    {
        const std::size_t size = code.lifting();
        for (std::size_t n = 0; n < count; ++n) {
            std::copy_n(bytes() + n * stride + size - rotations[n], size, &mother[n * size]);
        }
    }
};

LdpcDecoder::LdpcDecoder(const LdpcCode& code)
    : state_(new State{code, (lanes_for(2 * code.lifting()) + 1) * byte_lanes})
{
    State& s = *state_;
    const std::size_t size = code.lifting();
    const std::size_t count = code.information_columns() + code.rows().size();
    std::vector<int> uses(count);
    s.rotations.resize(count);
    for (const auto& row : code.rows()) {
        for (const LdpcCode::Edge& edge : row) {
            ++uses[edge.column];
            s.rotations[edge.column] = edge.shift;
        }
    }
    // A column takes turns between two further places, and its last row brings it home.
    std::vector<std::size_t> places(count, 0);
    std::vector<std::size_t> shifts = s.rotations;
    const auto offset = [&](std::size_t column, std::size_t place, std::size_t turn) {
        return static_cast<std::uint32_t>((place * count + column) * s.stride + turn % size);
    };
    for (const auto& row : code.rows()) {
        s.degrees.push_back(static_cast<std::uint8_t>(row.size()));
        for (const auto& [column, shift] : row) {
            const std::size_t next = --uses[column] == 0 ? 0 : 1 + places[column] % 2;
            s.links.push_back({offset(column, places[column], size + shift - shifts[column]),
                               offset(column, next, 0),
                               offset(column, 0, size + shift - s.rotations[column])});
            places[column] = next;
            shifts[column] = shift;
        }
    }
    s.columns.resize(3 * count * s.stride / byte_lanes);
    s.messages.resize(s.links.size() * lanes_for(size));
    s.rounded.resize(code.coded_bits());
    s.mother.resize(count * size);
}

LdpcDecoder::LdpcDecoder(LdpcDecoder&&) noexcept = default;
LdpcDecoder& LdpcDecoder::operator=(LdpcDecoder&&) noexcept = default;
LdpcDecoder::~LdpcDecoder() = default;

int LdpcDecoder::decode(std::span<const float> llrs, int most_iterations,
                        std::span<Bit> information)
{
    State& s = *state_;
    const std::size_t size = s.code.lifting();
    require_size("the LLRs", llrs.size(), s.code.coded_bits());
    require_size("the information bits", information.size(), s.code.bits());
    require_range("iterations", most_iterations, 1, 1000);
    s.scale = std::min(ldpc::steps_per_unit, largest_typical / turbo::typical_size(llrs));
    round_to_bytes(llrs, s.scale, largest_input, s.rounded.data());
    std::ranges::fill(s.mother, 0);
    std::fill(&s.mother[s.code.bits()], &s.mother[s.code.information_columns() * size], 127);
    widely([&] {
        for (const std::int8_t* llr = s.rounded.data();
             const auto& [first, count] : s.code.sent()) {
            std::transform(llr, llr + count, &s.mother[first], &s.mother[first], [](int a, int b) {
                return static_cast<std::int8_t>(std::clamp(a + b, -largest_input, largest_input));
            });
            llr += count;
        }
    });
    for (std::size_t n = 0; n < s.rotations.size(); ++n) {
        const auto column = std::span(s.mother).subspan(n * size, size);
        std::int8_t* const place = s.bytes() + n * s.stride;
        const std::size_t turn = s.rotations[n];
        std::copy_n(column.data(), turn, std::copy_n(&column[turn], size - turn, place));
        std::copy_n(place, size, place + size);
    }
    std::fill_n(reinterpret_cast<std::int8_t*>(s.messages.data()), s.messages.size() * byte_lanes,
                0);
    const int iterations = ldpc::iterate({size, s.degrees, s.links.data(), s.bytes(),
                                          reinterpret_cast<std::int8_t*>(s.messages.data())},
                                         most_iterations);
    s.collect(s.code.information_columns());
    widely([&] {
        std::transform(s.mother.data(), &s.mother[information.size()], information.data(),
                       [](std::int8_t belief) { return belief < 0 ? 1 : 0; });
    });
    return iterations;
}

void LdpcDecoder::extrinsics(std::span<float> llrs) const
{
    State& s = *state_;
    require_size("the extrinsic LLRs", llrs.size(), s.code.coded_bits());
    s.collect(s.rotations.size());
    for (std::size_t n = 0; const auto& [first, count] : s.code.sent()) {
        for (std::size_t place = first; place < first + count; ++place, ++n) {
            llrs[n] = static_cast<float>(s.mother[place] - s.rounded[n]) / s.scale;
        }
    }
}

} // namespace gr::coop::dsp
