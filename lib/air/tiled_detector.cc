// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/tiled_detector.h"

#include "air/tiling.h"
#include "dsp/detect/coarse_mmse.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace gr::coop::air {
namespace {

/// No receiver counts for more than 45 dB. Beside a cleaner one, a float would lose what a coarsely
/// quantised relay adds.
float least_noise(const dsp::Tile& tile) { return 3e-5F * dsp::power_gain(tile.channel); }

} // namespace

TiledDetector::TiledDetector(const std::string& name, const dsp::DetectorOptions& options)
    : detector_(dsp::detectors().at(name)(options)), is_ml_(name == "ml"),
      is_exact_(options.list_size == 0)
{
}

void TiledDetector::load(const Format& format, std::span<const Branch> branches)
{
    check_branches(format, branches);
    if (format != format_) {
        format_ = format;
        order_ = format.waveform->frame_order(format);
        sent_at_.clear();
        bits_ = format.streams() * dsp::bits_per_symbol(format.modulation);
    }
    branches_ = branches;
    const auto too_clean = [](const dsp::Tile& tile) {
        return tile.noise_variance < least_noise(tile);
    };
    if (std::ranges::any_of(branches, [&](const Branch& own) {
            return std::ranges::any_of(own.tiles, too_clean);
        })) {
        bounded_.assign(branches.begin(), branches.end());
        for (Branch& branch : bounded_) {
            for (dsp::Tile& tile : branch.tiles) {
                tile.noise_variance = std::max(tile.noise_variance, least_noise(tile));
            }
        }
        branches_ = bounded_;
    }
    has_turns_ = has_runs_ = false;
    whole_ = order_.empty() && std::ranges::all_of(branches, [](const Branch& branch) {
                 return branch.tiles.size() == 1;
             });
}

template <class Work>
void TiledDetector::for_each_run(Work work)
{
    antennas_.resize(branches_.size());
    air::for_each_run(branches_, [&](const Run& run) {
        for (std::size_t r = 0; r < branches_.size(); ++r) {
            const Branch& branch = branches_[r];
            const dsp::Tile* const tile = run.tiles[r];
            antennas_[r] = {branch.samples.subspan(run.first, run.count), tile->channel,
                            tile->noise_variance, branch.modulo_bits,
                            branch.modulo_bits > 0 ? branch.periods[tile - branch.tiles.data()]
                                                   : 0};
        }
        work(run.first, run.count);
    });
}

bool TiledDetector::can_match() const
{
    return is_ml_ && column_count(format_) > 1 && !format_.alamouti && format_.streams() == 2 &&
           std::ranges::none_of(branches_, [](const Branch& own) { return own.modulo_bits > 0; });
}

void TiledDetector::begin_matching()
{
    unmatched_.clear();
    for (const Branch& branch : branches_) {
        unmatched_.push_back({branch.samples, branch.tiles});
    }
}

template <class Work>
void TiledDetector::for_each_matched(Work work)
{
    begin_matching();
    for (std::size_t first = 0; first < branches_[0].samples.size(); first += matched_->periods) {
        dsp::match(unmatched_, *matched_);
        if (!work(first)) {
            return;
        }
    }
}

void TiledDetector::detect(std::span<float> llrs)
{
    dsp::require_size("the burst's LLRs", llrs.size(), format_.data_symbols() * bits_);
    if (order_.empty()) {
        detect_as_sent(llrs);
        return;
    }
    detect_in_turns();
    for (std::size_t n = 0; n < order_.size(); ++n) {
        std::copy_n(&in_turns_[n * bits_], bits_, &llrs[order_[n] * bits_]);
    }
}

void TiledDetector::detect_as_sent(std::span<float> llrs)
{
    if (format_.alamouti) {
        alamouti_.detect(format_.modulation, branches_[0].samples, branches_[0].tiles, llrs);
        return;
    }
    if (is_exact_ && can_match()) {
        for_each_matched([&](std::size_t first) {
            dsp::detect_ml(format_.modulation, *matched_,
                           llrs.subspan(first * bits_, matched_->periods * bits_));
            return true;
        });
        return;
    }
    for_each_run([&](std::size_t first, std::size_t count) {
        detector_->load(format_.modulation, static_cast<int>(format_.streams()), antennas_);
        detector_->detect(0, {}, llrs.subspan(first * bits_, count * bits_));
    });
}

std::span<const float> TiledDetector::detect_in_turns()
{
    if (!std::exchange(has_turns_, true)) {
        in_turns_.resize(format_.data_symbols() * bits_);
        detect_as_sent(in_turns_);
    }
    return in_turns_;
}

std::span<const std::int8_t* const> TiledDetector::detect_coarsely()
{
    // The convolutional code loses about one frame in a thousand at this mean doubt.
    constexpr float most_doubt = 0.3F;
    if (!can_match() || bits_ % 4 != 0 || branches_.size() < 2) {
        return {};
    }
    const std::size_t stride = format_.data_symbols() + dsp::coarse_overrun;
    planes_.resize(bits_ * stride);
    float allowance = most_doubt * static_cast<float>(format_.data_symbols());
    for_each_matched([&](std::size_t first) {
        allowance -= dsp::coarse_mmse(format_.modulation, *matched_, stride, &planes_[first]);
        return allowance > 0;
    });
    rows_.clear();
    for (std::size_t first = 0; allowance > 0 && first < format_.data_symbols();
         first += format_.frames) {
        for (std::size_t bit = 0; bit < bits_; ++bit) {
            rows_.push_back(&planes_[bit * stride + first]);
        }
    }
    return rows_;
}

std::size_t TiledDetector::turn_llrs() const { return block_symbols(format_) * bits_; }

void TiledDetector::pick(std::size_t frame, std::span<float> llrs)
{
    detect_in_turns();
    const std::size_t turn = turn_llrs();
    for (std::size_t n = 0; n < llrs.size(); n += turn) {
        std::copy_n(&in_turns_[n * format_.frames + frame * turn], turn, &llrs[n]);
    }
}

void TiledDetector::detect_again(std::uint64_t frames, const Known& known,
                                 std::span<const float> priors, std::span<float> llrs)
{
    const std::size_t length = format_.frame_symbols;
    const auto wanted = [frames](std::size_t frame) { return (frames >> frame & 1) != 0; };
    if (whole_ && format_.users == 1) {
        for (int frame = 0; frame < format_.frames; ++frame) {
            if (const std::size_t first = frame * length; wanted(frame)) {
                detector_->detect(first, priors.subspan(first * bits_, length * bits_),
                                  llrs.subspan(first * bits_, length * bits_));
            }
        }
        return;
    }
    if (is_exact_ && can_match() && format_.users == 1 && bits_ % 4 == 0 && !order_.empty()) {
        for (int frame = 0; frame < format_.frames; ++frame) {
            if (wanted(frame)) {
                detect_matched_again(frame * length, priors, llrs);
            }
        }
        return;
    }
    const bool linear =
        std::ranges::count(branches_, 0, &Branch::modulo_bits) == std::ssize(branches_);
    const auto cancelled_in = [&](std::size_t frame) { return linear ? known.streams[frame] : 0U; };
    unsigned kinds = 0; // a bit for each set of cancelled streams that a frame has
    for (int frame = 0; frame < format_.frames; ++frame) {
        kinds |= wanted(frame) ? 1U << cancelled_in(frame) : 0;
    }
    for_each_run([&](std::size_t first, std::size_t count) {
        for (unsigned rest = kinds; rest != 0; rest &= rest - 1) {
            const unsigned cancelled = std::countr_zero(rest);
            places_.clear();
            for (std::size_t n = 0; n < count; ++n) {
                const std::size_t place = place_of(first + n);
                if (const std::size_t frame = place / length;
                    wanted(frame) && cancelled_in(frame) == cancelled) {
                    places_.emplace_back(n, place);
                }
            }
            if (!places_.empty()) {
                detect_places(cancelled, known, priors, llrs);
            }
        }
    });
}

void TiledDetector::detect_matched_again(std::size_t first, std::span<const float> priors,
                                         std::span<float> llrs)
{
    constexpr std::size_t run = dsp::Matched::most_periods;
    if (!std::exchange(has_runs_, true)) {
        runs_.resize((order_.size() + run - 1) / run);
        begin_matching();
        std::ranges::for_each(runs_, [this](dsp::Matched& each) { dsp::match(unmatched_, each); });
    }
    if (sent_at_.empty()) {
        sent_at_.resize(order_.size());
        for (std::uint32_t n = 0; n < order_.size(); ++n) {
            sent_at_[order_[n]] = n;
        }
    }
    for (const std::size_t end = first + format_.frame_symbols; first < end; first += run) {
        matched_->periods = 0;
        for (const std::size_t n : std::span(sent_at_).subspan(first, std::min(run, end - first))) {
            matched_->append(runs_[n / run], n % run);
        }
        const std::size_t count = matched_->periods * bits_;
        dsp::detect_ml(format_.modulation, *matched_, priors.subspan(first * bits_, count),
                       llrs.subspan(first * bits_, count));
    }
}

void TiledDetector::detect_places(unsigned cancelled, const Known& known,
                                  std::span<const float> priors, std::span<float> llrs)
{
    const std::size_t streams = format_.streams();
    const std::size_t bits = bits_ / streams;
    std::array<std::size_t, dsp::max_antennas> room{};
    std::size_t count = 0;
    for (std::size_t s = 0; s < streams; ++s) {
        room[count] = s;
        count += (cancelled >> s & 1) ^ 1;
    }
    const auto left = std::span(room).first(count);

    narrowed_ = antennas_;
    for (std::size_t r = 0; r < antennas_.size(); ++r) {
        const dsp::Observation& heard = antennas_[r];
        picked_[r].clear();
        for (const auto& [n, place] : places_) {
            Complex& sample = picked_[r].emplace_back(heard.samples[n]);
            for (unsigned rest = cancelled; rest != 0; rest &= rest - 1) {
                const int s = std::countr_zero(rest);
                sample -= heard.channel[s] * known.symbols[place * streams + s];
            }
        }
        narrowed_[r].samples = picked_[r];
        narrowed_[r].channel = {};
        std::ranges::transform(left, narrowed_[r].channel.begin(),
                               [&](std::size_t s) { return heard.channel[s]; });
    }
    // Calls work(place in the burst's LLRs, place among those of the detector) for each symbol.
    const auto for_each_symbol = [&](auto work) {
        for (std::size_t own = 0; const auto& [n, place] : places_) {
            for (const std::size_t s : left) {
                work(place * bits_ + s * bits, std::exchange(own, own + bits));
            }
        }
    };
    llrs_.resize(places_.size() * count * bits);
    priors_.resize(takes_priors() ? llrs_.size() : 0);
    if (takes_priors()) {
        for_each_symbol(
            [&](auto from, auto to) { std::copy_n(&priors[from], bits, &priors_[to]); });
    }
    detector_->load(format_.modulation, static_cast<int>(count), narrowed_);
    detector_->detect(0, priors_, llrs_);
    for_each_symbol([&](auto to, auto from) { std::copy_n(&llrs_[from], bits, &llrs[to]); });
}

} // namespace gr::coop::air
