// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/group_survey.h>
#include <gnuradio/coop/air/single_carrier/shaper.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include <algorithm>

namespace gr::coop::air {

GroupSurvey::GroupSurvey(int samples_per_symbol)
    : samples_per_symbol_(checked_samples_per_symbol(samples_per_symbol)),
      search_(samples_per_symbol), demodulator_(samples_per_symbol), pulse_(transmit_filter())
{
}

std::span<const Complex> GroupSurvey::measure(std::span<const Complex> samples, double start,
                                              const Header& header, Arrivals& arrivals)
{
    const std::size_t before = demodulator_.samples_before();
    const std::size_t from_start = demodulator_.samples_from_start(prefix_symbols);
    const auto rate = static_cast<double>(samples_per_symbol_);
    // A prefix that is sighted a little before the burst's start is read from that start.
    const std::size_t first = before - 2 * samples_per_symbol_;
    const std::size_t last =
        std::min(before + (symbols(header.format) - prefix_symbols) * samples_per_symbol_,
                 samples.size() - from_start - 1);
    const auto stretch =
        samples.subspan(first - search_.samples_before(),
                        last - first + search_.samples_before() + search_.samples_after());

    cleaned_.clear();
    for (Sighting sighting : search_.find(stretch)) {
        const double place = sighting.start + static_cast<double>(first);
        const std::size_t origin = std::max(static_cast<std::size_t>(place), before) - before;
        const auto own = samples.subspan(origin, before + from_start);
        sighting.start = std::max(place - static_cast<double>(origin), before - rate / 2);
        const auto found = demodulator_.read_header(own, sighting, true, header.format.network);
        if (!found || found->number != header.number || found->format != header.format ||
            arrivals.at(found->sender).heard()) {
            continue;
        }
        BurstInfo prefix{.header = *found};
        // The end of a late prefix lies under the data, and is left out while most of it does not.
        const double before_data =
            (start - place) / rate + (header.format.senders * double{prefix_symbols}) - pulse_reach;
        const bool covered = !header.beacon && before_data < preamble_symbols;
        const std::size_t clear =
            header.beacon || covered
                ? clear_symbols
                : std::min(clear_symbols, static_cast<std::size_t>(before_data));
        if (!(demodulator_.measure_prefix(own, sighting, prefix, clear) > 0)) {
            continue;
        }
        sighting.start += static_cast<double>(origin);
        const double late =
            (sighting.start - start) / rate - found->sender * static_cast<double>(prefix_symbols);
        const bool probe = found->beacon && found->sender > 0;
        // Data disturb a prefix's time more than white noise of their power would.
        const double margin = covered ? 3 : double{clear_symbols} / static_cast<double>(clear);
        arrivals.at(found->sender) = {static_cast<float>(late),
                                      static_cast<float>(margin * prefix_time_variance(prefix)),
                                      probe};
        if (probe && !header.beacon) {
            if (cleaned_.empty()) {
                cleaned_.assign(samples.begin(), samples.end());
            }
            subtract(*found, sighting);
        }
    }
    return cleaned_.empty() ? samples : cleaned_;
}

/// Makes the probe again at its time and carrier offset, and fits its gain by least squares.
void GroupSurvey::subtract(const Header& probe, const Sighting& sighting)
{
    constexpr std::size_t lead = 2 * pulse_reach + 1;
    std::array<Complex, prefix_symbols + 2 * lead> symbols{};
    const auto antennas = prefix_of(probe);
    std::ranges::transform(antennas[0], antennas[1], symbols.begin() + lead, std::plus());

    const auto rate = static_cast<double>(samples_per_symbol_);
    const auto first =
        static_cast<std::size_t>(std::ceil(std::max(sighting.start - pulse_reach * rate, 0.0)));
    copy_.resize(std::min((prefix_symbols + 2 * pulse_reach - 1) * samples_per_symbol_,
                          cleaned_.size() - first));
    pulse_.sample(symbols,
                  dsp::to_position(lead + (static_cast<double>(first) - sighting.start) / rate),
                  dsp::to_position(1 / rate), copy_);
    dsp::rotate(copy_, 0, dsp::to_angle(sighting.cfo / rate), copy_);

    const auto heard = std::span(cleaned_).subspan(first, copy_.size());
    dsp::add_scaled(-dsp::inner_product(copy_, heard) / dsp::inner_product(copy_, copy_), copy_,
                    heard);
}

double spread_of(const Arrivals& arrivals)
{
    float spread = 0;
    for (const Arrival& one : arrivals) {
        for (const Arrival& other : arrivals) {
            const float apart = one.late - other.late;
            if (one.heard() && other.heard() && !one.probe && !other.probe &&
                std::sqrt(std::max(one.variance, other.variance)) < std::max(0.01F, apart / 20)) {
                spread = std::max(spread, apart);
            }
        }
    }
    return spread;
}

} // namespace gr::coop::air
