// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/distortion_meter.h"

#include "air/codewords.h"
#include "air/tiling.h"

namespace gr::coop::air {

Distortion DistortionMeter::distortion() const
{
    Distortion found{.in_noise = true};
    if (moment_ > 4 * std::sqrt(weight_ / 2)) {
        found.variances.fill(static_cast<float>(moment_ / weight_));
    }
    return found;
}

void DistortionMeter::add(const Format& format, std::span<const Branch> branches,
                          std::span<const Bit> bits)
{
    constexpr std::uint64_t interval =
        16; // So many are measured at first, and then one in so many.
    just_failed_ = false;
    const auto linear = std::ranges::count(branches, 0, &Branch::modulo_bits);
    if (linear < 2 || format.alamouti) {
        return;
    }
    if (++bursts_; bursts_ < interval || bursts_ % interval == 0) {
        just_failed_ = !measure(format, branches, bits);
        failures_ = just_failed_ ? failures_ + 1 : 0;
    }
}

std::optional<Distortion> DistortionMeter::guess(std::span<const Branch> branches) const
{
    constexpr float worst_sender = 0.1F;
    float room = 1;
    for (const Branch& branch : branches.first(just_failed_ ? branches.size() : 0)) {
        const Powers powers = powers_of(branch.tiles);
        room = std::min(room, powers.noise / powers.signal);
    }
    if (!(room < worst_sender) || failures_ % 2 == 1 || distortion().variances[0] > 0) {
        return std::nullopt;
    }
    Distortion most{.in_noise = true};
    most.variances.fill(0.8F * room);
    return most;
}

bool DistortionMeter::measure(const Format& format, std::span<const Branch> branches,
                              std::span<const Bit> bits)
{
    if (std::exchange(format_, format) != format) {
        order_ = format.waveform->frame_order(format);
        coded_.resize(format.coded_bits());
        symbols_.resize(format.frame_symbols * format.streams() / format.users);
        sent_.resize(format.data_symbols() * format.streams());
    }
    const std::size_t size = format.information_bits();
    const unsigned heard = users_heard(format, branches);
    const auto is_known = [&](std::size_t codeword) {
        const auto own = bits.subspan(codeword * size, size);
        if ((heard >> codeword / format.frames & 1) == 0) {
            std::ranges::fill(symbols_, Complex{});
        } else if (format.code->holds(format, own, codeword)) {
            coder_.of(format).encode(own, coded_);
            dsp::map_symbols(format.modulation, coded_, symbols_);
        } else {
            return false;
        }
        put_codeword(format, codeword, symbols_, sent_);
        return true;
    };
    for (int tried = 0; tried < format.frames; ++tried) {
        const std::size_t frame = (bursts_ + bursts_ / 16 + tried) % format.frames;
        std::size_t codeword = frame;
        while (codeword < format.codewords() && is_known(codeword)) {
            codeword += format.frames;
        }
        if (codeword >= format.codewords()) {
            correlate(branches, frame * format.frame_symbols);
            return true;
        }
    }
    return false;
}

/// sent_ has the symbols of the frame that begins with the period `first`.
void DistortionMeter::correlate(std::span<const Branch> branches, std::size_t first)
{
    constexpr double kept = 1 - 1.0 / 64;
    const std::size_t streams = format_.streams();
    double moment = 0;
    double weight = 0;
    const auto add_period = [&](const Run& run, std::size_t n, const Complex* sent) {
        std::array<Complex, dsp::max_receive_antennas> errors;
        for (std::size_t a = 0; a < branches.size(); ++a) {
            const dsp::Tile& own = *run.tiles[a];
            errors[a] = branches[a].samples[n];
            for (std::size_t s = 0; s < streams; ++s) {
                errors[a] -= own.channel[s] * sent[s];
            }
            for (std::size_t b = 0; b < a; ++b) {
                if (branches[a].modulo_bits + branches[b].modulo_bits > 0) {
                    continue;
                }
                Complex shared;
                for (std::size_t s = 0; s < streams; ++s) {
                    shared += own.channel[s] * std::conj(run.tiles[b]->channel[s]);
                }
                const double noise = double{own.noise_variance} * run.tiles[b]->noise_variance;
                moment += (std::conj(shared) * errors[a] * std::conj(errors[b])).real() / noise;
                weight += std::norm(shared) / noise;
            }
        }
    };
    for_each_run(branches, [&](const Run& run) {
        for (std::size_t n = run.first; n < run.first + run.count; ++n) {
            const std::size_t period = (order_.empty() ? n : order_[n]) - first;
            if (period < static_cast<std::size_t>(format_.frame_symbols)) {
                add_period(run, n, &sent_[(first + period) * streams]);
            }
        }
    });
    if (std::isfinite(moment + weight)) {
        moment_ = kept * moment_ + moment;
        weight_ = kept * weight_ + weight;
    }
}

} // namespace gr::coop::air
