// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/inspection.h>

#include "air/tiled_detector.h"

namespace gr::coop::air {

/// Of the burst that `detector` has loaded, from these branches or from their whitened form.
Inspection inspect(const Header& header, std::span<const Branch> branches, std::size_t receivers,
                   TiledDetector& detector);

} // namespace gr::coop::air
