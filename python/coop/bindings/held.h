// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// How the library's threads call Python.

#include "bindings/bindings.h"

#include <gnuradio/coop/dsp/registry.h>

namespace gr::coop::bindings {

/// A Python object that any thread may copy and let go of. Use it within `in_python`.
using Held = std::shared_ptr<py::object>;

Held hold(py::object object);

/// Keeps Python from ending while it lives, unless it comes too late for that.
class Visit
{
public:
    Visit();
    ~Visit();
    Visit(const Visit&) = delete;
    Visit& operator=(const Visit&) = delete;

    bool too_late = false;
};

/// For Python's exit: waits for the visits, refuses further ones, and releases all that is held.
///
/// Python kills a thread that asks for its lock later, which aborts the process. And it cannot
/// collect a flowgraph that a held function refers to, whose radio's thread would then run on.
void end_visits();

/// Runs `work` under the interpreter's lock, and turns its exception into text while it has that.
template <class Work>
auto in_python(Work work)
{
    const Visit visit;
    if (visit.too_late) {
        throw dsp::PluginError("Python is exiting, so stop the flowgraph before that");
    }
    const py::gil_scoped_acquire lock;
    try {
        return work();
    } catch (const py::error_already_set& error) {
        if (!error.matches(PyExc_Exception)) {
            throw;
        }
        throw dsp::PluginError(
            py::str(error.value()).attr("encode")("utf-8", "backslashreplace").cast<std::string>());
    }
}

} // namespace gr::coop::bindings
