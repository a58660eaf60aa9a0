// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/branch.h"

namespace gr::coop::air {

enum class Likeness : std::uint8_t { different, unknown, same };

/// Whether two receivers' samples are of the same symbols. If they are, E[y_a conj(y_b)] =
/// h_a h_b', and otherwise 0. So receivers whose channels are orthogonal cannot tell.
Likeness likeness(const Format& format, std::span<const Branch, 2> branches);

} // namespace gr::coop::air
