# SPDX-License-Identifier: GPL-3.0-or-later
#
# Codebook design must give the same bits everywhere, so nothing may be fused unasked.
set(COOP_ARITHMETIC -ffp-contract=off -fno-math-errno -fno-trapping-math -fno-semantic-interposition
    $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
