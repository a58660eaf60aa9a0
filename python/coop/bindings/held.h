// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// How the library's threads call Python.

#include "bindings/bindings.h"

#include <gnuradio/coop/dsp/registry.h>

namespace gr::coop::bindings {

/// A Python object that any thread may copy and let go of.
using Held = std::shared_ptr<py::object>;

inline Held hold(py::object object)
{
    return {new py::object(std::move(object)), [](py::object* held) {
                if (Py_IsInitialized() != 0) {
                    const py::gil_scoped_acquire lock;
                    delete held;
                }
            }};
}

/// Runs `work` under the interpreter's lock, and turns its exception into text while it has that.
template <class Work>
auto in_python(Work work)
{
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
