// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/fec/turbo.h>

#include "dsp/fec/turbo_trellis.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace gr::coop::dsp {

using turbo::Row;

namespace {

constexpr std::size_t warm_up_steps = 32;
constexpr std::size_t tail_llrs = 12;
constexpr float typical_llr = 32; ///< in the decoder's integers

std::size_t count_windows(std::size_t bits, std::size_t most)
{
    std::size_t count = 1;
    while (2 * count <= std::min(most, turbo::windows) && bits % (2 * count) == 0 &&
           bits / (2 * count) >= warm_up_steps) {
        count *= 2;
    }
    return count;
}

} // namespace

/// Bit n of the block is in row n % steps of window n / steps. `channel` and `posterior` hold the
/// systematic rows, each parity's rows, and one row of tails.
struct TurboDecoder::State {
    bool swapped;

    std::size_t windows;
    std::size_t steps;
    bool in_order; ///< every bit is sent once, as the encoder made it, and fills all windows
    std::vector<std::uint32_t> slots; ///< of each coded bit
    /// The coded bit of each slot, or one past the last. Empty if some bit is sent more than once.
    std::vector<std::uint16_t> sources;
    std::vector<turbo::Shuffle> interleave;
    std::vector<turbo::Shuffle> deinterleave;

    float scale = 1;
    std::vector<std::int16_t> rounded;
    std::vector<Row> channel;
    std::vector<Row> posterior;
    std::vector<Row> handed_over; ///< to the second decoder, in the first's order
    std::vector<Row> handed_back;
    std::vector<Row> interleaved;
    std::vector<turbo::Metrics> forward;
    std::array<turbo::Constituent, 2> memory;

    static std::int16_t* flat(std::vector<Row>& rows)
    {
        return reinterpret_cast<std::int16_t*>(rows.data());
    }

    void run(std::size_t constituent, std::span<Row> input)
    {
        const std::size_t parity = (1 + constituent) * steps;
        turbo::run({swapped, windows, warm_up_steps, input, &channel[parity], &memory[constituent],
                    forward.data(), &posterior[parity]});
    }

    /// The backward metrics before the tail, which is the only way from each state to state 0.
    void score_tail(std::size_t constituent)
    {
        for (unsigned first = 0; first < turbo::states; ++first) {
            const std::int16_t* llrs = &channel.back().at[6 * constituent];
            int score = 0;
            for (unsigned n = 0, state = first; n < 3; ++n, llrs += 2) {
                const unsigned bit = turbo::tail_bit(swapped, state);
                const auto [next, parity] = turbo::branch(swapped, state, bit);
                score -= (bit == 1 ? llrs[0] : 0) + (parity == 1 ? llrs[1] : 0);
                state = next;
            }
            memory[constituent].end[first] = static_cast<std::int16_t>(score);
        }
    }
};

TurboDecoder::TurboDecoder(const TurboCode& code, std::size_t most_windows)
    : state_(std::make_unique<State>())
{
    State& s = *state_;
    s.swapped = code.polynomials() == TurboPolynomials::swapped;
    s.windows = count_windows(code.bits(), most_windows);
    s.steps = code.bits() / s.windows;
    s.in_order = s.windows == turbo::windows && code.sent().size() == 3 * code.bits() + tail_llrs;
    for (const std::size_t place : code.sent()) {
        s.in_order &= place == s.slots.size();
        const std::size_t bit = place / 3;
        const std::size_t slot =
            bit < code.bits()
                ? (place % 3 * s.steps + bit % s.steps) * turbo::windows + bit / s.steps
                : 3 * s.steps * turbo::windows + place - 3 * code.bits();
        s.slots.push_back(static_cast<std::uint32_t>(slot));
    }
    const auto none = static_cast<std::uint16_t>(s.slots.size());
    s.sources.assign((3 * s.steps + 1) * turbo::windows, none);
    for (std::size_t n = 0; n < s.slots.size(); ++n) {
        if (n >= none ||
            std::exchange(s.sources[s.slots[n]], static_cast<std::uint16_t>(n)) != none) {
            s.sources.clear();
            break;
        }
    }
    s.interleave.resize(s.steps);
    s.deinterleave.resize(s.steps);
    const auto note = [&s](std::vector<turbo::Shuffle>& shuffles, std::size_t to,
                           std::size_t from) {
        turbo::Shuffle& shuffle = shuffles[to % s.steps];
        shuffle.row = static_cast<std::uint32_t>(from % s.steps);
        shuffle.lanes[to / s.steps] = static_cast<std::uint8_t>(from / s.steps);
    };
    for (std::size_t n = 0; n < code.bits(); ++n) {
        note(s.interleave, n, code.interleaver()[n]);
        note(s.deinterleave, code.interleaver()[n], n);
    }
    s.rounded.resize(s.slots.size() + 1);
    s.channel.resize(3 * s.steps + 1);
    s.posterior = s.channel;
    for (auto* rows : {&s.handed_over, &s.handed_back, &s.interleaved}) {
        rows->resize(s.steps);
    }
    s.forward.resize(s.steps);
}

TurboDecoder::TurboDecoder(TurboDecoder&&) noexcept = default;
TurboDecoder& TurboDecoder::operator=(TurboDecoder&&) noexcept = default;
TurboDecoder::~TurboDecoder() = default;

void TurboDecoder::load(std::span<const float> llrs)
{
    state_->memory = {};
    std::ranges::fill(state_->handed_back, Row{});
    update(llrs);
}

void TurboDecoder::update(std::span<const float> llrs)
{
    State& s = *state_;
    require_size("the LLRs", llrs.size(), s.slots.size());
    s.scale = typical_llr / turbo::typical_size(llrs);
    turbo::round_llrs(llrs, s.scale, s.rounded.data());
    std::int16_t* channel = State::flat(s.channel);
    const std::int16_t* rounded = s.rounded.data();
    if (s.in_order) {
        turbo::arrange(rounded, s.steps, s.channel.data());
        std::copy_n(rounded + llrs.size() - tail_llrs, tail_llrs, s.channel.back().at.begin());
    } else if (s.sources.empty()) {
        std::ranges::fill(s.channel, Row{});
        for (const std::uint32_t slot : s.slots) {
            channel[slot] = static_cast<std::int16_t>(std::clamp<int>(
                channel[slot] + *rounded++, -turbo::channel_limit, turbo::channel_limit));
        }
    } else {
#pragma GCC unroll 8
        for (const std::uint16_t source : s.sources) {
            *channel++ = rounded[source];
        }
    }
    s.posterior.back() = s.channel.back();
    s.score_tail(0);
    s.score_tail(1);
}

void TurboDecoder::iterate()
{
    State& s = *state_;
    const auto systematic = std::span(s.channel).first(s.steps);
    Row* first = s.handed_over.data();
    turbo::add_prior(systematic, s.handed_back.data(), 2 * turbo::input_limit, first);
    s.run(0, s.handed_over);
    turbo::add_prior(systematic, first, turbo::input_limit, first);
    turbo::permute(s.interleave, first, s.interleaved.data());
    s.run(1, s.interleaved);
    turbo::permute(s.deinterleave, s.interleaved.data(), s.handed_back.data());
}

void TurboDecoder::decide(std::span<Bit> information) const
{
    const State& s = *state_;
    require_size("the information bits", information.size(), s.steps * s.windows);
    // Eight rows at a time, so that each window gets eight bits in one store.
    for (std::size_t first = 0; first < s.steps; first += 8) {
        const std::size_t start = std::min(first, s.steps - 8);
        std::array<std::uint16_t, turbo::windows> signs{};
        for (std::size_t n = 0; n < 8; ++n) {
            for (std::size_t lane = 0; lane < turbo::windows; ++lane) {
                const auto sum = static_cast<std::uint16_t>(s.handed_over[start + n].at[lane] +
                                                            s.handed_back[start + n].at[lane]);
                signs[lane] = static_cast<std::uint16_t>(signs[lane] << 1 | sum >> 15);
            }
        }
        for (std::size_t lane = 0; lane < s.windows; ++lane) {
            const auto bits = std::bit_cast<std::array<Bit, 8>>(
                signs[lane] * 0x8040201008040201ULL >> 7 & 0x0101010101010101ULL);
            std::ranges::copy(bits, &information[lane * s.steps + start]);
        }
    }
}

void TurboDecoder::posteriors(std::span<float> llrs) const
{
    State& s = *state_;
    require_size("the posteriors", llrs.size(), s.slots.size());
    std::int16_t* posterior = State::flat(s.posterior);
    std::transform(State::flat(s.handed_over),
                   State::flat(s.handed_over) + s.steps * turbo::windows,
                   State::flat(s.handed_back), posterior, std::plus<std::int16_t>());
    std::ranges::transform(s.slots, llrs.begin(),
                           [posterior, unit = 1 / s.scale](std::uint32_t slot) {
                               return unit * static_cast<float>(posterior[slot]);
                           });
}

bool TurboDecoder::decode(int most_iterations, std::span<Bit> information, const Check& check)
{
    require_range("iterations", most_iterations, 1, 100);
    for (int left = most_iterations; left > 0; --left) {
        iterate();
        if (check || left == 1) {
            decide(information);
        }
        if (check && check(information)) {
            return true;
        }
    }
    return false;
}

} // namespace gr::coop::dsp
