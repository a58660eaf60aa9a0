# SPDX-License-Identifier: GPL-3.0-or-later
"""The testbed file, and its rehearsal on virtual radios."""
