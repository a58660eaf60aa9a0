// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/checks.h>
#include <gnuradio/coop/dsp/types.h>

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace py = pybind11;

namespace pybind11::detail {

#if PYBIND11_VERSION_MAJOR >= 3
template <class Enum>
    requires requires { gr::coop::dsp::Spelling<Enum>::names; }
struct type_caster_enum_type_enabled<Enum> : std::false_type {
};
#endif

/// In Python an enum is its name, such as "16qam". A wrong name raises ValueError with the choices.
template <class Enum>
    requires requires { gr::coop::dsp::Spelling<Enum>::names; }
class type_caster<Enum>
{
public:
    PYBIND11_TYPE_CASTER(Enum, const_name("str"));

    bool load(handle source, bool /*convert*/)
    {
        if (!isinstance<str>(source)) {
            return false;
        }
        value = gr::coop::dsp::parse<Enum>(source.cast<std::string>());
        return true;
    }

    static handle cast(Enum source, return_value_policy /*policy*/, handle /*parent*/)
    {
        return str(std::string(gr::coop::dsp::name_of(source))).release();
    }
};

} // namespace pybind11::detail

namespace gr::coop::bindings {

using namespace py::literals;

/// Anything that numpy can turn into contiguous items of this type.
template <class T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;

template <class T>
std::span<const T> flat(const Array<T>& array)
{
    return {array.data(), static_cast<std::size_t>(array.size())};
}

template <class T>
std::span<const T> vector(const Array<T>& array, const std::string& name)
{
    dsp::require(array.ndim() == 1, name + " must have one dimension");
    return flat(array);
}

/// Whole numbers that numpy must not wrap or round on their way to a narrower type.
template <class T>
std::vector<T> whole_numbers(const Array<double>& values, const std::string& name, double largest)
{
    std::vector<T> numbers;
    numbers.reserve(values.size());
    for (const double value : vector(values, name)) {
        dsp::require_range(name, value, 0, largest);
        dsp::require(value == std::floor(value), "bits and indices must be whole numbers");
        numbers.push_back(static_cast<T>(value));
    }
    return numbers;
}

/// A new array, which fill(span) writes.
template <class T, class Fill>
py::array_t<T> filled(std::size_t size, Fill fill)
{
    dsp::require_range("the result's length", static_cast<double>(size), 0, 1 << 28);
    py::array_t<T> array(static_cast<py::ssize_t>(size));
    fill(std::span(array.mutable_data(), size));
    return array;
}

template <class T>
py::array_t<T> copied(std::span<const T> items)
{
    return py::array_t<T>(static_cast<py::ssize_t>(items.size()), items.data());
}

inline std::span<const std::uint8_t> view(const py::bytes& bytes)
{
    return {reinterpret_cast<const std::uint8_t*>(PyBytes_AS_STRING(bytes.ptr())),
            static_cast<std::size_t>(PyBytes_GET_SIZE(bytes.ptr()))};
}

inline py::bytes bytes_of(std::span<const std::uint8_t> bytes)
{
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// Text that may hold a path, whose bytes need not be UTF-8.
inline py::str system_text(const std::string& text)
{
    return py::reinterpret_steal<py::str>(
        PyUnicode_DecodeFSDefaultAndSize(text.data(), static_cast<py::ssize_t>(text.size())));
}

// Each part of lib/ has a source file here, at the same place, with a namespace of its own.
// clang-format off
namespace quantize_part { void bind(py::module_& module); }
namespace fec_part { void bind(py::module_& module); }
namespace modem_part { void bind(py::module_& module); }
namespace detect_part { void bind(py::module_& module); }
namespace equalize_part { void bind(py::module_& module); }
namespace stbc_part { void bind(py::module_& module); }
namespace sync_part { void bind(py::module_& module); }
namespace channel_part { void bind(py::module_& module); }
namespace conference_part { void bind(py::module_& module); }
namespace base_blocks_part { void bind(py::module_& module); }
namespace payload_blocks_part { void bind(py::module_& module); }
namespace coding_blocks_part { void bind(py::module_& module); }
namespace linking_blocks_part { void bind(py::module_& module); }
namespace transmission_blocks_part { void bind(py::module_& module); }
namespace synchronization_blocks_part { void bind(py::module_& module); }
namespace relaying_blocks_part { void bind(py::module_& module); }
namespace detection_blocks_part { void bind(py::module_& module); }
namespace virtual_mimo_part { void bind(py::module_& module); }
namespace alamouti_part { void bind(py::module_& module, py::module_& dsp); }
namespace quantize_forward_part { void bind(py::module_& module, py::module_& dsp); }
namespace af_scfde_part { void bind(py::module_& module, py::module_& dsp); }
namespace cluster_mimo_part { void bind(py::module_& module, py::module_& dsp); }
// clang-format on

} // namespace gr::coop::bindings
