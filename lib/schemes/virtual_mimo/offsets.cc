// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/dsp/sync/cfo.h>
#include <gnuradio/coop/dsp/sync/rotate.h>
#include <gnuradio/coop/schemes/virtual_mimo/offsets.h>

#include <numeric>

namespace gr::coop::virtual_mimo {
namespace {

using dsp::Complex;

constexpr double symbol_seconds = 71.4e-6;
constexpr double largest_offset_hz = 500;
constexpr std::size_t subframe = 14;
constexpr std::size_t lag = 2;

/// The first two antennas send (1, 1) and (1, -1) in turn.
Complex pilot_through(const dsp::ChannelRow& channel, std::size_t time)
{
    return time % 2 == 0 ? channel[0] + channel[1] : channel[0] - channel[1];
}

} // namespace

OffsetModel::OffsetModel(CfoScheme scheme, double sync_error_hz, int pilot_pairs)
    : scheme_(scheme), sync_error_hz_(sync_error_hz), pilot_pairs_(pilot_pairs)
{
    dsp::require_range("sync_error_hz", sync_error_hz, -3000, 3000);
    dsp::require_range("pilot_pairs", pilot_pairs, 1, 6);
}

void OffsetModel::apply(std::uint64_t seed, std::uint64_t frame, float noise_variance,
                        std::span<const Node> nodes)
{
    if (scheme_ == CfoScheme::none) {
        return;
    }
    squared_error_ = 0;
    bound_ = bound(nodes, noise_variance);
    const double offset_hz = dsp::Random(seed, frame, dsp::Purpose::oscillator)
                                 .uniform(-largest_offset_hz, largest_offset_hz);
    for (std::uint32_t n = 0; n < nodes.size(); ++n) {
        dsp::require_multiple("a block", nodes[n].samples.size(), subframe);
        Receiver& receiver = receivers_.at(n);
        receiver.cfo = (offset_hz + (n > 0 ? sync_error_hz_ : 0)) * symbol_seconds;
        receiver.pilots.resize(nodes[n].samples.size());
        for (std::size_t time = 0; time < receiver.pilots.size(); ++time) {
            receiver.pilots[time] = pilot_through(nodes[n].channel, time);
        }
        dsp::rotate(receiver.pilots, 0, dsp::to_angle(receiver.cfo), receiver.pilots);
        dsp::Random(seed, frame, dsp::Purpose::pilot_noise, n)
            .add_gaussian(receiver.pilots, noise_variance);
        if (scheme_ == CfoScheme::periodogram) {
            correct_by_periodogram(nodes[n], receiver);
        }
    }
    if (scheme_ != CfoScheme::periodogram) {
        correct_by_subframes(nodes);
    }
}

/// Even and odd pilots each see a gain of their own, and each is a tone of `count` samples.
double OffsetModel::bound(std::span<const Node> nodes, float noise_variance) const
{
    const std::size_t each =
        scheme_ == CfoScheme::periodogram ? nodes[0].samples.size() / lag : pilot_pairs_ + 1;
    const auto count = static_cast<double>(each);
    double power = 0;
    for (const Node& node : nodes.first(scheme_ == CfoScheme::joint ? nodes.size() : 1)) {
        power += 2 * (std::norm(node.channel[0]) + std::norm(node.channel[1]));
    }
    const double spread =
        std::pow(dsp::two_pi * lag * symbol_seconds, 2) * count * (count * count - 1) / 12;
    return noise_variance / (2 * power * spread);
}

/// Each subframe starts with no phase error, as in the paper.
void OffsetModel::correct_by_subframes(std::span<const Node> nodes)
{
    for (std::size_t first = 0; first < nodes[0].samples.size(); first += subframe) {
        std::array<Complex, 8> correlations{};
        for (std::size_t n = 0; n < nodes.size(); ++n) {
            const std::span<const Complex> pilots = receivers_[n].pilots;
            correlations[n] = dsp::lag_correlation(pilots.subspan(first, lag * pilot_pairs_),
                                                   pilots.subspan(first + lag, lag * pilot_pairs_));
        }
        for (std::size_t n = 0; n < nodes.size(); ++n) {
            const double estimate = scheme_ == CfoScheme::joint
                                        ? dsp::joint_cfo(correlations, lag)
                                        : dsp::mckeown_cfo(correlations[n], lag);
            const auto samples = nodes[n].samples.subspan(first, subframe);
            if (n == 0) {
                squared_error_ += std::pow((estimate - receivers_[0].cfo) / symbol_seconds, 2) *
                                  subframe / static_cast<double>(nodes[0].samples.size());
            }
            dsp::rotate(samples, 0, dsp::to_angle(receivers_[n].cfo - estimate), samples);
        }
    }
}

void OffsetModel::correct_by_periodogram(const Node& node, Receiver& receiver)
{
    times_.resize(node.samples.size());
    std::iota(times_.begin(), times_.end(), 0);
    for (const std::uint32_t time : times_) {
        receiver.pilots[time] *= std::conj(pilot_through(node.channel, time));
    }
    const std::array<std::span<const Complex>, 1> tone{receiver.pilots};
    const double reach = (2 * largest_offset_hz + std::abs(sync_error_hz_)) * symbol_seconds;
    const double estimate = dsp::periodogram_cfo(tone, times_, 0, reach);
    if (&receiver == receivers_.data()) {
        squared_error_ = std::pow((estimate - receiver.cfo) / symbol_seconds, 2);
    }
    dsp::rotate(receiver.pilots, 0, dsp::to_angle(-estimate), receiver.pilots);
    const double phase = std::arg(dsp::sum(receiver.pilots));
    dsp::rotate(node.samples, dsp::to_angle(-phase / dsp::two_pi),
                dsp::to_angle(receiver.cfo - estimate), node.samples);
}

} // namespace gr::coop::virtual_mimo
