// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/medium.h"

#include "dsp/private_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <limits>
#include <mutex>
#include <set>
#include <stdexcept>
#include <system_error>
#include <thread>
#include <utility>

namespace gr::coop::virtual_usrp {

struct Medium::Shared {
    std::uint64_t layout;
    pthread_mutex_t mutex;
    bool paced;
    int waiting_for;
    double now;
    double wall; ///< when `now` was set
    double last_roll_call;
    std::array<Slot, max_slots> slots;
    std::array<Emissions, max_slots> emissions;
};

namespace {

constexpr std::uint64_t layout_version = 3;
constexpr double standing_time = 0.05;
constexpr double idle_seconds = 1;
constexpr double patient_seconds = 30;
constexpr double never = std::numeric_limits<double>::infinity();
constexpr int door = max_slots; ///< the byte that is locked to join or leave

/// A radio that only sends needs no time to pass.
bool leads(const Slot& slot) { return slot.holding && !slot.receiving; }

void check(bool succeeded, const std::string& what)
{
    if (!succeeded) {
        throw std::system_error(errno, std::generic_category(), "cannot " + what);
    }
}

/// Returns the lock's type afterwards, or -1.
int lock_byte(int descriptor, int command, short type, int byte)
{
    flock request{.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    while (fcntl(descriptor, command, &request) != 0) {
        if (errno != EINTR) {
            return -1;
        }
    }
    return request.l_type;
}

/// Python often ends without destroying its devices.
struct OpenAirs {
    std::mutex mutex;
    std::set<Medium*> airs;

    static OpenAirs& get()
    {
        static OpenAirs* const all = [] {
            std::atexit([] {
                const std::scoped_lock lock(get().mutex);
                std::ranges::for_each(get().airs, &Medium::leave);
            });
            return new OpenAirs;
        }();
        return *all;
    }
};

} // namespace

double wall_seconds()
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

double buffer_seconds(double rate) { return std::min(0.2, deepest_buffer / rate); }

bool nap_before(double deadline)
{
    const double left = deadline - wall_seconds();
    std::this_thread::sleep_for(std::chrono::duration<double>(std::min(left, 0.002)));
    return left > 0;
}

Medium::Medium(const std::string& name, int radio, bool paced, int wait_for)
    : name_("gr_coop-" + name), radio_(radio), paced_(paced)
{
    try {
        open_locked();
        join(wait_for);
    } catch (...) {
        if (shared_ != nullptr) {
            munmap(shared_, sizeof(Shared));
        }
        close(descriptor_);
        throw;
    }
    lock_byte(descriptor_, F_OFD_SETLK, F_UNLCK, door);
    const std::scoped_lock lock(OpenAirs::get().mutex);
    OpenAirs::get().airs.insert(this);
}

Medium::~Medium()
{
    const std::scoped_lock lock(OpenAirs::get().mutex);
    OpenAirs::get().airs.erase(this);
    leave();
    munmap(shared_, sizeof(Shared));
    close(descriptor_);
}

void Medium::open_locked()
{
    // The last radio may remove the file between our opening and our locking it.
    for (struct stat status{}; status.st_nlink == 0;) {
        if (descriptor_ >= 0) {
            close(descriptor_);
        }
        descriptor_ = -1;
        PrivateFile file = open_private(name_);
        descriptor_ = file.descriptor;
        path_ = std::move(file.path);
        check(lock_byte(descriptor_, F_OFD_SETLKW, F_WRLCK, door) >= 0 &&
                  fstat(descriptor_, &status) == 0,
              "open the shared memory " + name_);
    }
}

void Medium::join(int wait_for)
{
    const bool first = alone();
    if (first) {
        check(ftruncate(descriptor_, 0) == 0 && ftruncate(descriptor_, sizeof(Shared)) == 0 &&
                  fallocate(descriptor_, 0, 0, offsetof(Shared, emissions)) == 0,
              "make the shared memory " + name_);
    }
    void* memory =
        mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED, descriptor_, 0);
    check(memory != MAP_FAILED, "map the shared memory " + name_);
    shared_ = static_cast<Shared*>(memory);
    if (first) {
        pthread_mutexattr_t kind;
        pthread_mutexattr_init(&kind);
        pthread_mutexattr_setpshared(&kind, PTHREAD_PROCESS_SHARED);
        pthread_mutexattr_setrobust(&kind, PTHREAD_MUTEX_ROBUST);
        pthread_mutex_init(&shared_->mutex, &kind);
        shared_->layout = layout_version;
        shared_->paced = paced_;
        shared_->waiting_for = paced_ ? -1 : wait_for;
        shared_->wall = wall_seconds();
    }
    if (shared_->layout != layout_version || shared_->paced != paced_) {
        throw std::runtime_error(
            "the other radios on this virtual air have another pacing or version");
    }
    const std::scoped_lock lock(*this);
    if (lock_byte(descriptor_, F_OFD_SETLK, F_WRLCK, radio_) < 0) {
        throw std::runtime_error("virtual radio " + std::to_string(radio_ % max_radios) +
                                 " is already in use");
    }
    Slot& own = slot(radio_);
    own.present = joined_ = true;
    own.receiving = own.holding = own.patient = false;
}

void Medium::leave()
{
    if (std::exchange(joined_, false)) {
        lock_byte(descriptor_, F_OFD_SETLKW, F_WRLCK, door);
        lock_byte(descriptor_, F_OFD_SETLK, F_UNLCK, radio_);
        if (alone()) {
            unlink(path_.c_str());
        }
        lock_byte(descriptor_, F_OFD_SETLK, F_UNLCK, door);
    }
}

/// Whether another Medium has that radio.
bool Medium::alive(int radio) const
{
    return lock_byte(descriptor_, F_OFD_GETLK, F_WRLCK, radio) != F_UNLCK;
}

bool Medium::alone() const
{
    for (int radio = 0; radio < max_slots; ++radio) {
        if (alive(radio)) {
            return false;
        }
    }
    return true;
}

void Medium::reserve_emissions() const
{
    const auto offset =
        static_cast<off_t>(offsetof(Shared, emissions) + radio_ * sizeof(Emissions));
    check(fallocate(descriptor_, 0, offset, sizeof(Emissions)) == 0,
          "get 9 MB of /dev/shm for a virtual radio");
}

void Medium::lock()
{
    if (pthread_mutex_lock(&shared_->mutex) == EOWNERDEAD) {
        pthread_mutex_consistent(&shared_->mutex);
    }
}

void Medium::unlock() { pthread_mutex_unlock(&shared_->mutex); }

Slot& Medium::slot(int radio) { return shared_->slots.at(radio); }
Emissions& Medium::emissions(int radio) { return shared_->emissions.at(radio); }

void Medium::drop_the_dead(double wall)
{
    if (wall < shared_->last_roll_call + 0.1) {
        return;
    }
    shared_->last_roll_call = wall;
    for (int radio = 0; radio < max_slots; ++radio) {
        Slot& other = slot(radio);
        if (radio != radio_ && other.present && !alive(radio)) {
            other.present = other.receiving = other.holding = false;
        }
        // A radio is idle only while it is the one that the air waits for.
        if (standing() || (!paced_ && other.horizon > shared_->now)) {
            other.last_send = wall;
        }
        other.holding &= wall < other.last_send + (other.patient ? patient_seconds : idle_seconds);
    }
}

double Medium::now()
{
    const double wall = wall_seconds();
    drop_the_dead(wall);
    double next = shared_->now + (wall - std::exchange(shared_->wall, wall));
    if (!paced_) {
        double read_until = never;
        double horizon = never;
        const bool led = std::ranges::any_of(shared_->slots, leads);
        for (const Slot& each : shared_->slots) {
            read_until = std::min(read_until, each.receiving ? each.read_until : never);
            horizon = std::min(horizon, each.holding ? each.horizon : never);
        }
        next = led && read_until < never ? horizon : std::min({next, horizon, read_until + 0.1});
        next = standing() ? standing_time : next;
    }
    return shared_->now = std::max(shared_->now, next);
}

double Medium::slowest()
{
    double time = now();
    for (const Slot& each : shared_->slots) {
        time = each.receiving && !paced_ ? std::min(time, each.read_until) : time;
    }
    return time;
}

bool Medium::standing() const { return shared_->waiting_for >= 0; }

bool Medium::start()
{
    now();
    if (standing() && slot(shared_->waiting_for).receiving) {
        shared_->waiting_for = -1;
    }
    return !standing();
}

void Medium::hold_until(double time)
{
    Slot& own = slot(radio_);
    own.holding = true;
    own.horizon = time;
    own.last_send = wall_seconds();
}

void Medium::set_sending(bool sending)
{
    sending_ = sending;
    slot(radio_).holding &= sending;
    wait_for_newcomer();
}

void Medium::wait_for_newcomer()
{
    const Slot& own = slot(radio_);
    if (!paced_ && own.receiving && sending_ && !own.holding &&
        std::ranges::any_of(shared_->slots, leads)) {
        hold_until(own.read_until + standing_time); // It hears as much as at the air's start.
    }
}

} // namespace gr::coop::virtual_usrp
