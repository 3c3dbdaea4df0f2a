# SPDX-License-Identifier: LGPL-2.1-or-later
"""Readings and scans. They are copies, so later calls do not change them."""

from __future__ import annotations

import errno
from collections.abc import Iterator
from ctypes import byref, c_double, c_int64
from dataclasses import dataclass, field
from typing import Any

from ._errors import NoPosition
from ._library import from_c, lib, to_c


@dataclass(frozen=True, repr=False)
class Reading:
    """An axis's position at one instant, or why there is none."""

    label: str
    unit: str
    """As Axis.unit"""
    time: float
    """Seconds on CLOCK_BOOTTIME; in a remote stream, on that board's"""
    fault: str | None
    """None if there is a position, or else a word such as "no-reply"."""
    speed: float | None
    """Metres or radians a second, or None while the speed is unknown"""
    counts: int | None
    """The position in counts, even if the fault is "no-scale"; None with any
    other fault"""
    warns: bool
    """The encoder sent a warning with this position, which is still good."""
    _position: float | None
    _message: str | None = field(compare=False)

    @property
    def position(self) -> float:
        """In metres or radians. Raises NoPosition if there is a fault."""
        if self._position is None:
            raise NoPosition(errno.ENODATA, self._message or (
                f"{self.label} has no position ({self.fault}): {self.advice}"))
        return self._position

    @property
    def advice(self) -> str | None:
        """What the fault means and what to check, or None without a fault"""
        return self.fault and from_c(lib.siko_fault_advice(to_c(self.fault)))

    def __str__(self) -> str:
        return self.fault or f"{self.position:.12g} {self.unit}"

    def __repr__(self) -> str:
        return f"<Reading of {self.label} at {self.time:.6f} s: {self}>"


@dataclass(frozen=True)
class Scan:
    """A reading of each axis of a stream, in the order of their names.

    Unpack a scan, or index it by a number, by a label, or by a name as it
    was given to stream().
    """

    time: float
    """Seconds, as Reading.time"""
    _readings: tuple[Reading, ...]
    _names: tuple[str, ...] = field(repr=False)

    def __len__(self) -> int:
        return len(self._readings)

    def __iter__(self) -> Iterator[Reading]:
        return iter(self._readings)

    def __getitem__(self, key: int | str) -> Reading:
        if not isinstance(key, str):
            return self._readings[key]
        if key in self._names:
            return self._readings[self._names.index(key)]
        found = [reading for reading in self if reading.label == key]
        if len(found) != 1:
            raise KeyError(key)
        return found[0]


def _if_known(getter: Any, reading: object, value: Any) -> Any:
    return value.value if getter(reading, byref(value)) else None


def copy_reading(axis: int, reading: object,
                 message: str | None = None) -> Reading:
    fault = lib.siko_reading_fault(reading)
    return Reading(
        label=from_c(lib.siko_axis_label(axis)),
        unit=from_c(lib.siko_axis_unit(axis)),
        time=lib.siko_reading_time(reading) / 1e9,
        fault=fault and from_c(fault),
        speed=_if_known(lib.siko_reading_speed, reading, c_double()),
        counts=_if_known(lib.siko_reading_counts, reading, c_int64()),
        warns=lib.siko_reading_warns(reading),
        _position=_if_known(lib.siko_reading_position, reading, c_double()),
        _message=message)
