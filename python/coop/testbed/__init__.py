# SPDX-License-Identifier: GPL-3.0-or-later
"""Nodes on radios: the testbed file, radios, processes and diagnosis."""
