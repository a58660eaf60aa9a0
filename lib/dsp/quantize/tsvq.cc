// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/quantize/tsvq.h>

#include <algorithm>

namespace gr::coop::dsp {
namespace {

const bool tsvq_registered = quantizers().add("tsvq", [](const QuantizerOptions& options) {
    return std::make_unique<TsvqQuantizer>(options.bits, options.middle_bits, options.split,
                                           options.as_in_paper);
});

} // namespace

TsvqQuantizer::TsvqQuantizer(int bits, int middle_bits, TsvqSplit split, bool as_in_paper)
    : bits_(bits), middle_bits_(middle_bits), as_in_paper_(as_in_paper)
{
    require_range("bits", bits, 1, max_quantizer_bits);
    require_range("middle_bits", middle_bits, 0, max_quantizer_bits - 1);
    tree_.split = split;
}

void TsvqQuantizer::design(const SignalModel& model)
{
    check(model);
    share_bits(model.modulation == Modulation::bpsk ? 1 : 2);
    grid_ = Grid(model);
    grid_.training_set(model, bits_, 1 << tree_.sector_bits, as_in_paper_, training_);
    design_on_training_set();
    if (!as_in_paper_) {
        find_stray_distance(model);
    }
}

void TsvqQuantizer::find_stray_distance(const SignalModel& model)
{
    const float spacing = std::norm(grid_.sample({1, 0}));
    const float power = power_gain(model.channel) / spacing;
    const float noise = model.noise_variance / spacing;
    all_ = tree_.codewords;
    for (std::size_t n = 0; all_.size() < codebook_.size(); ++n) {
        const auto minus_i = static_cast<std::int16_t>(-all_[n].i);
        const auto minus_q = static_cast<std::int16_t>(-all_[n].q);
        all_.push_back(tree_.sector_bits == 1 ? GridPoint{minus_i, minus_q}
                                              : GridPoint{minus_q, all_[n].i});
    }
    float error = 0;
    assignments_.resize(training_.size());
    nearest_codewords(training_, all_, assignments_);
    for (std::size_t n = 0; n < training_.size(); ++n) {
        error += static_cast<float>(squared_distance(training_[n], all_[assignments_[n]])) /
                 static_cast<float>(training_.size());
    }
    // A quarter of the error that so many bits leave of a Gaussian signal. With more, the codewords
    // leave no gaps.
    const float fine = std::ldexp(power, -bits_ - 1);
    // Noise alone goes so far in one sample of 3,000, and at worst in one of 50.
    const float far = std::min(8 * (error + noise), std::max(power / 4, 4 * noise));
    stray_ = error < fine ? 1 + static_cast<int>(std::max(far, fine / 2)) : 0;
}

void TsvqQuantizer::train(std::span<const Complex> points)
{
    take_training_points(points);
    share_bits(2);
    design_on_training_set();
}

void TsvqQuantizer::share_bits(int sector_bits)
{
    tree_.sector_bits = std::min(sector_bits, bits_);
    tree_.middle_bits = std::min(middle_bits_, bits_ - tree_.sector_bits);
    tree_.final_bits = bits_ - tree_.sector_bits - tree_.middle_bits;
    tree_.thresholds.resize(std::size_t{1} << tree_.middle_bits);
    tree_.codewords.resize(std::size_t{1} << (bits_ - tree_.sector_bits));
}

void TsvqQuantizer::design_on_training_set()
{
    for (GridPoint& point : training_) {
        tree_.fold(point);
    }
    designer_.operations = {};
    stray_ = 0;
    grow(training_, 0, 0);

    codebook_.clear();
    const Complex turn = tree_.sector_bits == 1 ? Complex(-1, 0) : Complex(0, 1);
    Complex direction = 1;
    for (int sector = 0; sector < 1 << tree_.sector_bits; ++sector, direction *= turn) {
        for (const GridPoint codeword : tree_.codewords) {
            codebook_.push_back(grid_.sample(codeword) * direction);
        }
    }
}

void TsvqQuantizer::grow(std::span<GridPoint> points, int depth, std::size_t group)
{
    if (depth == tree_.middle_bits) {
        const std::size_t size = std::size_t{1} << tree_.final_bits;
        designer_.design(points, std::span(tree_.codewords).subspan(group * size, size));
        return;
    }

    keys_.resize(points.size());
    std::transform(points.begin(), points.end(), keys_.begin(),
                   [&](GridPoint point) { return tree_.key(point, depth); });
    const auto median = keys_.begin() + static_cast<std::ptrdiff_t>(keys_.size() / 2);
    std::uint64_t comparisons = keys_.size() + keys_.size() / 2; // those after the selection
    std::nth_element(keys_.begin(), median, keys_.end(), [&](std::int32_t a, std::int32_t b) {
        ++comparisons;
        return a < b;
    });
    designer_.operations.distortions += 2 * keys_.size();
    designer_.operations.comparisons += comparisons;
    const std::int32_t below = *std::max_element(keys_.begin(), median);
    const std::int32_t threshold = below + (*median - below + 1) / 2;
    tree_.thresholds[(std::size_t{1} << depth) + group] = threshold;

    // A stable partition, since LBG breaks ties by the points' order.
    upper_half_.clear();
    std::size_t lower = 0;
    for (const GridPoint point : points) {
        if (tree_.key(point, depth) < threshold) {
            points[lower++] = point;
        } else {
            upper_half_.push_back(point);
        }
    }
    std::copy(upper_half_.begin(), upper_half_.end(), points.subspan(lower).begin());

    // With a codeword for each point, equal keys must not crowd one group.
    if (!as_in_paper_ && points.size() <= tree_.codewords.size() >> depth) {
        lower = points.size() / 2;
    }
    // Equal keys can leave the lower group without points. It then learns from its parent's.
    grow(lower == 0 ? points : points.first(lower), depth + 1, 2 * group);
    grow(points.subspan(lower), depth + 1, 2 * group + 1);
}

Operations TsvqQuantizer::search_operations() const
{
    const std::uint64_t steps = tree_.middle_bits + (std::uint64_t{1} << tree_.final_bits);
    return {steps, steps - 1};
}

void TsvqQuantizer::search(std::span<const GridPoint> points, std::span<Index> indices) const
{
    tree_.search(points, indices);
    if (stray_ == 0) {
        return;
    }
    for (std::size_t n = 0; n < points.size(); ++n) {
        if (squared_distance(points[n], all_[indices[n]]) > stray_) {
            const auto distance = [&](GridPoint codeword) {
                return squared_distance(points[n], codeword);
            };
            indices[n] =
                static_cast<Index>(std::ranges::min_element(all_, {}, distance) - all_.begin());
        }
    }
}

} // namespace gr::coop::dsp
