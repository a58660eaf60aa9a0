// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings/held.h"

#include <atomic>
#include <chrono>
#include <set>
#include <thread>

namespace gr::coop::bindings {
namespace {

std::atomic<int> visits = 0;
std::atomic<bool> visits_ended = false;
/// Guarded by the interpreter's lock. It outlives the static objects that hold something.
auto& all_held = *new std::set<py::object*>;

/// A function that is stuck must not keep the program from ending.
bool wait_for_visits()
{
    using namespace std::chrono_literals;
    const py::gil_scoped_release unlocked;
    const auto deadline = std::chrono::steady_clock::now() + 3s;
    while (visits > 0) {
        if (std::chrono::steady_clock::now() > deadline) {
            return false;
        }
        std::this_thread::sleep_for(1ms);
    }
    return true;
}

} // namespace

Visit::Visit()
{
    ++visits;
    too_late = visits_ended || Py_IsInitialized() == 0;
}

Visit::~Visit() { --visits; }

Held hold(py::object object)
{
    return {*all_held.insert(new py::object(std::move(object))).first, [](py::object* held) {
                if (const Visit visit; !visit.too_late) {
                    const py::gil_scoped_acquire lock;
                    all_held.erase(held);
                    delete held;
                }
            }};
}

void end_visits()
{
    visits_ended = true;
    if (wait_for_visits()) {
        for (py::object* held : std::exchange(all_held, {})) {
            *held = py::none();
        }
    }
}

} // namespace gr::coop::bindings
