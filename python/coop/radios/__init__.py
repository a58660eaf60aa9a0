# SPDX-License-Identifier: GPL-3.0-or-later
"""Opening and tuning radios under UHD and SoapySDR."""
