# SPDX-License-Identifier: GPL-3.0-or-later
"""One declaration for each block. `./run blocks` writes the descriptions in grc/ from these."""
