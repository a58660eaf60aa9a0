// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/detection/observations.h"

#include "air/tiling.h"
#include "blocks/relaying/relay_notes.h"

namespace gr::coop {
namespace {

void observe(const Burst& burst, air::Branch& branch)
{
    dsp::Tile only;
    const auto tiles = air::tiles_of(burst.info, only);
    branch.samples = burst.items<dsp::Complex>();
    branch.tiles.assign(tiles.begin(), tiles.end());
    branch.modulo_bits = 0;
    branch.pilots = burst.info.pilots;
    if (!burst.notes) {
        return;
    }
    const RelayNotes& keys = RelayNotes::keys();
    const bool wrapped = keys.quantizer.text(burst.notes) == virtual_mimo::modulo_name;
    const auto by_tile = keys.by_tile.floats(burst.notes);
    const auto for_all =
        static_cast<float>((wrapped ? keys.period : keys.compression_noise).number(burst.notes));
    branch.modulo_bits = wrapped ? static_cast<int>(keys.bits.number(burst.notes)) : 0;
    branch.periods.resize(tiles.size());
    for (std::size_t n = 0; n < tiles.size(); ++n) {
        const float value = by_tile.size() == tiles.size() ? by_tile[n] : for_all;
        branch.periods[n] = value;
        branch.tiles[n].noise_variance += wrapped ? 0 : value;
    }
}

} // namespace

air::BurstInfo Observations::gather(std::span<const std::optional<Burst>> bursts)
{
    // A receiver that only predicted the header may have the format wrong.
    const air::BurstInfo* lead = nullptr;
    for (const auto& burst : bursts) {
        if (burst && (lead == nullptr || (lead->predicted && !burst->info.predicted))) {
            lead = &burst->info;
        }
    }
    count_ = 0;
    for (const auto& burst : bursts) {
        if (burst && burst->info.header.format == lead->header.format) {
            branches_.at(count_).receiver = &burst - bursts.data();
            observe(*burst, branches_.at(count_++));
        }
    }
    present_ = count_;
    format_ = lead->header.format;
    fitted_.reset();
    if (format_.waveform->foreign && !format_.waveform->follows_each_phase(format_)) {
        fitted_ = follow_senders();
    }
    air::BurstInfo info{.time = lead->time, .header = lead->header};
    info.predicted = lead->predicted;
    if (const auto& own = bursts[0]; own && format_.waveform->crowded) {
        info.level = own->info.level;
        info.noise_variance = own->info.noise_variance;
        info.rewound = own->info.rewound;
    }
    return info;
}

unsigned Observations::used() const
{
    unsigned receivers = 0;
    for (const air::Branch& branch : branches()) {
        receivers |= 1U << branch.receiver;
    }
    return receivers;
}

void Observations::use(unsigned receivers)
{
    const auto rank = [=](const air::Branch& branch) {
        return std::pair((receivers >> branch.receiver & 1) == 0, branch.receiver);
    };
    const auto present = std::span(branches_).first(present_);
    std::ranges::sort(present, {}, rank);
    count_ = std::ranges::count_if(present,
                                   [&](const air::Branch& branch) { return !rank(branch).first; });
}

std::span<const air::Branch> Observations::whitened(const air::Distortion& learnt)
{
    return whitener_.whiten(format_, branches(), distortion(learnt));
}

} // namespace gr::coop
