// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/tiled_detector.h"

#include "air/tiling.h"
#include "dsp/detect/coarse_mmse.h"

#include <algorithm>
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
    has_turns_ = false;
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

template <class Work>
void TiledDetector::for_each_matched(Work work)
{
    unmatched_.clear();
    for (const Branch& branch : branches_) {
        unmatched_.push_back({branch.samples, branch.tiles});
    }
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

void TiledDetector::detect_again(std::uint64_t frames, std::span<const float> priors,
                                 std::span<float> llrs)
{
    const std::size_t length = format_.frame_symbols;
    const auto wanted = [frames](std::size_t frame) { return (frames >> frame & 1) != 0; };
    if (whole_) {
        for (int frame = 0; frame < format_.frames; ++frame) {
            if (const std::size_t first = frame * length; wanted(frame)) {
                detector_->detect(first, priors.subspan(first * bits_, length * bits_),
                                  llrs.subspan(first * bits_, length * bits_));
            }
        }
        return;
    }
    for_each_run([&](std::size_t first, std::size_t count) {
        places_.clear();
        priors_.clear();
        std::ranges::for_each(picked_, [](auto& samples) { samples.clear(); });
        for (std::size_t n = 0; n < count; ++n) {
            if (const std::size_t place = place_of(first + n); wanted(place / length)) {
                places_.push_back(place);
                const auto own = priors.subspan(place * bits_, bits_);
                priors_.insert(priors_.end(), own.begin(), own.end());
                for (std::size_t r = 0; r < antennas_.size(); ++r) {
                    picked_[r].push_back(antennas_[r].samples[n]);
                }
            }
        }
        if (places_.empty()) {
            return;
        }
        for (std::size_t r = 0; r < antennas_.size(); ++r) {
            antennas_[r].samples = picked_[r];
        }
        llrs_.resize(priors_.size());
        detector_->load(format_.modulation, static_cast<int>(format_.streams()), antennas_);
        detector_->detect(0, priors_, llrs_);
        for (std::size_t n = 0; n < places_.size(); ++n) {
            std::copy_n(&llrs_[n * bits_], bits_, &llrs[places_[n] * bits_]);
        }
    });
}

} // namespace gr::coop::air
