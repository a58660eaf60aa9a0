// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/types.h>

#include <algorithm>
#include <vector>

namespace gr::coop::air {

/// While the air is silent, a synchroniser says so at least this often, in symbols. It is our own
/// choice, about two default bursts, and bounds how long the blocks after it wait.
inline constexpr double silence_interval = 4096;

/// A sample counts as clipped from this size on, in I or Q. It is our own choice, about two steps
/// of a 12-bit converter below 1.
inline constexpr float full_scale = 0.999F;

inline bool is_clipped(dsp::Complex sample)
{
    return !(std::max(std::abs(sample.real()), std::abs(sample.imag())) < full_scale);
}

/// Sets samples that are not finite, or beyond 1e9, to 0. Returns how many others are clipped.
std::size_t mend(std::span<dsp::Complex> samples);

/// The part of a receiver's stream that it still needs. A "place" is a sample's index from the
/// start of the stream.
class SampleStore
{
public:
    /// So many zeros come before the stream.
    explicit SampleStore(std::int64_t history = 0) : parts_(2 * history), origin_(-history) {}

    /// It mends them.
    void push(std::span<const dsp::Complex> samples);
    /// The radio lost this many samples here.
    void skip(std::uint64_t samples);
    /// It may keep them for a while.
    void discard_before(std::int64_t place);

    std::int64_t begin() const { return origin_; }
    std::int64_t end() const { return origin_ + std::ssize(parts_) / 2; }
    std::span<const dsp::Complex> at(std::int64_t place, std::size_t count) const
    {
        return {reinterpret_cast<const dsp::Complex*>(parts_.data()) + (place - origin_), count};
    }
    /// A long gap is not stored whole. This counts all of it.
    double elapsed(double place) const { return place + static_cast<double>(not_stored_); }
    /// How many samples were at full scale, in I or Q.
    std::uint64_t clipped() const { return clipped_; }

private:
    std::vector<float> parts_; ///< I and Q, since a vector of Complex appends them one by one
    std::int64_t origin_;
    std::uint64_t not_stored_ = 0;
    std::uint64_t clipped_ = 0;
};

} // namespace gr::coop::air
