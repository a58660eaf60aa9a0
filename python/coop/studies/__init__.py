# SPDX-License-Identifier: GPL-3.0-or-later
"""Studies: sweeps as data files, the papers' figures among them, and the report on their claims."""
