# SPDX-License-Identifier: GPL-3.0-or-later
"""Monte Carlo simulation at symbol level. Nothing here knows any one scheme."""

from .api import load as load
from .api import simulate as simulate
