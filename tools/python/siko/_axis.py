# SPDX-License-Identifier: LGPL-2.1-or-later
"""Reading and changing one axis."""

from __future__ import annotations

import os
from ctypes import byref, c_void_p, create_string_buffer
from typing import Any

from ._context import Context
from ._library import FORCE, SAVE, from_c, lib, to_c
from ._readings import Reading, copy_reading

# sysfs gives no more than a page.
_LONGEST_VALUE = 65536


class Axis:
    """One sensor, from axis() or axes().

    The object stays valid when the sensor's device is unplugged and comes
    back.
    """

    def __init__(self, context: Context, handle: int) -> None:
        self._context = context
        self._handle = handle

    def _text(self, getter: Any) -> str:
        return self._context.run_aside(lambda: from_c(getter(self._handle)))

    @property
    def label(self) -> str:
        return self._text(lib.siko_axis_label)

    @property
    def model(self) -> str:
        """The model as sikoctl shows it, for example "msa510-1"."""
        return self._text(lib.siko_axis_model)

    @property
    def unit(self) -> str:
        """Either "m" or "rad"; for a display also "m/s", "rad/s" or "pcs"."""
        return self._text(lib.siko_axis_unit)

    def read(self) -> Reading:
        """Take one reading. If that fails, the reading has a fault."""
        def read_and_copy() -> Reading:
            reading = c_void_p()
            failed = lib.siko_read(self._handle, byref(reading))
            return copy_reading(self._handle, reading,
                                self._context.message() if failed else None)

        return self._context.run_aside(read_and_copy)

    def get(self, name: str) -> str:
        """Return a setting as text that set() takes, such as "1200.00 mm"."""
        value = create_string_buffer(_LONGEST_VALUE)
        self._context.run_aside(lambda: self._context.call(
            lib.siko_get, self._handle, to_c(name), value, len(value)))
        return from_c(value.value)

    def set(self, name: str, value: str, *, save: bool = False,
            force: bool = False) -> list[str]:
        """Change a setting as sikoctl does: set("rising_limit", "1200 mm").

        With save=True, the axis's settings are also saved for the next boot.
        Use force=True where an error message asks for --force. The result is
        a list of sentences that say what was done.

        The name "trigger" chooses what starts each scan of the axis's device.
        Its value is "clock", "pin" or the name of an IIO trigger.
        """
        return self._context.change(
            lib.siko_set, self._handle, to_c(name), to_c(value),
            SAVE * bool(save) | FORCE * bool(force))[1]

    def calibrate(self, position: float, *, save: bool = False,
                  force: bool = False) -> list[str]:
        """Make the axis read position at the place where it stands now.

        position is in metres or radians. The options and the result are the
        same as in set().
        """
        return self._context.change(
            lib.siko_calibrate, self._handle, float(position),
            SAVE * bool(save) | FORCE * bool(force))[1]

    def trim(self, position: float, *, save: bool = False,
             force: bool = False) -> list[str]:
        """Measure an encoder's scale from two known places.

        Call calibrate() at the first place, move the axis to the second, and
        call trim() with the true position there. The options and the result
        are the same as in set().
        """
        return self._context.change(
            lib.siko_trim, self._handle, float(position),
            SAVE * bool(save) | FORCE * bool(force))[1]

    def uncalibrate(self) -> list[str]:
        """Give the axis the fault "uncalibrated" until calibrate() is called.

        The fault stays after a reboot. Call this before the sensor is
        replaced. The result is the same as in set().
        """
        return self._context.change(lib.siko_uncalibrate, self._handle)[1]

    def correct(self, path: str | os.PathLike[str] | None, *,
                save: bool = False, force: bool = False) -> list[str]:
        """Give an encoder a table of measured errors.

        path is a CSV file with the columns "shown" and "true", or None to
        remove the table. The options and the result are the same as in set().
        """
        return self._context.change(
            lib.siko_correct, self._handle,
            None if path is None else to_c(os.fspath(path)),
            SAVE * bool(save) | FORCE * bool(force))[1]

    def __repr__(self) -> str:
        return f"<Axis {self.label}: {self.model}>"
