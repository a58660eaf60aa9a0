// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/frame.h>
#include <gnuradio/coop/burst_deframer.h>

#include "air/frame_code.h"
#include "blocks/base/burst_block.h"
#include "blocks/payload/bit_error_counter.h"
#include "blocks/payload/frame_tally.h"
#include "blocks/payload/missed_bursts.h"
#include "blocks/relaying/relay_notes.h"
#include "schemes/virtual_mimo/rate_control.h"
#include "transport/repeats.h"
#include "transport/send_window.h"

#include <atomic>
#include <bit>
#include <utility>

namespace gr::coop {
namespace {

gr::io_signature::sptr payload_ports(int users)
{
    dsp::require_range("users", users, 1, dsp::max_antennas);
    std::vector<int> sizes(users, 1);
    sizes.push_back(sizeof(float));
    return gr::io_signature::makev(users, users + 1, sizes);
}

class Deframer : public FrameTally<burst_deframer>, public BurstBlock
{
public:
    Deframer(int window, int users)
        : gr::block("burst_deframer", ports<dsp::Bit>(), payload_ports(users)), outputs_(users)
    {
        Deframer::set_window(window);
    }

    std::vector<FrameCounts> user_counts() const override { return user_counts_.get(); }

    void keep_bursts(TestFrames test_frames) override
    {
        test_frames_.with([&](TestFrames& kept) { kept = std::move(test_frames); });
        keeps_ = true;
    }

    void report_to(std::shared_ptr<ReportChannel> reports) override
    {
        users_.at(reports->user()).reports = std::move(reports);
    }

private:
    struct User {
        transport::Repeats repeats;
        std::optional<BitErrorCounter> counter;
        std::shared_ptr<ReportChannel> reports;
        bool flowing = false; ///< Its last burst was full, so it will have sent in the next slot.
    };

    /// What one user's part of a burst held.
    struct Part {
        bool heard = false;
        int frames = 0;         ///< without the fillers that make a user's burst full
        std::uint64_t good = 0; ///< a bit for each of those
        FrameCounts counts;
    };
    using Parts = std::array<Part, dsp::max_antennas>;

    /// A predicted burst without a good frame may have been another network's. It counts only once
    /// a later number shows that our source has sent it.
    struct Doubtful {
        air::BurstInfo info;
        std::vector<dsp::Bit> bits;
        Parts parts;
        pmt::pmt_t notes;
    };
    static constexpr std::size_t most_doubtful = 64;

    void process(const Burst& burst) override
    {
        const air::Header& header = burst.info.header;
        const air::Format& format = header.format;
        const auto bits = burst.items<dsp::Bit>();
        dsp::require_size("the burst's bits", bits.size(),
                          format.codewords() * format.information_bits());
        if (!format.code->checked) {
            return; // Nothing says that such bits are right.
        }
        const auto heard = static_cast<unsigned>(
            format.users > 1 ? RelayNotes::keys().users_heard.number(notes_) : 1);
        Parts parts;
        for (int user = 0; user < format.users; ++user) {
            parts.at(user) = (heard >> user & 1) != 0 ? deliver(burst.info, bits, user) : Part{};
        }
        if (burst.info.predicted &&
            std::ranges::count(parts, 0U, &Part::good) == std::ssize(parts)) {
            doubtful_.push_back({burst.info, {bits.begin(), bits.end()}, parts, notes_});
            doubtful_.resize(std::min(doubtful_.size(), most_doubtful));
            return;
        }
        for (const Doubtful& earlier : std::exchange(doubtful_, {})) {
            if (air::bursts_between(earlier.info.header.number, header.number) > 0) {
                account(earlier.info, earlier.bits, earlier.parts, earlier.notes);
            }
        }
        account(burst.info, bits, parts, notes_);
    }

    Part deliver(const air::BurstInfo& info, std::span<const dsp::Bit> bits, std::size_t place)
    {
        const air::Format& format = info.header.format;
        const std::size_t size = format.information_bits();
        User& user = users_.at(place);
        Part part{true, format.frames};
        payload_.clear();
        for (int n = 0; n < part.frames; ++n) {
            const std::size_t codeword = place * format.frames + n;
            const auto frame =
                opener_.open(bits.subspan(codeword * size, size), {codeword, format.network});
            const bool filler =
                (user.reports || format.users > 1) && !frame.empty() && transport::is_filler(frame);
            if (filler && format.users > 1) {
                part.frames = n;
                break;
            }
            part.good |= std::uint64_t{frame.empty() ? 0U : 1U} << n;
            if (!filler) {
                payload_.insert(payload_.end(), frame.begin(), frame.end());
                const bool repeated = user.repeats.has_seen(frame, user.reports != nullptr);
                part.counts.repeated_bytes += repeated ? frame.size() : 0;
            }
        }
        part.counts.bytes = payload_.size();
        if (!payload_.empty() && place < outputs_) {
            emit<std::uint8_t>(place, info, payload_);
        }
        if (user.reports) {
            report(*user.reports, info.header, part.good);
        }
        return part;
    }

    void account(const air::BurstInfo& info, std::span<const dsp::Bit> bits, Parts parts,
                 const pmt::pmt_t& notes)
    {
        const air::Header& header = info.header;
        const air::Format& format = header.format;
        const bool alone = format.users == 1;
        varies_ |= alone && (users_[0].reports || (last_ && format.frames != last_->format.frames));
        air::Format shortest = format;
        shortest.frames = varies_ ? 1 : format.frames;
        const std::uint32_t gap = missed_.before(info, air::burst_symbols(shortest));
        DecodedBurst decoded{header.number};
        FrameCounts total;
        for (int place = 0; place < format.users; ++place) {
            Part& part = parts.at(place);
            User& user = users_.at(place);
            const bool sent = alone || (user.flowing && part.heard);
            user.flowing = part.frames == format.frames;
            // A predicted header may promise more frames than were sent.
            if (varies_ && info.predicted) {
                part.frames = 64 - std::countl_zero(part.good | 1);
            }
            part.counts.ok = std::popcount(part.good);
            part.counts.failed = part.frames - part.counts.ok;
            part.counts.missed = sent ? std::uint64_t{gap} * shortest.frames : 0;
            decoded.missed_frames += sent ? shortest.frames : 0;
            total += part.counts;
            if (keeps_ && part.heard) {
                decoded.bit_errors += bit_errors(header, bits, place, part);
            }
        }
        if (!alone) {
            user_counts_.with([&](std::vector<FrameCounts>& counts) {
                counts.resize(std::max<std::size_t>(counts.size(), format.users));
                for (int place = 0; place < format.users; ++place) {
                    counts[place] += parts.at(place).counts;
                }
            });
        }
        const float recent = count(total);
        if (connected_outputs() > outputs_) {
            reserve<float>(outputs_, 1)[0] = recent;
        }
        if (keeps_ && total.ok + total.failed > 0) {
            const bool counts = std::ranges::all_of(
                users_, [](const User& user) { return !user.counter || user.counter->counts(); });
            decoded.missed_bursts = decoded.missed_frames > 0 ? gap : 0;
            decoded.frames = static_cast<std::uint16_t>(total.ok + total.failed);
            decoded.frames_ok = static_cast<std::uint16_t>(total.ok);
            decoded.frame_bits = counts ? static_cast<std::uint32_t>(format.information_bits()) : 0;
            keep(decoded, notes);
        }
        last_ = header;
    }

    std::uint32_t bit_errors(const air::Header& header, std::span<const dsp::Bit> bits,
                             std::size_t place, const Part& part)
    {
        const air::Format& format = header.format;
        const std::size_t size = format.information_bits();
        User& user = users_.at(place);
        if (!user.counter) {
            user.counter.emplace(user.reports ? nullptr : test_frames_.get());
        }
        const bool first = !last_ && format.users == 1;
        user.counter->begin_burst(format, first ? std::uint64_t{header.number} * format.frames
                                                : part.counts.missed);
        std::uint32_t errors = 0;
        for (int n = 0; n < part.frames && user.counter->counts(); ++n) {
            const air::FramePlace frame{place * format.frames + n, format.network};
            const auto own = bits.subspan(frame.index * size, size);
            errors += user.counter->errors(own, frame, opener_.open(own, frame));
        }
        return errors;
    }

    void report(ReportChannel& reports, const air::Header& header, std::uint64_t good)
    {
        const RelayNotes& keys = RelayNotes::keys();
        advisor_.add(header.format,
                     {keys.capacity_alone.number(notes_), keys.capacity_joint.number(notes_)},
                     std::popcount(good) / static_cast<double>(header.format.frames));
        transport::Seal seal;
        seal.add(payload_);
        reports.send({header.number,
                      {.good_frames = good, .chances = advisor_.chances(), .subject = seal.crc}});
    }

    void pass_silence(const air::BurstInfo& /*mark*/) override {}

    std::size_t outputs_; ///< for payloads
    std::array<User, dsp::max_antennas> users_;
    Guarded<std::vector<FrameCounts>> user_counts_;
    air::FrameOpener opener_;
    std::vector<std::uint8_t> payload_;
    std::optional<air::Header> last_;
    MissedBursts missed_;
    std::vector<Doubtful> doubtful_;
    bool varies_ = false; ///< Bursts have differed in size, or may be fillers.
    Guarded<TestFrames> test_frames_;
    std::atomic<bool> keeps_ = false;
    virtual_mimo::RateAdvisor advisor_;
};

} // namespace

burst_deframer::sptr burst_deframer::make(int window, int users)
{
    return gnuradio::make_block_sptr<Deframer>(window, users);
}

} // namespace gr::coop
