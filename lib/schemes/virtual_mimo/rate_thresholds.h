// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/conference/wire.h>

#include <array>
#include <string_view>

namespace gr::coop::virtual_mimo {

/// For each mode, the capacity in bits a symbol period at which half of its frames pass, or 0 if
/// the code lacks that mode.
struct RateThresholds {
    std::string_view code;
    std::array<double, conference::rate_modes> needs;
};

// tools/rate_thresholds.py writes this table.
// clang-format off
inline constexpr std::array<RateThresholds, 3> rate_thresholds{{
    {"convolutional",
     {
         0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, // 1/3
         0.68, 1.24, 2.04, 2.65, 4.13, 5.56, 1.49, 2.59, 3.98, 5.22, 7.96, // 1/2
         0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, // 2/3
         0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, // 3/4
         0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00, // 5/6
     }},
    {"turbo",
     {
         0.49, 0.82, 1.34, 1.73, 2.69, 3.64, 0.97, 1.75, 2.88, 4.09, 6.30, // 1/3
         0.74, 1.23, 1.93, 2.46, 3.74, 5.01, 1.54, 2.64, 4.19, 5.61, 8.29, // 1/2
         1.07, 1.67, 2.61, 3.20, 4.78, 6.30, 2.30, 3.57, 5.39, 6.95, 10.10, // 2/3
         1.24, 1.92, 2.98, 3.57, 5.25, 6.89, 2.66, 4.13, 6.01, 7.55, 11.01, // 3/4
         1.47, 2.18, 3.40, 3.99, 5.76, 7.50, 3.30, 4.77, 6.92, 8.42, 12.01, // 5/6
     }},
    {"ldpc",
     {
         0.48, 0.84, 1.35, 1.76, 2.76, 3.77, 0.97, 1.73, 2.84, 3.89, 6.36, // 1/3
         0.74, 1.21, 1.93, 2.46, 3.77, 5.08, 1.59, 2.64, 4.24, 5.65, 8.32, // 1/2
         1.05, 1.64, 2.58, 3.16, 4.70, 6.24, 2.24, 3.62, 5.44, 6.82, 10.13, // 2/3
         1.25, 1.88, 2.93, 3.55, 5.21, 7.06, 2.80, 4.18, 6.13, 7.58, 11.06, // 3/4
         1.49, 2.15, 3.40, 4.00, 6.04, 8.81, 3.24, 4.90, 7.21, 8.84, 12.76, // 5/6
     }},
}};
// clang-format on

} // namespace gr::coop::virtual_mimo
