// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/waveform.h"

#include <deque>

namespace gr::coop::air {

/// What a scheme tells the follower of one of its nodes.
struct Listening {
    std::unique_ptr<WaveformReceiver> waveform;
    Wanted wanted;
    /// The usual time from one burst to the next, in symbols. Without it, no burst is expected.
    std::function<std::size_t(const Format&)> period;
};

/// Finds every burst of any waveform in a stream of samples, once.
///
/// Once it has read a header, it expects the next burst at the same spacing, with the next number
/// and the same carrier offset. A burst that comes as expected is received far below the level at
/// which its header can be read. Such a guess counts only if the search finds no burst where it
/// lies, and leads to no further guess. The results do not depend on how the stream is cut.
class BurstFollower
{
public:
    explicit BurstFollower(Listening listening);

    void set_network(std::uint16_t network) { waveform_.network = network; }

    /// As SampleStore has them.
    void push(std::span<const Complex> samples);
    void skip(std::uint64_t samples);
    /// Skips these samples, and gives up all earlier ones. The next mark is at their end.
    void pass_over(std::uint64_t samples);

    /// The stream has ended, so the last burst need not wait for samples after it.
    void finish();

    /// The next burst, or an `absent` mark; nothing if that takes more samples.
    std::optional<BurstInfo> next();

    /// Of the burst that next() gave.
    std::span<const Complex> items() const { return items_; }
    const Reception& reception() const { return reception_; }

    const std::map<std::string, std::uint64_t>& skipped() const { return waveform_.skipped; }

    /// How many samples were at full scale, in I or Q.
    std::uint64_t clipped() const { return cleaner_ ? cleaner_->clipped() : store_.clipped(); }

private:
    /// The last strong burst whose header was read, from which later ones are expected.
    struct Lock {
        Sighting sighting;
        Header header;
        double period;
        bool measured; ///< the period, which is otherwise taken from the format
        bool steady;   ///< It has been the same twice.
        int ahead = 1; ///< of the next burst that is due

        double due() const { return sighting.start + ahead * period; }
    };

    void store(std::span<const Complex> samples);
    bool search();
    std::int64_t patience() const;
    /// Tests for a burst at the position that the lock predicts.
    bool look_where_due();
    void consider(const Candidate& found);
    std::optional<BurstInfo> receive(const Candidate& burst);
    void renew_lock(const Sighting& sighting, const Header& header);
    void add_cleaning(std::int64_t first, std::int64_t end, Reception& reception) const;
    double length(const Format& format) const;
    std::int64_t end_of(const Candidate& burst) const;
    double time_of(double place) const { return store_.elapsed(place) / samples_per_symbol_; }

    Listening listening_;
    WaveformReceiver& waveform_ = *listening_.waveform;
    int samples_per_symbol_ = waveform_.samples_per_symbol();

    std::optional<Cleaner> cleaner_;
    /// The hops in which it met something, each with its first place.
    std::deque<std::pair<std::int64_t, Cleaner::Record>> cleaned_;
    SampleStore store_;
    std::int64_t taken_ = 0;    ///< The next sample that comes has this place.
    std::int64_t scan_ = 0;     ///< The search has come so far.
    std::int64_t reported_ = 0; ///< next() has told of everything before here.
    /// A burst of which only the last user is heard began up to so long before that one's preamble.
    std::int64_t lead_ = 0;
    /// The search has skipped the last burst from here, which is safe if the next one follows it.
    std::optional<std::int64_t> skipped_;
    std::optional<std::int64_t> stream_end_;
    std::optional<Candidate> pending_;
    std::optional<Candidate> guess_; ///< It waits for the search to pass its end.
    std::optional<Lock> lock_;
    std::optional<std::uint32_t> last_number_;
    std::int64_t last_end_ = 0;
    std::span<const Complex> items_;
    Reception reception_;
};

} // namespace gr::coop::air
