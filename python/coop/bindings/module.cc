// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings/held.h"
#include "bindings/plugins.h"

#include <gnuradio/coop/dsp/simd.h>

#include <system_error>

const char* coop_source_id();

PYBIND11_MODULE(coop_python, module)
{
    using namespace gr::coop;
    using namespace py::literals;

    py::module_::import("gnuradio.gr"); // for the base classes of blocks
    py::register_local_exception_translator([](std::exception_ptr error) {
        try {
            std::rethrow_exception(std::move(error));
        } catch (const std::system_error& failure) {
            PyErr_SetObject(PyExc_OSError, py::make_tuple(failure.code().value(),
                                                          bindings::system_text(failure.what()))
                                               .ptr());
        }
    });
    py::module_::import("atexit").attr("register")(py::cpp_function(bindings::end_visits));
    module.attr("__version__") = COOP_VERSION;
    module.attr("source_id") = coop_source_id();

    py::module_ dsp = module.def_submodule("dsp", "The algorithms, on numpy arrays.");
    dsp.def("simd_targets", dsp::simd_targets, "The SIMD targets of this CPU, slowest first.");
    dsp.def("simd_target", dsp::simd_target, "The SIMD target in use.");
    dsp.def("set_simd_target", dsp::set_simd_target, "target"_a,
            "Makes every kernel in the process use one of simd_targets().");
    py::module_ conference =
        module.def_submodule("conference", "The link between nodes, and clocks.");

    // A class is bound before those that take it or derive from it.
    using namespace bindings;
    bind_plugins(module);
    quantize_part::bind(dsp);
    fec_part::bind(dsp);
    modem_part::bind(dsp);
    detect_part::bind(dsp);
    equalize_part::bind(dsp);
    stbc_part::bind(dsp);
    sync_part::bind(dsp);
    channel_part::bind(dsp);
    conference_part::bind(conference);
    base_blocks_part::bind(module);
    payload_blocks_part::bind(module);
    coding_blocks_part::bind(module);
    linking_blocks_part::bind(module);
    transmission_blocks_part::bind(module);
    synchronization_blocks_part::bind(module);
    relaying_blocks_part::bind(module);
    detection_blocks_part::bind(module);
    virtual_mimo_part::bind(module);
    alamouti_part::bind(module, dsp);
    quantize_forward_part::bind(module, dsp);
    af_scfde_part::bind(module, dsp);
    cluster_mimo_part::bind(module, dsp);
}
