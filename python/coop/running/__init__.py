# SPDX-License-Identifier: GPL-3.0-or-later
"""Running a scheme's nodes: in loopback, on recordings and on radios."""
