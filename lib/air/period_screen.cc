// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/period_screen.h"

#include <gnuradio/coop/dsp/linear.h>

#include <algorithm>

namespace gr::coop::air {
namespace {

/// A prefix scores up to 2, and noise about 0.1.
constexpr double threshold = 0.4;

} // namespace

PeriodScreen::PeriodScreen(std::int64_t stride, std::size_t period, std::size_t first_part,
                           std::size_t length)
    : stride_(stride), period_(period), first_part_(first_part), length_(length),
      pieces_(places + neighbours + length), totals_(pieces_.size() + 1)
{
}

std::int64_t PeriodScreen::lookahead() const
{
    return stride_ * static_cast<std::int64_t>(totals_.size() - 1 + period_);
}

/// The correlation of so many strides with those a period later, free of DC: up to 1 in size.
std::complex<double> PeriodScreen::likeness(std::size_t first, std::size_t count) const
{
    const auto size = static_cast<double>(count * stride_);
    const auto between = [&](std::size_t from) {
        const Totals& before = totals_[from];
        const Totals& after = totals_[from + count];
        return Totals{after.sum - before.sum, after.product - before.product,
                      after.energy - before.energy};
    };
    const Totals early = between(first);
    const Totals late = between(first + period_);
    const double energy = std::max(early.energy - std::norm(early.sum) / size,
                                   late.energy - std::norm(late.sum) / size);
    return (early.product - std::conj(early.sum) * late.sum / size) /
           (energy + 1e-5 * early.energy + 1e-30);
}

bool PeriodScreen::search(const SampleStore& store, std::int64_t scan, std::int64_t limit,
                          const Read& read)
{
    const auto place_of = [&](std::size_t n) {
        return scan + stride_ * static_cast<std::int64_t>(n);
    };
    dsp::sum_pieces(store.at(scan, lookahead()), stride_, period_ * stride_, pieces_);
    for (std::size_t n = 0; const auto& [sum, product, energy] : pieces_) {
        const Totals& before = totals_[n];
        totals_[++n] = {before.sum + std::complex<double>(sum),
                        before.product + std::complex<double>(product), before.energy + energy};
    }
    std::array<std::complex<double>, places + neighbours> scores;
    for (std::size_t n = 0; n < scores.size(); ++n) {
        scores[n] = likeness(n, first_part_ - period_) +
                    likeness(n + first_part_, length_ - first_part_ - period_);
    }
    for (std::size_t n = 0; n < places && place_of(n) < limit; ++n) {
        const double own = std::norm(scores[n]);
        if (!(own > threshold * threshold) ||
            std::ranges::any_of(std::span(scores).subspan(n + 1, neighbours),
                                [own](auto later) { return std::norm(later) > own; })) {
            continue;
        }
        if (read(place_of(n), scores[n])) {
            return true;
        }
        n += neighbours / 2;
    }
    return false;
}

} // namespace gr::coop::air
