// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/wifi/tones.h"

namespace gr::coop::air::wifi {

/// Replaces noisy gains by their Wiener estimate, for the likeliest of a few delay spreads, or
/// leaves them if none fits. Returns the share of their noise that is left.
float smooth(bool ht, float noise_variance, Tones& gains);

} // namespace gr::coop::air::wifi
