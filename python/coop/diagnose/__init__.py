# SPDX-License-Identifier: GPL-3.0-or-later
"""Finding what is wrong with an install, a radio or a signal."""
