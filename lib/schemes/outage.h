// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/schemes/bound.h>

#include "air/branch.h"

namespace gr::coop {

/// Returns a bit for each of the `users` whose `rate` the channel cannot carry, with Gaussian
/// symbols and frames without end. A lone user has all the antennas.
///
/// The first branch is the destination's, and each other has a link of `link_bits` to it. Rates are
/// in bits for each symbol period, and the branches' tiles, of which all have as many, count alike.
///
/// No receiver does better than the cut-set bound, which is told the users that fail. In
/// compress-and-forward those are noise. Its relays add Gaussian noise, as much as their links
/// force on a Wyner-Ziv code that has the destination's samples and the earlier relays'.
unsigned users_in_outage(Bound bound, int users, double rate, std::span<const air::Branch> branches,
                         double link_bits);

} // namespace gr::coop
