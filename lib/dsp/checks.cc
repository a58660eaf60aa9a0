// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/checks.h>

#include <sstream>

namespace gr::coop::dsp {

void require_range(std::string_view name, double value, double low, double high)
{
    if (value >= low && value <= high) {
        return;
    }
    std::ostringstream message;
    message.precision(10);
    message << name << " must be from " << low << " to " << high << ", not " << value;
    throw std::invalid_argument(message.str());
}

void require_size(std::string_view name, std::size_t size, std::size_t expected)
{
    if (size != expected) {
        throw std::invalid_argument(std::string(name) + " must have " + std::to_string(expected) +
                                    " items, not " + std::to_string(size));
    }
}

void require_multiple(std::string_view name, std::size_t size, std::size_t unit)
{
    if (size % unit != 0) {
        throw std::invalid_argument(std::string(name) + " must have a multiple of " +
                                    std::to_string(unit) + " items, not " + std::to_string(size));
    }
}

} // namespace gr::coop::dsp
