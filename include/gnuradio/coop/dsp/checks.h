// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace gr::coop::dsp {

/// The checks throw std::invalid_argument, which Python sees as ValueError.
inline void require(bool condition, std::string_view message)
{
    if (!condition) {
        throw std::invalid_argument(std::string(message));
    }
}

/// NaN is outside every range.
void require_range(std::string_view name, double value, double low, double high);

void require_size(std::string_view name, std::size_t size, std::size_t expected);

void require_multiple(std::string_view name, std::size_t size, std::size_t unit);

/// Specialise with `what` and `names`, in the enumerators' order, to let users spell an enum.
template <class Enum>
struct Spelling;

template <class Enum>
std::string_view name_of(Enum value)
{
    return Spelling<Enum>::names.at(static_cast<std::size_t>(value));
}

template <class Enum>
bool is_enumerator(std::size_t code)
{
    return code < Spelling<Enum>::names.size();
}

template <class Enum>
Enum parse(std::string_view name)
{
    std::string choices;
    for (std::size_t code = 0; is_enumerator<Enum>(code); ++code) {
        if (Spelling<Enum>::names[code] == name) {
            return static_cast<Enum>(code);
        }
        choices.append(code == 0 ? "" : ", ").append(Spelling<Enum>::names[code]);
    }
    throw std::invalid_argument(std::string(Spelling<Enum>::what) + " must be one of " + choices +
                                ", not '" + std::string(name) + "'");
}

} // namespace gr::coop::dsp
