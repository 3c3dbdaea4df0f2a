# SPDX-License-Identifier: LGPL-2.1-or-later
"""Where a program starts: finding axes, and opening streams and watches."""

from __future__ import annotations

import errno
import os
from dataclasses import dataclass

from ._axis import Axis
from ._context import Context
from ._errors import Error
from ._library import (DRY_RUN, FORCE, KEEP_ZERO, check_seconds, lib, to_array,
                       to_c)
from ._readings import Reading
from ._recipes import Recipe, list_names
from ._watches import Limits, Stream


def _set_speed_window(axes: list[int], seconds: float | None) -> None:
    check_seconds("speed_window", seconds)
    if seconds is not None:
        for axis in axes:
            lib.siko_axis_set_speed_window(axis, seconds)


def _path_to_c(path: str | os.PathLike[str] | None) -> bytes | None:
    return None if path is None else to_c(os.fspath(path))


@dataclass(frozen=True)
class Board:
    """A board with sensors. This object holds nothing open.

    An axis's name is its label or its bus address, as sikoctl takes them.
    """

    uri: str | None = None
    """None for this board, or a libiio URI such as "ip:press3"."""
    timeout: float | None = 30
    """Seconds to wait for a busy bus, a remote board or another program's
    lock. None waits for ever."""

    def __post_init__(self) -> None:
        check_seconds("timeout", self.timeout)

    def _new_context(self) -> Context:
        return Context(self.uri, self.timeout)

    def axis(self, name: str, *, speed_window: float | None = None) -> Axis:
        """Find an axis by its name.

        Its speed is averaged over speed_window seconds, by default 0.1.
        """
        context = self._new_context()
        found = context.find([name])
        _set_speed_window(found, speed_window)
        return Axis(context, found[0])

    def axes(self) -> list[Axis]:
        """Return all axes that the board has now."""
        context = self._new_context()
        return [Axis(context, handle) for handle in context.find_all()]

    def read(self, name: str) -> Reading:
        """Take one reading. For many, axis(name).read() is much quicker."""
        return self.axis(name).read()

    def stream(self, *names: str, rate: float | None = None,
               speed_window: float | None = None,
               timeout: float | None = None) -> Stream:
        """Start to scan some axes. This needs root or the group siko.

        rate is in scans a second. None means the device's own rate or, with
        several devices, a rate that all of them can keep up. A device with a
        trigger ignores rate; see Axis.set().

        Speeds are averaged over speed_window seconds, by default 0.1. A loop
        over the stream raises Timeout if no scan comes within timeout seconds.
        """
        if not names:
            raise ValueError("a stream needs the name of at least one axis")
        context = self._new_context()
        found = context.find(names)
        _set_speed_window(found, speed_window)
        return Stream(context, names, found, float(rate or 0), timeout)

    def limits(self, name: str, *, timeout: float | None = None) -> Limits:
        """Start to watch an axis's limits. They are not a safety function.

        A loop over the result raises Timeout if the state does not change
        within timeout seconds.
        """
        context = self._new_context()
        return Limits(context, context.find([name])[0], timeout)

    def save(self, *names: str, path: str | os.PathLike[str] | None = None,
             force: bool = False) -> list[str]:
        """Save the settings of the named axes, or of all if none is named.

        Without a path they go into the file that is restored at each boot.
        The result is a list of sentences that say what was done. If an axis
        cannot be saved, a warning says why, the other axes are still saved,
        and Error is raised.
        """
        context = self._new_context()
        left_out, notes = context.change(
            lib.siko_save, context.handle, _path_to_c(path),
            to_array(context.find(names)), len(names), FORCE * bool(force))
        if left_out:
            raise Error(errno.EIO, f"{left_out} of the axes could not be "
                        "saved; the warnings say why")
        return notes

    def restore(self, *names: str, path: str | os.PathLike[str] | None = None,
                force: bool = False, dry_run: bool = False,
                keep_zero: bool = False) -> list[str]:
        """Bring back what save() stored, and return what was done.

        dry_run changes nothing, and keep_zero leaves the zero points alone.
        """
        context = self._new_context()
        flags = (FORCE * bool(force) | DRY_RUN * bool(dry_run)
                 | KEEP_ZERO * bool(keep_zero))
        return context.change(
            lib.siko_restore, context.handle, _path_to_c(path),
            to_array(context.find(names)), len(names), flags)[1]

    def recipes(self) -> list[str]:
        """Return the names in the recipe file. The first has the number 1."""
        return list_names(self._new_context())

    def recipe(self) -> Recipe:
        """Start to watch whichever recipe is active. This needs no root."""
        return Recipe(self._new_context())

    def load_recipe(self, name: str, *, force: bool = False,
                    dry_run: bool = False) -> list[str]:
        """Make a recipe the active one, and return what was done.

        This needs root or the group siko. force accepts a target past a
        limit. A display that does not get its target gives a warning.
        """
        context = self._new_context()
        return context.change(lib.siko_recipe_load, context.handle, to_c(name),
                              FORCE * bool(force) | DRY_RUN * bool(dry_run))[1]

    def unload_recipe(self) -> None:
        """Deactivate the active recipe."""
        context = self._new_context()
        context.change(lib.siko_recipe_unload, context.handle)

    def save_recipe(self, name: str, *axes: str,
                    tolerance: str | None = None) -> list[str]:
        """Save the present positions as "sikoctl recipe save" does.

        This needs root. tolerance is a text such as "0.2 mm".
        """
        context = self._new_context()
        return context.change(
            lib.siko_recipe_save, context.handle, to_c(name),
            to_array(context.find(axes)), len(axes),
            None if tolerance is None else to_c(tolerance))[1]
