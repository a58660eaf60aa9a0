// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/fec/turbo_batch.h>

#include "dsp/fec/turbo_lanes.h"

#include <algorithm>
#include <bit>

namespace gr::coop::dsp {

using namespace turbo;

namespace {

// The LLRs' geometric mean becomes `typical_byte`, and none exceeds `largest_byte`. Of the values
// tried, these lose least on AWGN and Rayleigh channels at code rates from 1/3 to 3/4.
constexpr float typical_byte = 10;
constexpr int largest_byte = 63;
/// Shorter windows spend too large a share of their time on lead_steps.
constexpr std::size_t least_window = 256;

std::size_t count_long_windows(std::size_t bits)
{
    std::size_t count = 1;
    while (count < Move().lanes.size() && bits % (2 * count) == 0 &&
           bits / (2 * count) >= least_window) {
        count *= 2;
    }
    return count;
}

/// One LLR of each of four codewords.
using Four = std::array<std::int8_t, 4>;

/// Fills four codewords' lanes of each row. The compiler turns the inner loops into shuffles.
template <std::size_t Windows>
void gather(const Four* llrs, const std::uint32_t* sources, std::size_t lane,
            std::span<SoftRow> rows)
{
    constexpr std::size_t most_rows = 64;
    std::array<Four, most_rows * Windows> taken;
    for (std::size_t first = 0; first < rows.size(); first += most_rows) {
        const auto part = rows.subspan(first, std::min(most_rows, rows.size() - first));
        for (std::size_t n = 0; n < part.size() * Windows; ++n) {
            taken[n] = llrs[*sources++];
        }
        std::array<std::array<std::int8_t, most_rows * Windows>, 4> parted;
        for (std::size_t n = 0; n < part.size() * Windows; ++n) {
            for (std::size_t frame = 0; frame < 4; ++frame) {
                parted[frame][n] = taken[n][frame];
            }
        }
        for (std::size_t n = 0; n < part.size(); ++n) {
            for (std::size_t frame = 0; frame < 4; ++frame) {
                std::memcpy(&part[n].at[lane + frame * Windows], &parted[frame][n * Windows],
                            Windows);
            }
        }
    }
}

/// Four codewords follow each other in `llrs`.
void join(const std::int8_t* __restrict llrs, std::size_t size, Four* __restrict out)
{
    for (std::size_t n = 0; n < size; ++n) {
        for (std::size_t frame = 0; frame < 4; ++frame) {
            out[n][frame] = llrs[frame * size + n];
        }
    }
}

/// Of up to 1,024 LLRs from all over the codeword.
float sampled_size(std::span<const float> llrs)
{
    constexpr std::size_t runs = 64;
    constexpr std::size_t run = 16;
    std::array<float, runs * run> sample;
    if (llrs.size() <= sample.size()) {
        return typical_size(llrs);
    }
    for (std::size_t n = 0; n < runs; ++n) {
        std::memcpy(&sample[n * run], &llrs[n * (llrs.size() - run) / (runs - 1)],
                    run * sizeof(float));
    }
    return typical_size(sample);
}

} // namespace

/// Bit n of codeword f is in row n % steps and lane f * windows + n / steps.
struct TurboBatch::State {
    bool swapped;
    std::size_t windows;
    std::size_t steps;
    std::size_t coded_bits;
    /// The first coded bit that carries each window of each row of `channel`, and then each of the
    /// twelve tail bits. It is coded_bits for a bit that is not sent.
    std::vector<std::uint32_t> sources;
    std::vector<std::array<std::uint32_t, 2>> repeats; ///< a coded bit, and its first copy
    std::array<std::vector<Move>, 2> moves;            ///< out of each constituent decoder

    std::vector<std::int8_t> rounded; ///< four codewords, each with a zero behind it
    std::vector<Four> joined;
    std::vector<SoftRow> channel;     ///< the systematic rows, and each parity's rows
    std::vector<SoftRow> interleaved; ///< the systematic rows in the second decoder's order
    std::array<std::vector<SoftRow>, 2> inputs;
    std::vector<SoftRow> ones;
    std::vector<Costs> scratch;
    std::array<Ends, 2> memory;
    std::array<Costs, 2> tails; ///< the backward costs after each codeword's last bit

    void round(std::span<const float> llrs, std::int8_t* out) const
    {
        const float share = 1 - static_cast<float>(repeats.size()) / static_cast<float>(coded_bits);
        round_to_bytes(llrs, share * typical_byte / sampled_size(llrs), largest_byte, out);
        for (const auto [copy, first] : repeats) {
            out[first] = static_cast<std::int8_t>(
                std::clamp(out[first] + out[copy], -largest_byte, largest_byte));
        }
    }

    /// The tail is the only way from each state to state 0.
    void cost_tails(const std::int8_t* llrs, std::size_t lane)
    {
        for (unsigned n = 0; n < 2 * states; ++n) {
            const std::uint32_t* source = &sources[channel.size() * windows + 6 * (n / states)];
            int cost = 0;
            for (unsigned step = 0, state = n % states; step < 3; ++step) {
                const unsigned bit = tail_bit(swapped, state);
                const auto [next, parity] = branch(swapped, state, bit);
                for (const unsigned sent : {bit, parity}) {
                    cost += std::max(llrs[*source++] * (sent == 0 ? -1 : 1), 0);
                }
                state = next;
            }
            tails[n / states][n % states].at[lane] = static_cast<std::uint8_t>(std::min(cost, 255));
        }
    }

    void load(std::span<const float> llrs, std::size_t frames)
    {
        constexpr std::array gathers{gather<1>, gather<2>, gather<4>, gather<8>, gather<16>};
        for (std::size_t frame = 0; frame < frames; ++frame) {
            std::int8_t* const own = &rounded[frame % 4 * (coded_bits + 1)];
            round(llrs.subspan(frame * coded_bits, coded_bits), own);
            cost_tails(own, (frame + 1) * windows - 1);
            if (frame % 4 == 3 || frame + 1 == frames) {
                join(rounded.data(), joined.size(), joined.data());
                gathers[std::countr_zero(windows)](joined.data(), sources.data(),
                                                   frame / 4 * 4 * windows, channel);
            }
        }
        move_rows(moves[0], channel.data(), interleaved.data());
        std::copy_n(channel.begin(), steps, inputs[0].begin());
        memory = {};
    }

    void run(std::size_t constituent, std::size_t frames, bool decides)
    {
        const LanePass pass{swapped,
                            frames * windows,
                            steps,
                            inputs[constituent].data(),
                            &channel[(1 + constituent) * steps],
                            constituent == 0 ? channel.data() : interleaved.data(),
                            moves[constituent].data(),
                            inputs[1 - constituent].data(),
                            decides ? ones.data() : nullptr,
                            &memory[constituent],
                            scratch.data()};
        Ends reached{};
        if (windows > 1) {
            reach_borders(pass, reached);
        }
        Ends start;
        for (unsigned s = 0; s < states; ++s) {
            std::copy_n(reached.forward[s].at.begin(), byte_lanes - 1, &start.forward[s].at[1]);
            std::copy_n(&reached.backward[s].at[1], byte_lanes - 1, start.backward[s].at.begin());
            for (std::size_t first = 0, width = windows; first < byte_lanes; first += width) {
                start.forward[s].at[first] = s == 0 ? 0 : 255;
                start.backward[s].at[first + width - 1] =
                    tails[constituent][s].at[first + width - 1];
            }
        }
        decode_windows(pass, start);
    }

    /// Writes the decisions of the codewords whose bits are set in `wanted`.
    void decide(std::uint64_t wanted, std::span<Bit> information) const
    {
        // Eight rows at a time, so that each window gets eight bits in one store.
        const std::size_t length = steps;
        const std::size_t width = windows;
        for (std::size_t first = 0; first < length; first += 8) {
            const std::size_t start = std::min(first, length - 8);
            std::array<std::uint8_t, byte_lanes> bytes{};
            for (std::size_t n = 0; n < 8; ++n) {
                for (std::size_t lane = 0; lane < byte_lanes; ++lane) {
                    bytes[lane] = 2 * bytes[lane] + (ones[start + n].at[lane] != 0 ? 1 : 0);
                }
            }
            for (std::uint64_t left = wanted; left != 0; left &= left - 1) {
                const std::size_t lane = std::countr_zero(left) * width;
                for (std::size_t n = lane; n < lane + width; ++n) {
                    spread_bits(bytes[n], &information[n * length + start]);
                }
            }
        }
    }
};

TurboBatch::TurboBatch(const TurboCode& code) : state_(std::make_unique<State>())
{
    State& s = *state_;
    const std::size_t bits = code.bits();
    s.swapped = code.polynomials() == TurboPolynomials::swapped;
    s.windows = count_long_windows(bits);
    s.steps = bits / s.windows;
    s.coded_bits = code.coded_bits();
    s.sources.assign(3 * bits + 12, s.coded_bits);
    for (std::uint32_t n = 0; n < s.coded_bits; ++n) {
        const std::size_t place = code.sent()[n];
        const std::size_t bit = place / 3;
        std::uint32_t& source =
            s.sources[bit < bits ? (place % 3 * s.steps + bit % s.steps) * s.windows + bit / s.steps
                                 : place];
        if (source == s.coded_bits) {
            source = n;
        } else {
            s.repeats.push_back({n, source});
        }
    }
    s.moves.fill(std::vector<Move>(s.steps));
    const auto note = [&s](std::vector<Move>& moves, std::size_t from, std::size_t to) {
        Move& move = moves[from % s.steps];
        move.row = static_cast<std::uint32_t>(to % s.steps);
        for (std::size_t first = 0; first < move.lanes.size(); first += s.windows) {
            move.lanes[first + to / s.steps] = static_cast<std::uint8_t>(first + from / s.steps);
        }
    };
    for (std::size_t n = 0; n < bits; ++n) {
        note(s.moves[0], code.interleaver()[n], n);
        note(s.moves[1], n, code.interleaver()[n]);
    }
    s.rounded.resize(4 * (s.coded_bits + 1));
    s.joined.resize(s.coded_bits + 1);
    s.channel.resize(3 * s.steps);
    s.ones.resize(s.steps);
    s.inputs.fill(s.ones);
    s.interleaved = s.ones;
    s.scratch.resize(s.steps);
}

TurboBatch::TurboBatch(TurboBatch&&) noexcept = default;
TurboBatch& TurboBatch::operator=(TurboBatch&&) noexcept = default;
TurboBatch::~TurboBatch() = default;

std::size_t TurboBatch::capacity() const { return byte_lanes / state_->windows; }

std::uint64_t TurboBatch::decode(std::span<const float> llrs, int most_iterations,
                                 std::span<Bit> information, const TurboDecoder::Check& check)
{
    State& s = *state_;
    const std::size_t bits = s.steps * s.windows;
    const std::size_t frames = llrs.size() / s.coded_bits;
    require_range("iterations", most_iterations, 1, 100);
    require_multiple("the LLRs", llrs.size(), s.coded_bits);
    require_range("the number of codewords", static_cast<double>(frames), 1,
                  static_cast<double>(capacity()));
    require_size("the information bits", information.size(), frames * bits);

    s.load(llrs, frames);
    const std::uint64_t all = ~std::uint64_t{0} >> (64 - frames);
    std::uint64_t open = all;
    for (int left = most_iterations; left > 0 && open != 0; --left) {
        const bool decides = check || left == 1;
        s.run(0, frames, false);
        s.run(1, frames, decides);
        if (decides) {
            s.decide(open, information);
        }
        for (std::size_t frame = 0; frame < frames && check; ++frame) {
            if ((open >> frame & 1) != 0 && check(information.subspan(frame * bits, bits))) {
                open ^= std::uint64_t{1} << frame;
            }
        }
    }
    return all ^ open;
}

} // namespace gr::coop::dsp
