// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/preamble_search.h>
#include <gnuradio/coop/schemes/alamouti/receiver.h>

#include <algorithm>
#include <limits>

namespace gr::coop::alamouti {

void PathEstimator::estimate(Estimator estimator, std::span<const Complex> burst,
                             air::BurstInfo& info)
{
    if (info.header.format != layout_.format()) {
        detector_.reset();
    }
    layout_.set(info.header);
    air::pick(burst, layout_.known_times(), known_);
    const auto paths = std::span(info.paths).first(layout_.senders());
    if (estimator == Estimator::joint_ml) {
        info.noise_variance = fit_jointly(burst, paths);
        return;
    }
    for (std::size_t s = 0; s < paths.size(); ++s) {
        paths[s] = {0, estimator == Estimator::training ? turn_in_prefix(s) : 0};
    }
    if (estimator == Estimator::blind) {
        assign_lines(burst, paths);
    }
    // Where an offset is wrong, few symbols give a better gain than many.
    const std::size_t count = estimator == Estimator::none ? 8 : air::prefix_symbols;
    for (std::size_t s = 0; s < paths.size(); ++s) {
        const std::size_t first = (s + 1) * air::prefix_symbols - count;
        dsp::KnownSymbols own = layout_.known(std::span(known_).subspan(first, count), first);
        own.sent[0] = own.sent[s];
        fitter_.fit_gains(own, paths.subspan(s, 1));
    }
}

float PathEstimator::fit_jointly(std::span<const Complex> burst, std::span<dsp::Path> paths)
{
    const air::Format& format = layout_.format();
    if (!detector_) {
        detector_.emplace(air::design_of(format), format.modulation,
                          paths.size() > 2 ? dsp::StbcDetection::mmse : dsp::StbcDetection::ml);
    }
    // The synchroniser can follow a carrier a little beyond its search range. Do not lose that one.
    double reach = air::max_cfo;
    for (const dsp::Path& path : paths) {
        reach = std::max(reach, std::min(1.01 * std::abs(path.offset), 0.5));
    }
    // Only a group's data is sure to be points of the constellation: a relay's is not.
    const auto data_times = format.role == air::Role::together ? layout_.data_times()
                                                               : std::span<const std::uint32_t>{};
    return joint_.fit(layout_.known(known_), burst, data_times, reach, *detector_,
                      format.modulation, paths);
}

double PathEstimator::turn_in_prefix(std::size_t sender) const
{
    std::array<Complex, air::prefix_symbols / 2> gains{};
    for (std::size_t n = 0; n < air::prefix_symbols; ++n) {
        const std::size_t k = sender * air::prefix_symbols + n;
        gains[n / 2] += known_[k] * std::conj(layout_.sent(sender)[k]);
    }
    return mean_turn(gains);
}

void PathEstimator::assign_lines(std::span<const Complex> burst, std::span<dsp::Path> paths)
{
    dsp::require(paths.size() <= 2 && layout_.format().modulation <= dsp::Modulation::qpsk,
                 "the blind estimator needs QPSK or BPSK, from one or two senders");
    constexpr std::size_t block = BlindEstimator::block_symbols;
    auto rest = burst.subspan(layout_.prefixes());
    for (std::size_t n = 0; n < BlindEstimator::usual_blocks && rest.size() >= block;
         ++n, rest = rest.subspan(block)) {
        blind_.add(rest.first(block), 0.998F);
    }
    float least = std::numeric_limits<float>::infinity();
    for (const auto& [first, second] : blind_.candidates(air::max_cfo)) {
        std::array<dsp::Path, 2> tried{{{0, first}, {0, second}}};
        const auto used = std::span(tried).first(paths.size());
        if (const float error =
                fitter_.fit_gains(layout_.known(std::span(known_).first(layout_.prefixes())), used);
            error < least) {
            least = error;
            std::ranges::copy(used, paths.begin());
        }
    }
}

} // namespace gr::coop::alamouti
