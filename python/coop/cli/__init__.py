# SPDX-License-Identifier: GPL-3.0-or-later
"""The gr_coop command: a module for each subcommand, which parses, calls and prints."""
