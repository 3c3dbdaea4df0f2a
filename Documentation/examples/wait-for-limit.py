#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Set a rising limit and wait for it: wait-for-limit.py AXIS 1200mm

This is no safety function.
"""

import sys

import siko
from siko import LimitState

REACHED = LimitState.RISING | LimitState.FALLING | LimitState.CROSSED

if len(sys.argv) != 3:
    sys.exit(__doc__)
name, limit = sys.argv[1:]

try:
    siko.axis(name).set("rising_limit", limit)
    with siko.limits(name) as states:
        for state in states:
            if state & REACHED:
                print(name, "has reached a limit")
                break
            if LimitState.UNKNOWN in state:
                print("the position is unknown for now", file=sys.stderr)
except siko.Error as error:
    sys.exit(error.strerror)
