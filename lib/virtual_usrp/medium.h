// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <pthread.h>
#include <string>

namespace gr::coop::virtual_usrp {

/// The limits on radios, boards and rings are our own, and fix the size of the shared memory.
inline constexpr int max_radios = 16;
inline constexpr int max_boards = 2;
/// Board b of radio r has the slot r + b max_radios.
inline constexpr int max_slots = max_radios * max_boards;
inline constexpr std::size_t channels = 2; ///< of a board
inline constexpr std::int64_t ring_samples = 1 << 20;
inline constexpr std::int64_t ring_spans = 4096;
/// In samples. A sender's ring holds its own buffer and a receiver's, so each gets under half.
inline constexpr double deepest_buffer = 0.45 * ring_samples;

/// A run of samples that a radio has sent without a break. Times are the air's own, in seconds.
struct Span {
    std::int64_t first; ///< among all that the radio has sent
    std::int64_t count;
    double start;
    double rate; ///< as its oscillator really makes them
    double carrier;
    std::uint64_t burst;
    std::array<float, channels> gains; ///< amplitudes, against those that it started with
    double droop_db;
    double nominal_rate;
    std::complex<float> turn; ///< of its phase, by tunings

    double end() const { return start + static_cast<double>(count) / rate; }
};

struct Slot {
    bool present;
    bool receiving;
    double read_until;
    /// While a radio holds the air, unpaced time does not pass its horizon.
    bool holding;
    double horizon;
    double last_send; ///< by the wall
    /// It says when it has nothing to send, so its silence means that its host is slow.
    bool patient;
    std::int64_t samples_sent;
    std::int64_t spans_sent;
};

/// What a radio sent lately, as it left its amplifiers. Pages cost memory only once they are used.
struct Emissions {
    std::array<Span, ring_spans> spans;
    std::array<std::array<std::array<std::int16_t, 2>, ring_samples>, channels> samples;
};

/// The air that virtual radios share, in shared memory: what each has sent, and the time.
///
/// Paced time is the wall's. Unpaced time runs up to what all senders have sent, and senders wait
/// for the slowest receiver. With nobody sending, it runs at the wall's speed.
///
/// Any process may be killed at any moment. The mutex is robust, and a radio is alive while it has
/// a lock on the file, which the kernel releases. The last radio to leave removes the memory.
class Medium
{
public:
    /// Unpaced time stands until the radio `wait_for` receives and another sends; -1 for none.
    Medium(const std::string& name, int radio, bool paced, int wait_for);
    Medium(const Medium&) = delete;
    Medium& operator=(const Medium&) = delete;
    ~Medium();

    bool paced() const { return paced_; }
    int radio() const { return radio_; }

    /// Claims the memory for what this radio will send, so that a shortage is an error now.
    void reserve_emissions() const;

    /// Gives up the radio, at the end of the process if no destructor does.
    void leave();

    // The rest needs the lock.
    void lock();
    void unlock();

    /// Everything before this time has been sent.
    double now();

    /// How far the slowest receiver has read; now() if there is none, or the air is paced.
    double slowest();

    /// Whether the time still stands. A receiver that starts now hears the air from its beginning.
    bool standing() const;

    /// False while the air waits for a receiver. Otherwise the time runs from here on.
    bool start();

    /// Unpaced time does not pass `time` until this radio moves it on, or is idle.
    void hold_until(double time);

    void set_sending(bool sending);

    /// Called when this radio starts to receive. If it also sends, and unpaced time follows another
    /// radio, the time waits for its first samples.
    void wait_for_newcomer();

    Slot& slot(int radio);
    Emissions& emissions(int radio);

private:
    struct Shared;

    void open_locked();
    void join(int wait_for);
    bool alive(int radio) const;
    bool alone() const;
    void drop_the_dead(double wall);

    std::string name_;
    std::string path_;
    int radio_;
    bool paced_;
    int descriptor_ = -1;
    Shared* shared_ = nullptr;
    bool joined_ = false;
    bool sending_ = false;
};

double wall_seconds();

/// How many seconds of samples of this rate the buffers hold, unless they are those of USB.
double buffer_seconds(double rate);

/// Sleeps a moment, unless the wall is past `deadline`. A process that is killed while it waits on
/// a condition variable can hang all the others, so radios poll.
bool nap_before(double deadline);

} // namespace gr::coop::virtual_usrp
