// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/sample_store.h>
#include <gnuradio/coop/dsp/linear.h>

#include <algorithm>

namespace gr::coop::air {

std::size_t mend(std::span<dsp::Complex> samples)
{
    if (dsp::all_below(samples, full_scale)) {
        return 0;
    }
    std::ranges::replace_if(
        samples, [](dsp::Complex sample) { return !(std::norm(sample) < 1e18F); }, 0);
    return std::ranges::count_if(samples, is_clipped);
}

void SampleStore::push(std::span<const dsp::Complex> samples)
{
    const auto parts = dsp::as_floats(samples);
    parts_.insert(parts_.end(), parts.begin(), parts.end());
    clipped_ += mend({reinterpret_cast<dsp::Complex*>(std::span(parts_).last(parts.size()).data()),
                      samples.size()});
}

void SampleStore::skip(std::uint64_t samples)
{
    const std::uint64_t filled = std::min<std::uint64_t>(samples, 1 << 18);
    parts_.resize(parts_.size() + 2 * filled);
    not_stored_ += samples - filled;
}

void SampleStore::discard_before(std::int64_t place)
{
    const std::int64_t unused = std::min(place, end()) - origin_;
    if (unused > 16384 && 2 * unused > end() - origin_) {
        parts_.erase(parts_.begin(), parts_.begin() + 2 * unused);
        origin_ += unused;
    }
}

} // namespace gr::coop::air
