# SPDX-License-Identifier: GPL-3.0-or-later
"""Sweeps and their results, at every level. Nothing here knows any one scheme."""
