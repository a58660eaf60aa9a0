// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "bindings/bindings.h"

#include <gnuradio/block.h>

namespace gr::coop::bindings {

/// A copy, as an array whose type numpy knows.
template <class Record>
py::array as_records(const std::vector<Record>& records)
{
    return py::array_t<Record>(static_cast<py::ssize_t>(records.size()), records.data());
}

/// Binds a block whose constructor in Python is its make(), with these arguments. Its docstring
/// comes from its declaration in python/coop/blocks.
template <class Block, class Base = gr::block, class... Arguments>
auto block_class(py::module_& module, const char* name, const Arguments&... arguments)
{
    return py::class_<Block, Base, gr::basic_block, std::shared_ptr<Block>>(module, name)
        .def(py::init(&Block::make), arguments...);
}

} // namespace gr::coop::bindings
