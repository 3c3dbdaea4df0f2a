# SPDX-License-Identifier: LGPL-2.1-or-later
"""How far the machine is from the active recipe."""

from __future__ import annotations

import itertools
from ctypes import CFUNCTYPE, byref, c_char_p, c_double, c_int, c_void_p
from dataclasses import dataclass

from ._context import Context
from ._library import from_c, lib

# The visitor has no use for its third argument.
_Visitor = CFUNCTYPE(None, c_int, c_char_p)


@dataclass(frozen=True)
class Target:
    """Where the recipe wants one axis, and how far the axis was from there."""

    label: str
    unit: str
    """As Axis.unit"""
    position: float
    tolerance: float
    distance: float | None
    """To the target: above 0 if the position must rise; None with a fault"""
    fault: str | None
    """As Reading.fault; "gone" if the board has no such axis"""
    in_position: bool


@dataclass(frozen=True)
class Readiness:
    """The result of Recipe.check(). It is true if the machine is ready."""

    name: str | None
    """None if no recipe is active"""
    number: int
    targets: tuple[Target, ...]

    @property
    def ready(self) -> bool:
        return bool(self.targets) and all(
            target.in_position for target in self.targets)

    def __bool__(self) -> bool:
        return self.ready


def list_names(context: Context) -> list[str]:
    # The callback is a dict's method for the same reason as the note handler
    # in Context: ctypes would discard an exception from a signal handler.
    names: dict[int, bytes] = {}
    context.run_aside(lambda: context.call(
        lib.siko_recipe_list, context.handle, _Visitor(names.__setitem__),
        None))
    return [from_c(name) for name in names.values()]


def _read_target(target: int) -> Target:
    axis = lib.siko_target_axis(target)
    reading, distance = c_void_p(), c_double()
    if axis:
        lib.siko_read(axis, byref(reading))
    fault = lib.siko_reading_fault(reading) if axis else b"gone"
    is_known = lib.siko_target_distance(target, reading, byref(distance))
    return Target(
        label=from_c(lib.siko_target_label(target)),
        unit=from_c(lib.siko_target_unit(target)),
        position=lib.siko_target_position(target),
        tolerance=lib.siko_target_tolerance(target),
        distance=distance.value if is_known else None,
        fault=fault and from_c(fault),
        in_position=lib.siko_target_reached(target, reading))


class Recipe:
    """A watch on whichever recipe is active, from recipe().

    Call check() regularly. If the user is allowed to load recipes, check()
    also sends a display its target again after a power cut.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._handle = context.own(lib.siko_recipe_close)
        context.run_aside(lambda: context.call(
            lib.siko_recipe_open, context.handle, byref(self._handle)))

    def _update(self) -> int:
        return self._context.call(lib.siko_recipe_update, self._handle)

    def _read_targets(self) -> tuple[Target, ...]:
        handles = (lib.siko_recipe_target(self._handle, index)
                   for index in itertools.count())
        return tuple(map(_read_target, itertools.takewhile(bool, handles)))

    def _check(self) -> Readiness:
        self._update()
        targets = self._read_targets()
        # Another recipe may have been loaded during the readings.
        while self._update():
            targets = self._read_targets()
        name = lib.siko_recipe_name(self._handle)
        return Readiness(None if name is None else from_c(name),
                         lib.siko_recipe_number(self._handle), targets)

    def check(self) -> Readiness:
        """Read each axis of the recipe that is active now."""
        return self._context.run_aside(self._check)
