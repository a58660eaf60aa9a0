// SPDX-License-Identifier: GPL-3.0-or-later
// The errors of running blocks, and stages and hierarchies in Python.

#include "bindings/block_class.h"
#include "bindings/held.h"

#include <gnuradio/coop/air/frame.h>
#include <gnuradio/coop/burst_function.h>
#include <gnuradio/coop/errors.h>
#include <gnuradio/hier_block2.h>

namespace gr::coop::bindings::base_blocks_part {

namespace {

/// A burst is None, or a pair of its tag and its bytes.
burst_function::sptr make_function(py::function work, const std::vector<int>& input_sizes,
                                   const std::vector<int>& output_sizes, py::object silence)
{
    using Pair = std::optional<std::pair<pmt::pmt_t, py::bytes>>;
    const auto call = [held = hold(std::move(work))](const burst_function::Items& inputs) {
        return in_python([&] {
            std::vector<Pair> given;
            for (const auto& item : inputs) {
                given.push_back(item ? Pair({to_pmt(item->tag), bytes_of(item->bytes)}) : Pair());
            }
            burst_function::Items outputs;
            for (const Pair& pair : (*held)(given).cast<std::vector<Pair>>()) {
                outputs.emplace_back();
                if (pair) {
                    const auto bytes = view(pair->second);
                    outputs.back() = {burst_tag_from(pair->first), {bytes.begin(), bytes.end()}};
                }
            }
            return outputs;
        });
    };
    burst_function::Silence tell;
    if (!silence.is_none()) {
        tell = [held = hold(std::move(silence))](double time) {
            in_python([&] { (*held)(time); });
        };
    }
    return burst_function::make(call, input_sizes, output_sizes, tell);
}

std::vector<bool> good_frames(const pmt::pmt_t& tag, const py::bytes& bytes)
{
    const air::Format format = burst_tag_from(tag).info.header.format;
    const std::size_t size = format.information_bits();
    dsp::require_size("the burst's information bits", view(bytes).size(), format.frames * size);
    air::FrameOpener opener;
    std::vector<bool> good(format.frames);
    for (std::size_t n = 0; n < good.size(); ++n) {
        good[n] = !opener.open(view(bytes).subspan(n * size, size), {n, format.network}).empty();
    }
    return good;
}

/// As `msg_connect`, but an end that is `owner` itself does not keep it alive.
void connect_messages(gr::hier_block2& owner, const gr::basic_block_sptr& source,
                      const pmt::pmt_t& output, const gr::basic_block_sptr& sink,
                      const pmt::pmt_t& input)
{
    const auto end = [&owner](const gr::basic_block_sptr& block) {
        return block.get() == &owner ? gr::basic_block_sptr(gr::basic_block_sptr(), &owner) : block;
    };
    owner.msg_connect(end(source), output, end(sink), input);
}

} // namespace

void bind(py::module_& module)
{
    py::class_<burst_function, gr::block, gr::basic_block, burst_function::sptr>(module,
                                                                                 "_burst_function")
        .def(py::init(&make_function), "work"_a, "input_sizes"_a, "output_sizes"_a,
             "silence"_a = py::none());
    module.def("_good_frames", good_frames, "tag"_a, "bits"_a);
    module.def("_connect_messages", connect_messages, "owner"_a, "source"_a, "output"_a, "sink"_a,
               "input"_a);
    module.def("_report_block_error", report_block_error, "block"_a, "message"_a);
    module.def("_begin_keeping_thread_errors", begin_keeping_thread_errors);
    module.def("_end_keeping_thread_errors", end_keeping_thread_errors);
    module.def(
        "take_block_errors",
        [] {
            py::list errors;
            for (const std::string& error : take_block_errors()) {
                errors.append(system_text(error));
            }
            return errors;
        },
        "The errors of running blocks since the last call.");
}

} // namespace gr::coop::bindings::base_blocks_part
