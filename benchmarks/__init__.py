# SPDX-License-Identifier: GPL-3.0-or-later
"""Our speed beside that of peers, in the same run and in CPU time: `./run bench`."""
