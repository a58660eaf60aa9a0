// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The interface between what all bursts share and how each kind looks on the air. A waveform has a
// folder here, which registers it. Places count samples from the start of a receiver's stream.

#include <gnuradio/coop/air/header.h>
#include <gnuradio/coop/air/pulse.h>
#include <gnuradio/coop/air/reception.h>
#include <gnuradio/coop/air/sample_store.h>

#include "air/cleaning/cleaner.h"

#include <functional>
#include <map>
#include <memory>

namespace gr::coop::air {

/// Turns a header and data symbols into the samples of one antenna.
class WaveformShaper
{
public:
    virtual ~WaveformShaper() = default;

    virtual std::size_t samples(const Header& header) const = 0;

    /// With the zeros after it that carry a last burst through a receiver. In a loopback, no noise
    /// follows to do that.
    virtual std::size_t flushed_samples(const Header& header) const = 0;

    /// `data` alternates between a source's antennas. `correction` is taken off the carrier of a
    /// single-antenna sender, in cycles per symbol.
    virtual void shape(const BurstInfo& info, std::span<const Complex> data, std::size_t antenna,
                       double correction, std::span<Complex> out) = 0;
};

/// Keeps a shaper for whichever kind of burst comes.
class AnyShaper
{
public:
    explicit AnyShaper(int samples_per_symbol);

    WaveformShaper& of(const Format& format);

    /// Where the samples of a burst with this time begin, by the same clock.
    double first_sample(double time) const;

private:
    int samples_per_symbol_;
    Format format_;
    std::unique_ptr<WaveformShaper> shaper_;
};

/// A burst that has been detected or is predicted, and whose samples may not all have come.
struct Candidate {
    Sighting sighting;
    Header header;
    bool predicted = false; ///< The header could not be read.
};

/// Whether a node has a use for the burst with this header.
using Wanted = std::function<bool(const Header&)>;

/// Finds the bursts of one waveform, and gives back their symbols.
class WaveformReceiver
{
public:
    /// The detection threshold for an expected burst, on the test statistic that dsp::ChannelFit
    /// calls `evidence`. It is our own choice: noise alone exceeds it about once in a million
    /// tries.
    static constexpr float burst_evidence = 20;

    struct Received {
        BurstInfo info; ///< without its time. It is `absent` for beacons.
        Sighting sighting;
        float evidence = 0;
        std::int64_t end = 0; ///< The next burst starts after here, unless samples were lost.
        Reception reception;
        std::span<const Complex> items; ///< valid until the next call, or the store's next change
    };

    virtual ~WaveformReceiver() = default;

    /// It reads only the headers of this network.
    std::uint16_t network = 0;
    /// The bursts that it has found but cannot receive, by their kind.
    std::map<std::string, std::uint64_t> skipped;

    virtual int samples_per_symbol() const = 0;

    /// With a band, its samples are cleaned of other people's signals.
    virtual std::optional<Band> band() const { return std::nullopt; }

    /// How far beyond a place a search may read, in samples.
    virtual std::int64_t lookahead() const = 0;

    /// Searches one more stretch, from `scan` up to `limit` at most, and moves `scan` on. It sets
    /// `found` to the first burst that is wanted. False means that it needs more samples.
    virtual bool search(const SampleStore& store, std::int64_t& scan, std::int64_t limit,
                        const Wanted& wanted, std::optional<Candidate>& found) = 0;

    /// How many samples receive() reads from a burst's start on.
    virtual std::int64_t samples_to_receive(const Header& header) const = 0;

    /// It may be told of a burst that is not there, and then gives a low test statistic.
    virtual Received receive(const SampleStore& store, const Candidate& burst) = 0;

    /// From a burst's start to the end of its last header, in samples. The search goes on after
    /// the first, or with 0 from the burst's end.
    virtual std::int64_t prefix_samples(const Format& /*format*/) const { return 0; }

    /// The rest serves a node that expects its bursts at a steady spacing.
    /// @{
    virtual std::int64_t header_samples() const { return 0; }
    virtual std::optional<Header> read_header(const SampleStore& /*store*/, Sighting /*sighting*/)
    {
        return std::nullopt;
    }
    /// How far past a burst's due place the search goes before the burst is simply assumed. While
    /// the period is only a guess, clock skew alone makes that position uncertain by `doubt`
    /// samples.
    virtual std::int64_t patience(const Format& /*format*/, std::optional<std::int64_t> doubt) const
    {
        return doubt.value_or(0);
    }
    /// By how many samples the bursts' starts may scatter and still count as steady.
    virtual double jitter() const { return 0.05 * samples_per_symbol(); }
    /// @}
};

/// From a burst as its receiver gives it, to its data symbols and their channel.
class WaveformEstimator
{
public:
    virtual ~WaveformEstimator() = default;

    /// Sets info.cfo from the spectrum of the known symbols.
    virtual void periodogram(std::span<const Complex> burst, BurstInfo& info) = 0;

    /// Gives the pilots' lag correlations, and sets info.cfo from them.
    virtual PilotCorrelations correlate(std::span<const Complex> burst, BurstInfo& info) = 0;

    /// Writes the data symbols in the order of their tiles, and sets the channel in `info`.
    virtual void estimate_channel(std::span<const Complex> burst, BurstInfo& info,
                                  std::span<Complex> data) = 0;
};

/// Keeps an estimator for whichever waveform comes.
class AnyEstimator
{
public:
    WaveformEstimator& of(const BurstInfo& info);

private:
    Named<Waveform> waveform_;
    std::unique_ptr<WaveformEstimator> estimator_;
};

/// What a node needs of each burst.
enum class Hearing : std::uint8_t {
    antennas, ///< the symbols of one radio's antennas
    sender,   ///< those of one single-antenna sender
    group,    ///< those of a group, and when each of its senders came
    time      ///< only when it came; the burst's one item is zero
};

/// The defaults suit a single carrier. A part that a waveform lacks throws when it is asked for.
class Waveform
{
public:
    static dsp::Registry<const Waveform*>& all();
    static const Waveform& usual();
    /// Returns true, so that a source file can register while it initialises a constant.
    static bool add(const Waveform& waveform) { return all().add(waveform.name, &waveform); }

    virtual ~Waveform() = default;

    std::string name;
    int most_frame_symbols = max_frame_symbols;

    /// Its bursts are other people's. Each may have a sender of its own, whose phases and
    /// distortion the estimator leaves to the destination.
    bool foreign = false;
    /// Many senders share its channel, so that one receiver often hears a burst that another does
    /// not.
    bool crowded = false;
    /// In cycles per sample, between the tones at which a log keeps a burst's gains.
    double response_spacing = 1.0 / 128;
    /// A group's senders must share one carrier. The estimator then takes them as antennas.
    bool needs_one_carrier = false;
    /// Its bursts can be those of several users.
    bool takes_users = false;
    /// The frames take turns through the data symbols, a block at a time.
    bool frames_take_turns = false;
    /// How many default bursts pass while a report on one comes back.
    int bursts_in_flight = 16;
    /// What a user can do about echoes and about motion.
    const char* against_multipath =
        "use the OFDM waveform if the scheme has it, or lower the sample rate";
    const char* against_motion = "raise the sample rate";

    /// Throws, naming the field, unless the format suits it.
    virtual void check(const Format& format) const = 0;
    virtual std::size_t burst_symbols(const Format& format) const = 0;
    virtual std::size_t data_symbols(const Format& format) const
    {
        return static_cast<std::size_t>(format.frames) * format.frame_symbols;
    }
    /// Sets the sizes of frames and burst that rate control uses at so many coded bits a period.
    virtual void size_frames(int bits, Format& format) const;

    virtual std::unique_ptr<WaveformShaper> make_shaper(Role role, int samples_per_symbol) const;
    virtual std::unique_ptr<WaveformReceiver> make_receiver(Hearing hearing,
                                                            int samples_per_symbol) const;
    virtual std::unique_ptr<WaveformEstimator> make_estimator() const;

    /// Whether the estimator follows the phase of each antenna or sender by itself.
    virtual bool follows_each_phase(const Format& /*format*/) const { return !foreign; }

    /// How the data symbols lie in the channel, as air/tiling.h has it.
    /// @{
    virtual std::size_t columns(const Format& /*format*/) const { return 1; }
    virtual std::size_t column_start(const Format& format, std::size_t column) const
    {
        return data_symbols(format) * column / columns(format);
    }
    /// The column at a frequency in cycles per sample, if columns have frequencies.
    virtual std::optional<std::size_t> column_at(const Format& /*format*/,
                                                 double /*frequency*/) const
    {
        return std::nullopt;
    }
    /// For each data symbol, its place when the frames' symbols follow one another. It is empty if
    /// the two orders are the same.
    virtual std::vector<std::uint32_t> frame_order(const Format& /*format*/) const { return {}; }
    /// @}

    /// The mean power of a sample, of all antennas together.
    virtual double power() const { return transmit_power; }
    /// The share of the sample rate over which that power is spread.
    virtual double band(const Format& /*format*/, int samples_per_symbol) const
    {
        return 1.0 / samples_per_symbol;
    }

    /// The two lags of PilotCorrelations, in symbols.
    virtual std::array<double, 2> correlation_lags(const Format& format) const;

    /// A sender of a group is aligned if its time has this deviation, in symbols.
    virtual double timing_tolerance(const Format& /*format*/) const { return 0.02; }
    /// Of the time of a burst that was heard only for that, in square symbols.
    virtual double time_variance(const BurstInfo& info) const;
    /// The power of the errors that two senders of unit power make by arriving so many symbols
    /// apart; nothing if that ruins the burst. A pulse that is e symbols off leaves about 3 e^2.
    virtual std::optional<double> misalignment_power(const Format& /*format*/, double apart) const
    {
        return std::abs(apart) > 0.5 ? std::nullopt : std::optional(3 * apart * apart);
    }

protected:
    [[noreturn]] void lacks(const char* part) const;
    /// For a waveform that has neither an FFT nor a `detail`.
    static void require_no_sizes(const Format& format);
};

/// That of root-raised-cosine pulses.
inline Band band_of_pulses(int samples_per_symbol)
{
    return {0.45 / samples_per_symbol, ((1 + roll_off) / 2 + max_cfo) / samples_per_symbol};
}

inline std::int64_t whole(double place) { return static_cast<std::int64_t>(std::floor(place)); }

} // namespace gr::coop::air
