// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/sample_store.h>
#include <gnuradio/coop/dsp/linear.h>

#include <algorithm>

namespace gr::coop::air {

void SampleStore::push(std::span<const dsp::Complex> samples)
{
    samples_.insert(samples_.end(), samples.begin(), samples.end());
    const auto added = std::span(samples_).last(samples.size());

    constexpr float full_scale = 0.999F;
    if (dsp::all_below(added, full_scale)) {
        return;
    }
    for (dsp::Complex& sample : added) {
        if (!(std::norm(sample) < 1e18F)) {
            sample = 0;
        }
        clipped_ += std::max(std::abs(sample.real()), std::abs(sample.imag())) < full_scale ? 0 : 1;
    }
}

void SampleStore::skip(std::uint64_t samples)
{
    const std::uint64_t filled = std::min<std::uint64_t>(samples, 1 << 18);
    samples_.resize(samples_.size() + filled);
    not_stored_ += samples - filled;
}

void SampleStore::discard_before(std::int64_t place)
{
    const std::int64_t unused = std::min(place, end()) - origin_;
    if (unused > 16384 && 2 * unused > std::ssize(samples_)) {
        samples_.erase(samples_.begin(), samples_.begin() + unused);
        origin_ += unused;
    }
}

} // namespace gr::coop::air
