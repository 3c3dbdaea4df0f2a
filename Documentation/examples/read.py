#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Print where an axis is: read.py AXIS"""

import sys

import siko

if len(sys.argv) != 2:
    sys.exit(__doc__)

try:
    reading = siko.read(sys.argv[1])
    print(f"{reading.position:.6f} {reading.unit}")
except siko.Error as error:
    sys.exit(error.strerror)
