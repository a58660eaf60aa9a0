// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/detection/attempts.h"

#include "air/waveform.h"

#include <utility>

namespace gr::coop {

using Trust = virtual_mimo::BurstDecoder::Trust;

bool Attempts::admit(Observations& observations) const
{
    if (strangers_ != 0) {
        observations.use(~strangers_);
    }
    return !observations.branches().empty();
}

int Attempts::decode(virtual_mimo::BurstDecoder& decoder, Observations& observations,
                     const air::Format& format, int most_passes, std::span<dsp::Bit> bits,
                     bool hurried)
{
    constexpr std::uint64_t comparison_interval = 32;
    decoder_ = &decoder;
    observations_ = &observations;
    format_ = format;
    most_passes_ = most_passes;
    bits_ = bits;
    interfered_ = false;
    passes_ = decoder.decode(format, observations.whitened(distortion()), most_passes, bits);
    users_ = decoder.users();
    heard_ = virtual_mimo::codewords_of(format, users_);
    if (!format.code->checked || hurried) {
        return passes_;
    }
    failing_ = virtual_mimo::BurstDecoder::failing(format, bits) & heard_;
    if (!format.waveform->foreign) { // Each of those may have a sender of its own.
        allow_for_senders();
    }
    const bool surprised = failing_.any() && allow_for_interference();
    const unsigned used = observations.used();
    bool doubtful = std::ranges::max(strikes_) > 0 || (used & ~compared_) != 0 ||
                    ++bursts_ % comparison_interval == 0;
    if (failing_.any() && used % 2 == 1 && used != 1) {
        doubtful |= try_with(1);
    }
    if (failing_.any() && observations.all().size() > 1 && (surprised || regrouping_.allows())) {
        const auto before = failing_;
        regroup();
        regrouping_.learn(failing_ != before);
        doubtful |= failing_ != before;
    }
    if ((doubtful || surprised) && observations.all().size() > 1 && used % 2 == 1 &&
        !format.alamouti && failing_ != heard_) {
        compare_receivers();
    }
    return passes_;
}

bool Attempts::try_again(std::span<const air::Branch> branches)
{
    earlier_.assign(bits_.begin(), bits_.end());
    passes_ += decoder_->decode_again(format_, branches, most_passes_, bits_);
    const std::size_t size = format_.information_bits();
    for (std::size_t first = 0; first < bits_.size(); first += size) {
        format_.code->salvage(format_, std::span(earlier_).subspan(first, size),
                              bits_.subspan(first, size));
    }
    const auto before =
        std::exchange(failing_, virtual_mimo::BurstDecoder::failing(format_, bits_) & heard_);
    return failing_ != before;
}

void Attempts::allow_for_senders()
{
    // The estimators may have left phases that the data can show.
    const auto branches = observations_->branches();
    if (failing_.any() && !format_.waveform->follows_each_phase(format_) &&
        branches.size() >= format_.streams() &&
        std::ranges::count(branches, 0, &air::Branch::modulo_bits) == std::ssize(branches) &&
        following_.allows()) {
        observations_->follow_senders();
        following_.learn(try_again(observations_->whitened(distortion())));
    }
    meter_.add(format_, branches, bits_);
    if (const auto guess = meter_.guess(branches)) {
        try_again(observations_->whitened(*guess));
        meter_.measure(format_, branches, bits_);
    }
}

bool Attempts::allow_for_interference()
{
    constexpr int refinements = 3;
    const auto branches = observations_->branches();
    interfered_ = interference_.fit_blindly(format_, branches);
    if (!cancelling_.allows()) {
        return false;
    }
    if (!interfered_ &&
        !interference_.fit(format_, branches, decoder_->beliefs(format_, bits_, Trust::detector))) {
        cancelling_.learn(true); // Looking is cheap.
        return false;
    }
    bool helped = try_again(interference_.whitened());
    for (int round = 0; round < refinements && failing_.any(); ++round) {
        interference_.fit(format_, branches, decoder_->beliefs(format_, bits_, Trust::decoder));
        if (try_again(interference_.whitened())) {
            helped = true;
        } else if (round > 0) {
            break;
        }
    }
    cancelling_.learn(helped);
    interfered_ |= helped;
    return true;
}

/// The frames that still fail keep the decisions of all receivers, which have the fewest errors.
bool Attempts::try_with(unsigned receivers)
{
    const unsigned used = observations_->used();
    std::vector<dsp::Bit> before(bits_.begin(), bits_.end());
    observations_->use(receivers);
    const bool helped = try_again(observations_->whitened(distortion()));
    observations_->use(used);
    const std::size_t size = format_.information_bits();
    for (std::size_t frame = 0; frame * size < bits_.size(); ++frame) {
        if (failing_[frame]) {
            const auto kept = std::span(before).subspan(frame * size, size);
            format_.code->salvage(format_, bits_.subspan(frame * size, size), kept);
            std::ranges::copy(kept, &bits_[frame * size]);
        }
    }
    return helped;
}

/// Takes the strangers back, and leaves out each relay and then the destination.
void Attempts::regroup()
{
    const unsigned used = observations_->used();
    if (observations_->all().size() > observations_->branches().size()) {
        try_with(~0U);
    }
    for (unsigned relay = 2; relay < used && failing_.any(); relay *= 2) {
        if ((used & relay) != 0 && (used ^ relay) != 1) {
            try_with(used ^ relay);
        }
    }
    if (failing_.any() && used % 2 == 1 && used != 1) {
        try_with(used ^ 1);
    }
}

/// Lost samples spoil a burst or two, so it takes more to make a stranger.
void Attempts::judge(unsigned agree, unsigned differ)
{
    constexpr int strikes_of_a_stranger = 3;
    for (unsigned receiver = 1; receiver < strikes_.size(); ++receiver) {
        const unsigned bit = 1U << receiver;
        int& strikes = strikes_.at(receiver);
        strikes = (agree & bit) != 0
                      ? 0
                      : std::min(strikes + ((differ & bit) != 0 ? 1 : 0), strikes_of_a_stranger);
        strangers_ = strikes == strikes_of_a_stranger ? strangers_ | bit : strangers_ & ~bit;
    }
}

/// Frames that pass their check tell who heard them.
void Attempts::compare_receivers()
{
    const air::Beliefs& sent = decoder_->beliefs(format_, bits_, Trust::nothing);
    unsigned agree = 0;
    unsigned differ = 0;
    for (const air::Branch& branch : observations_->all()) {
        compared_ |= 1U << branch.receiver;
        if (const auto verdict = air::agrees(branch, sent)) {
            (*verdict ? agree : differ) |= 1U << branch.receiver;
        }
    }
    if (differ % 2 == 0) {
        judge(agree, differ);
        return;
    }
    // Our own samples are damaged, or the frames are of another source that the relays hear.
    const std::vector<dsp::Bit> joint(bits_.begin(), bits_.end());
    const unsigned used = observations_->used();
    observations_->use(1);
    passes_ += decoder_->decode(format_, observations_->branches(), most_passes_, bits_);
    const auto either = ~heard_ | failing_ | virtual_mimo::BurstDecoder::failing(format_, bits_);
    const std::size_t size = format_.information_bits();
    for (std::size_t frame = 0; frame * size < joint.size(); ++frame) {
        if (!either[frame] && !std::ranges::equal(bits_.subspan(frame * size, size),
                                                  std::span(joint).subspan(frame * size, size))) {
            judge(0, agree);
            return;
        }
    }
    observations_->use(used);
    std::ranges::copy(joint, bits_.begin());
}

} // namespace gr::coop
