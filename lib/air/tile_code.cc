// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/tile_code.h"

#include <gnuradio/coop/dsp/linear.h>

#include "air/tiling.h"
#include "dsp/loops.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace gr::coop::air {
namespace {

constexpr std::size_t most_rows = 1024;

/// Levels are the base-2 logarithms of the noise and of the period, to within this.
constexpr float level_error = 0.06F;

/// A logarithm that is linear between powers of 2, and its inverse. Both are exact on any CPU.
float to_level(float value)
{
    const auto bits = std::bit_cast<std::uint32_t>(std::clamp(value, 1e-28F, 1e27F));
    const auto mantissa = std::bit_cast<float>((bits & 0x007FFFFF) | 0x3F800000); // from 1 to 2
    return static_cast<float>(static_cast<int>(bits >> 23) - 126) + mantissa - 2;
}

float from_level(float level)
{
    dsp::require(std::abs(level) < 95, "a tile's level is out of range");
    const auto whole = static_cast<int>(level);
    const int below = whole - (level < static_cast<float>(whole) ? 1 : 0);
    return (1 + (level - static_cast<float>(below))) * std::bit_cast<float>((below + 127) << 23);
}

/// `parts` has a line's real parts, and then its imaginary ones.
void add_term(Complex value, std::span<const float> shape, float* __restrict parts)
{
    for (std::size_t n = 0; n < shape.size(); ++n) {
        parts[n] += value.real() * shape[n];
        parts[shape.size() + n] += value.imag() * shape[n];
    }
}

void add_line(float weight, std::span<const Complex> line, Complex* row)
{
    const float* __restrict const from = reinterpret_cast<const float*>(line.data());
    float* __restrict const to = reinterpret_cast<float*>(row);
    for (std::size_t n = 0; n < 2 * line.size(); ++n) {
        to[n] += from[n] * weight;
    }
}

} // namespace

/// Numbers go in Elias's gamma code, of the number plus 1, from the lowest bit of each byte.
class TileCode::Writer
{
public:
    explicit Writer(std::vector<std::uint8_t>& bytes) : bytes_(bytes) { bytes.clear(); }

    void bits(std::uint32_t value, int count)
    {
        const std::size_t first = written_ / 8;
        std::uint64_t word = (value & ((std::uint64_t{1} << count) - 1)) << written_ % 8;
        written_ += count;
        bytes_.resize((written_ + 7) / 8);
        for (std::size_t n = first; word != 0; ++n, word >>= 8) {
            bytes_[n] |= word & 0xFF;
        }
    }

    void number(std::size_t value)
    {
        const auto width = static_cast<int>(std::bit_width(value + 1)) - 1;
        bits(1U << width, width + 1);
        bits(static_cast<std::uint32_t>(value + 1), width);
    }

    void signed_number(float value)
    {
        number(static_cast<std::size_t>(value > 0 ? 2.0 * value - 1 : -2.0 * value));
    }

private:
    std::vector<std::uint8_t>& bytes_;
    std::size_t written_ = 0;
};

class TileCode::Reader
{
public:
    explicit Reader(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

    std::uint32_t bits(int count)
    {
        dsp::require(read_ + count <= 8 * bytes_.size(), "the tiles' code is cut short");
        const std::uint64_t value = ahead() & ((std::uint64_t{1} << count) - 1);
        read_ += count;
        return static_cast<std::uint32_t>(value);
    }

    std::size_t number(std::size_t largest)
    {
        const int width = std::countr_zero(ahead());
        dsp::require(width < 30, "a number in the tiles' code is too long, or cut short");
        read_ += width + 1;
        const std::size_t value = (1U << width | bits(width)) - 1;
        dsp::require(value <= largest, "a number in the tiles' code is out of range");
        return value;
    }

    float signed_number()
    {
        const auto code = static_cast<std::int32_t>(number(1 << 30));
        const std::int32_t value = code % 2 == 1 ? (code + 1) / 2 : -(code / 2);
        return static_cast<float>(value);
    }

private:
    /// At least the next 57 bits, with zeros past the end.
    std::uint64_t ahead() const
    {
        const auto rest = bytes_.subspan(read_ / 8);
        std::array<std::uint8_t, 8> word{};
        if (rest.size() >= word.size()) {
            std::copy_n(rest.begin(), word.size(), word.begin());
        } else {
            std::ranges::copy(rest, word.begin());
        }
        return std::bit_cast<std::uint64_t>(word) >> read_ % 8;
    }

    std::span<const std::uint8_t> bytes_;
    std::size_t read_ = 0;
};

/// A term of the orthonormal cosine transform. Its values are rounded so coarsely that the last
/// bits of cos() do not matter.
std::span<const float> TileCode::basis(std::size_t size, std::size_t term)
{
    if (bases_.size() > 16 && !bases_.contains(size)) {
        bases_.clear();
    }
    auto& terms = bases_[size];
    terms.resize(size);
    const auto count = static_cast<double>(size);
    for (std::size_t n = terms[term].size(); n < size; ++n) {
        const auto quarters = static_cast<double>(term * (2 * n + 1) % (4 * size));
        const double cosine = std::rint(0x1p16 * std::cos(std::numbers::pi / 2 * quarters / count));
        terms[term].push_back(
            static_cast<float>(cosine * 0x1p-16 * std::sqrt((term == 0 ? 1 : 2) / count)));
    }
    return terms[term];
}

template <class Each>
void TileCode::for_each_tile(Each each)
{
    const std::size_t rows = rows_;
    const std::size_t columns = columns_;
    Complex* const field = field_.data();
    for (std::size_t column = 0; column < columns; ++column) {
        for (std::size_t row = 0; row < rows; ++row) {
            each(column * rows + row, field[row * columns + column]);
        }
    }
}

/// Writes field_: the number of terms that are not 0, and then each after the zeros before it.
void TileCode::put(float step, Writer& writer)
{
    sent_.clear();
    const auto keep = [&](std::size_t place, std::span<const Complex> terms) {
        const auto rounded = [step](float part) {
            return std::abs(part) < 0x1p26F * step ? std::rint(part / step) : 0;
        };
        for (const Complex term : terms) {
            // A lone small term costs more bits than it is worth.
            if (std::norm(term) > 0.5F * step * step) {
                if (const Complex steps(rounded(term.real()), rounded(term.imag()));
                    steps != Complex{}) {
                    sent_.emplace_back(place, steps);
                }
            }
            ++place;
        }
    };
    if (!regular_) {
        keep(0, field_);
    } else if (std::ranges::adjacent_find(field_, std::not_equal_to()) == field_.end()) {
        keep(0, std::array{field_[0] * std::sqrt(static_cast<float>(field_.size()))});
    } else {
        terms_.resize(columns_);
        for (std::size_t term = 0; term < rows_; ++term) {
            dsp::assign_zeros(line_, columns_);
            for (std::size_t row = 0; const float weight : basis(rows_, term)) {
                dsp::add_scaled(weight, std::span(field_).subspan(row++ * columns_, columns_),
                                line_);
            }
            // The transform keeps the energy, so a weaker line has no term that is worth sending.
            if (dsp::inner_product(line_, line_).real() > 0.49F * step * step) {
                cosine_.transform(line_, terms_);
                keep(term * columns_, terms_);
            }
        }
    }
    writer.bits(std::bit_cast<std::uint32_t>(step) >> 16, 16);
    writer.number(sent_.size());
    for (std::size_t next = 0; const auto& [place, term] : sent_) {
        writer.number(place - std::exchange(next, place + 1));
        writer.signed_number(term.real());
        writer.signed_number(term.imag());
    }
}

void TileCode::get(Reader& reader)
{
    const auto step = std::bit_cast<float>(reader.bits(16) << 16);
    dsp::require(step >= 0 && step < 1e20F, "the step of the tiles' code is out of range");
    dsp::assign_zeros(field_, columns_ * rows_);
    sent_.clear();
    for (std::size_t count = reader.number(field_.size()), place = 0; count > 0; --count, ++place) {
        place += reader.number(field_.size());
        dsp::require(place < field_.size(), "the tiles' code has too many terms");
        const float real = reader.signed_number();
        const Complex value = step * Complex(real, reader.signed_number());
        if (regular_) {
            sent_.emplace_back(place, value);
        } else {
            field_[place] = value;
        }
    }
    // The library's kernels fuse their operations on some CPUs, so these loops are plain.
    line_.resize(columns_);
    for (auto next = sent_.begin(); next != sent_.end();) {
        const std::size_t term = next->first / columns_;
        parts_.assign(2 * columns_, 0);
        for (; next != sent_.end() && next->first < (term + 1) * columns_; ++next) {
            const auto shape = basis(columns_, next->first - term * columns_);
            dsp::widely([&] { add_term(next->second, shape, parts_.data()); });
        }
        const auto weights = basis(rows_, term);
        dsp::widely([&] {
            for (std::size_t n = 0; n < columns_; ++n) {
                line_[n] = {parts_[n], parts_[columns_ + n]};
            }
            for (std::size_t row = 0; row < rows_; ++row) {
                add_line(weights[row], line_, &field_[row * columns_]);
            }
        });
    }
}

void TileCode::encode(const Format& format, std::span<const dsp::Tile> tiles,
                      std::span<const float> periods, std::vector<std::uint8_t>& bytes)
{
    Writer writer(bytes);
    const std::size_t rows = rows_of(format, tiles);
    regular_ = rows > 0 && rows <= most_rows;
    rows_ = regular_ ? rows : 1;
    columns_ = tiles.size() / rows_;
    writer.number(regular_ ? rows : 0);
    if (!regular_) {
        writer.number(tiles.size());
        std::ranges::for_each(tiles, [&](const dsp::Tile& tile) { writer.number(tile.symbols); });
    }
    writer.bits(periods.empty() ? 0 : 1, 1);

    const auto send = [&](float step, auto value_of) {
        field_.resize(tiles.size());
        for_each_tile([&](std::size_t n, Complex& value) { value = value_of(n); });
        put(std::bit_cast<float>(std::bit_cast<std::uint32_t>(step) & 0xFFFF0000), writer);
    };
    float noise = 1e27F;
    float power = 0;
    for (const dsp::Tile& tile : tiles) {
        noise = std::min(noise, tile.noise_variance);
        power += dsp::power_gain(tile.channel) / static_cast<float>(tiles.size());
    }
    // Rounding leaves step^2 / 6 in each term that is sent, and up to about so many terms are.
    const auto count = static_cast<float>(tiles.size());
    const float terms = regular_ ? std::min(count, 8 + 0.6F * static_cast<float>(columns_)) : count;
    const float error =
        std::max(noise, 1e-5F * power) / 100 / static_cast<float>(format.sending_antennas());
    for (std::size_t a = 0; a < format.sending_antennas(); ++a) {
        send(std::sqrt(6 * error * count / terms + 1e-30F),
             [&](std::size_t n) { return tiles[n].channel[a]; });
    }
    const float level_step = level_error * std::sqrt(count / terms);
    send(level_step, [&](std::size_t n) { return to_level(tiles[n].noise_variance); });
    if (!periods.empty()) {
        send(8 * level_step, [&](std::size_t n) { return to_level(periods[n]); });
    }
}

void TileCode::decode(const Format& format, std::span<const std::uint8_t> bytes,
                      std::vector<dsp::Tile>& tiles, std::vector<float>& periods)
{
    Reader reader(bytes);
    const std::size_t rows =
        reader.number(std::min(most_rows, dsp::max_tiles / column_count(format)));
    regular_ = rows > 0;
    rows_ = regular_ ? rows : 1;
    if (regular_) {
        cut_into_tiles(format, rows, tiles);
    } else {
        tiles.resize(reader.number(dsp::max_tiles));
        std::size_t symbols = 0;
        for (dsp::Tile& tile : tiles) {
            symbols += tile.symbols = static_cast<std::uint32_t>(reader.number(max_data_symbols));
        }
        dsp::require_size("the tiles' symbols", symbols, format.data_symbols());
    }
    columns_ = tiles.size() / rows_;
    periods.resize(reader.bits(1) == 1 ? tiles.size() : 0);

    const auto take = [&](auto keep) {
        get(reader);
        for_each_tile(keep);
    };
    std::ranges::for_each(tiles, [](dsp::Tile& tile) { tile.channel = {}; });
    for (std::size_t a = 0; a < format.sending_antennas(); ++a) {
        take([&](std::size_t n, Complex gain) {
            dsp::require(std::norm(gain) < 1e28F, "a tile's gain is out of range");
            tiles[n].channel[a] = gain;
        });
    }
    take([&](std::size_t n, Complex level) { tiles[n].noise_variance = from_level(level.real()); });
    if (!periods.empty()) {
        take([&](std::size_t n, Complex level) {
            periods[n] = std::max(from_level(level.real()), 1e-14F);
        });
    }
}

} // namespace gr::coop::air
