// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/foreign/waveform.h"

#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/sync/rotate.h>

#include "air/grid_waveform.h"
#include "air/tiling.h"

#include <deque>

namespace gr::coop::air::foreign {
namespace {

/// A stretch begins so many samples before the first at which a new burst can start.
constexpr std::int64_t lead = 256;
/// A finder may place one burst so many samples apart in two stretches.
constexpr double wobble = 32;

/// Of the burst's power. It keeps a recording without noise within single precision.
constexpr float least_noise = 1e-7F;

/// Turns each row back by its share of `drift`, in radians.
void turn_back(double drift, std::size_t rows, std::span<Complex> values)
{
    for (std::size_t row = 0; row < rows; ++row) {
        const auto own = values.subspan(row * values.size() / rows, values.size() / rows);
        const double time = (static_cast<double>(row) + 0.5) / static_cast<double>(rows);
        dsp::rotate(own, dsp::to_angle(-drift * time / dsp::two_pi), 0, own);
    }
}

class Receiver : public WaveformReceiver
{
public:
    Receiver(Finder finder, std::int64_t longest, int samples_per_symbol)
        : finder_(std::move(finder)), longest_(longest),
          step_(std::max<std::int64_t>(longest, 4096)), samples_per_symbol_(samples_per_symbol)
    {
    }

    int samples_per_symbol() const override { return samples_per_symbol_; }
    std::int64_t lookahead() const override { return step_ + longest_; }
    std::int64_t samples_to_receive(const Header& /*header*/) const override { return 0; }

    bool search(const SampleStore& store, std::int64_t& scan, std::int64_t /*limit*/,
                const Wanted& /*wanted*/, std::optional<Candidate>& found) override
    {
        if (!waiting_.empty()) {
            const FoundBurst& next = waiting_.front();
            found = {{next.start, 0},
                     {.number = next.number.value_or(count_++) % burst_numbers,
                      .format = next.format,
                      .numbered = next.number.has_value()}};
        } else if (scan < searched_) {
            scan = searched_;
        } else if (scan + lookahead() <= store.end()) {
            look(store, scan);
        } else {
            return false;
        }
        return true;
    }

    Received receive(const SampleStore& store, const Candidate& burst) override
    {
        FoundBurst found = std::move(waiting_.front());
        waiting_.pop_front();
        BurstInfo info{.header = burst.header};
        set_tiles(found, info);
        set_items(found, info);
        const std::int64_t start = whole(found.start);
        const auto own = store.at(start, std::min<std::int64_t>(std::ssize(items_), longest_));
        // The next stretch starts where this one's search ended, however far the burst reaches.
        return {info,
                burst.sighting,
                std::numeric_limits<float>::max(),
                start,
                Reception::of(own, store.clipped() > 0),
                items_};
    }

private:
    void look(const SampleStore& store, std::int64_t scan)
    {
        searched_ = scan + step_;
        auto bursts = finder_(store.at(scan - lead, lead + lookahead()));
        std::ranges::sort(bursts, {}, &FoundBurst::start);
        for (FoundBurst& burst : bursts) {
            burst.start += static_cast<double>(scan - lead);
            if (burst.start >= std::max(static_cast<double>(scan) - wobble, busy_until_) &&
                burst.start < static_cast<double>(searched_)) {
                // Each symbol takes a sample at least.
                busy_until_ = burst.start + 0.9 * static_cast<double>(burst.symbols.size());
                waiting_.push_back(std::move(burst));
            }
        }
    }

    /// At a total power of 1.
    static void set_tiles(const FoundBurst& found, BurstInfo& info)
    {
        const std::size_t tones = found.format.detail;
        const std::size_t streams = found.format.streams();
        const std::size_t rows = found.noise_variance.size() / tones;
        cut_into_tiles(found.format, rows, info.tiles);
        for (std::size_t n = 0; n < found.noise_variance.size(); ++n) {
            dsp::Tile& tile = info.tiles[n % tones * rows + n / tones];
            std::copy_n(&found.channel[n * streams], streams, tile.channel.begin());
            tile.noise_variance = found.noise_variance[n];
        }
        const Powers powers = powers_of(info.tiles);
        info.level = std::max(powers.signal + powers.noise, 1e-30F);
        for (dsp::Tile& tile : info.tiles) {
            dsp::shift_and_scale(0, 1 / std::sqrt(info.level), tile.channel);
            tile.noise_variance = std::max(tile.noise_variance / info.level, least_noise);
        }
        summarize_tiles(info);
    }

    /// On the tiles' scale, and without the drift that all streams have. A quantiser's codebook
    /// would not follow that.
    void set_items(FoundBurst& found, BurstInfo& info)
    {
        const std::size_t tones = found.format.detail;
        const std::size_t rows = found.symbols.size() / tones;
        const std::size_t streams = found.format.streams();
        PilotRows& pilots = found.pilots;
        for (auto* values : {&found.symbols, &pilots.received, &pilots.gains}) {
            dsp::shift_and_scale(0, 1 / std::sqrt(info.level), *values);
        }
        const Powers powers = powers_of(info.tiles);
        const float noise = powers.noise + usual_distortion / 3 * powers.signal;
        const double drift = common_drift(pilots, streams, noise);
        turn_back(drift, pilots.rows, pilots.received);
        turn_back(drift, rows, found.symbols);
        info.pilots = sum_pilots(pilots, streams, noise);
        if (!dsp::all_below(info.pilots, 1e14F)) {
            info.pilots.clear();
        }
        items_.resize(found.symbols.size());
        for (std::size_t n = 0; n < items_.size(); ++n) {
            items_[n % tones * rows + n / tones] = found.symbols[n];
        }
    }

    Finder finder_;
    std::int64_t longest_;
    std::int64_t step_; ///< from one stretch to the next
    int samples_per_symbol_;
    std::int64_t searched_ = 0; ///< The bursts that start before here have been found.
    double busy_until_ = -lead;
    std::deque<FoundBurst> waiting_;
    std::uint32_t count_ = 0;
    std::vector<Complex> items_;
};

class Foreign : public GridWaveform
{
public:
    Foreign(const std::string& called, std::size_t longest, std::function<Finder()> make)
        : longest_(static_cast<std::int64_t>(longest)), make_(std::move(make))
    {
        name = called;
    }

    void check(const Format& format) const override
    {
        dsp::require(format.role == Role::antennas && !format.alamouti && format.detail > 0 &&
                         data_symbols(format) % format.detail == 0,
                     "a user's waveform has a stream from each antenna, on whole rows of tones");
    }

    /// No less than this, at two samples a symbol.
    std::size_t burst_symbols(const Format& format) const override
    {
        return (data_symbols(format) + 1) / 2;
    }

    std::unique_ptr<WaveformReceiver> make_receiver(Hearing hearing, int per_symbol) const override
    {
        if (hearing != Hearing::antennas) {
            lacks("groups");
        }
        checked_samples_per_symbol(per_symbol);
        return std::make_unique<Receiver>(make_(), longest_, per_symbol);
    }

    std::size_t columns(const Format& format) const override { return format.detail; }

private:
    std::int64_t longest_;
    std::function<Finder()> make_;
};

} // namespace

void add_waveform(const std::string& name, std::size_t longest_burst, std::function<Finder()> make)
{
    // Formats point to it, so it is never destroyed.
    static auto* const added = new std::deque<Foreign>;
    if (!Waveform::all().has(name)) {
        Waveform::add(added->emplace_back(name, longest_burst, std::move(make)));
    }
}

} // namespace gr::coop::air::foreign
