// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/conference/clocks.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <vector>

namespace gr::coop::conference {
namespace {

constexpr double host_tolerance = 50e-6;

} // namespace

double host_seconds()
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

void RadioClock::observe(const std::function<double()>& read)
{
    const double before = host_seconds();
    const double radio = read();
    const double after = host_seconds();
    const Reading reading{(before + after) / 2, radio, (after - before) / 2};

    const std::scoped_lock lock(mutex_);
    if (best_) {
        const double age = reading.host - best_->host;
        const double error = best_->error + host_tolerance * age;
        const bool agrees = std::abs(best_->radio + pace().lapse(age) - radio) <=
                            pace().lapse(error + reading.error);
        if (agrees && error < reading.error) {
            return;
        }
    }
    best_ = reading;
}

std::optional<double> RadioClock::now() const
{
    const std::scoped_lock lock(mutex_);
    if (!best_) {
        return std::nullopt;
    }
    return best_->radio + pace().lapse(host_seconds() - best_->host);
}

void SkewEstimator::add(const Exchange& exchange)
{
    if (!std::isfinite(exchange.offset()) || !(exchange.round_trip() > -1e-3)) {
        return;
    }
    if (!exchanges_.empty()) {
        const Exchange& last = exchanges_.back();
        const double explained = 2e-3 + last.round_trip() + exchange.round_trip() +
                                 200e-6 * std::abs(exchange.sent - last.sent);
        if (std::abs(exchange.offset() - last.offset()) > explained) {
            exchanges_.clear();
        }
    }
    exchanges_.push_back(exchange);
    if (exchanges_.size() > 2048) {
        exchanges_.pop_front();
    }
}

std::optional<Skew> SkewEstimator::estimate() const
{
    if (exchanges_.size() < 32) {
        return std::nullopt;
    }
    std::vector<Exchange> quickest(exchanges_.begin(), exchanges_.end());
    const std::ptrdiff_t count = std::ssize(quickest) / 4;
    std::ranges::nth_element(quickest, quickest.begin() + count, {}, &Exchange::round_trip);
    quickest.resize(count);

    const auto time = [](const Exchange& exchange) {
        return (exchange.sent + exchange.received) / 2;
    };
    double mean_time = 0;
    double mean_offset = 0;
    for (const Exchange& exchange : quickest) {
        mean_time += time(exchange) / static_cast<double>(count);
        mean_offset += exchange.offset() / static_cast<double>(count);
    }
    double tt = 0;
    double to = 0;
    double oo = 0;
    for (const Exchange& exchange : quickest) {
        const double t = time(exchange) - mean_time;
        const double o = exchange.offset() - mean_offset;
        tt += t * t;
        to += t * o;
        oo += o * o;
    }
    if (!(tt > 0)) {
        return std::nullopt;
    }
    const double variance = std::max(oo - to * to / tt, 0.0) / static_cast<double>(count - 2);
    return Skew{to / tt, std::sqrt(variance / tt)};
}

} // namespace gr::coop::conference
