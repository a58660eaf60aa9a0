# SPDX-License-Identifier: GPL-3.0-or-later
"""What nodes received: writing SigMF, reading it and raw files, and decoding again."""
