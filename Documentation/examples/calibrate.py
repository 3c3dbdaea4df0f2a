#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Make an axis read a position, and store that: calibrate.py AXIS 0.15

The position is in metres or radians.
"""

import sys

import siko

try:
    name, position = sys.argv[1], float(sys.argv[2])
except (IndexError, ValueError):
    sys.exit(__doc__)

try:
    for note in siko.axis(name).calibrate(position, save=True):
        print(note)
except siko.Error as error:
    sys.exit(error.strerror)
