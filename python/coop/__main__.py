# SPDX-License-Identifier: GPL-3.0-or-later
from .cli.main import main

main()
