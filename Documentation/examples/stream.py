#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Print each scan's time, and each position or fault: stream.py AXIS..."""

import sys

import siko

if len(sys.argv) < 2:
    sys.exit(__doc__)

try:
    with siko.stream(*sys.argv[1:]) as scans:
        # While a device is unplugged, its axes have the fault "gone".
        for scan in scans:
            cells = [reading.fault or f"{reading.position:.6f}"
                     for reading in scan]
            print(f"{scan.time:.6f}", *cells, flush=True)
except siko.Error as error:
    sys.exit(error.strerror)
except KeyboardInterrupt:
    pass
