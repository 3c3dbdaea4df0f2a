# SPDX-License-Identifier: LGPL-2.1-or-later
"""What a program waits for: the scans of a stream, and limits."""

from __future__ import annotations

import enum
import errno
import math
import time
import weakref
from collections.abc import Callable, Iterator, Sequence
from ctypes import byref
from functools import partial
from typing import Any, Generic, TypeVar

from ._context import Closed, Context
from ._errors import Timeout
from ._library import check_seconds, lib, to_array
from ._readings import Scan, copy_reading

T = TypeVar("T")
Self = TypeVar("Self", bound="_Watch[Any]")

# A long wait is made of short ones. Between them, Python runs its signal
# handlers, and another thread's close() takes effect.
_SHORT_WAIT = 0.1


class _Watch(Generic[T]):
    """The base of Stream and Limits.

    Each watch has its own context, so that its waits block no other object.
    """

    _AWAITED: str

    def __init__(self, context: Context, timeout: float | None,
                 open_handle: Callable[[], int],
                 descriptor: Callable[[], int]) -> None:
        check_seconds("timeout", timeout)
        context.run_aside(partial(context.call, open_handle))
        self._context = context
        self._timeout = timeout
        self._descriptor = descriptor
        weakref.finalize(self, context.close)

    def _take(self, timeout_ms: int) -> T | None:
        raise NotImplementedError

    def _came(self, result: int) -> bool:
        if result in (-errno.ETIMEDOUT, -errno.EINTR):
            return False
        self._context.check(result)
        return True

    def wait(self, timeout: float | None = None) -> T:
        """Return the next scan or limit state, or raise Timeout.

        A timeout of 0 does not wait. None stands for the timeout with which
        this object was opened.
        """
        check_seconds("timeout", timeout)
        if timeout is None:
            timeout = math.inf if self._timeout is None else self._timeout
        left, deadline = timeout, time.monotonic() + timeout
        while True:
            short_wait_ms = math.ceil(min(left, _SHORT_WAIT) * 1000)
            taken = self._context.run(partial(self._take, short_wait_ms))
            if taken is not None:
                return taken
            left = deadline - time.monotonic()
            if left <= 0:
                raise Timeout(errno.ETIMEDOUT,
                              f"no {self._AWAITED} came within {timeout:g} s")

    def fileno(self) -> int:
        """Return a file descriptor for select or asyncio.

        When it is readable, call wait(0). That call may still raise Timeout.
        """
        return self._context.run(
            lambda: self._context.check(self._descriptor()), only_looks=True)

    def close(self) -> None:
        """Close this object, and end any loop over it.

        Any thread or signal handler may call this.
        """
        self._context.close()

    def __iter__(self) -> Iterator[T]:
        # To begin a loop after close() is a mistake, and raises an error.
        self._context.run(lambda: None)
        try:
            while True:
                yield self.wait()
        except Closed:
            return

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Stream(_Watch[Scan]):
    """The scans of some axes, from stream(). Loop over it, or call wait()."""

    _AWAITED = "scan"

    def __init__(self, context: Context, names: Sequence[str],
                 axes: list[int], rate: float, timeout: float | None) -> None:
        self._names = tuple(names)
        self._axes = axes
        self._handle = context.own(lib.siko_stream_close)
        super().__init__(context, timeout,
                         partial(lib.siko_stream_open, to_array(axes),
                                 len(axes), rate, byref(self._handle)),
                         partial(lib.siko_stream_fd, self._handle))

    def _take(self, timeout_ms: int) -> Scan | None:
        if not self._came(lib.siko_stream_next(self._handle, timeout_ms)):
            return None
        readings = tuple(
            copy_reading(axis, lib.siko_stream_reading(self._handle, index))
            for index, axis in enumerate(self._axes))
        return Scan(lib.siko_stream_time(self._handle) / 1e9, readings,
                    self._names)

    @property
    def lost(self) -> int:
        """How many scans were lost because the stream was read too slowly"""
        return self._context.run(
            lambda: int(lib.siko_stream_lost(self._handle)), only_looks=True)


class LimitState(enum.Flag):
    """Where an axis is. Within its limits, no flag is set."""

    RISING = 1
    """The axis is past its rising limit now."""
    FALLING = 2
    """The axis is past its falling limit now."""
    UNKNOWN = 4
    """The axis has no position, or no limit is on."""
    CROSSED = 8
    """The axis has reached a limit, even if it has gone back since."""


class Limits(_Watch[LimitState]):
    """The changes of an axis's LimitState, from limits().

    Loop over it, or call wait(). The first state comes at once unless the
    axis is within its limits.
    """

    _AWAITED = "change of the limits' state"

    def __init__(self, context: Context, axis: int,
                 timeout: float | None) -> None:
        self._handle = context.own(lib.siko_limits_close)
        super().__init__(context, timeout,
                         partial(lib.siko_limits_open, axis,
                                 byref(self._handle)),
                         partial(lib.siko_limits_fd, self._handle))

    def _take(self, timeout_ms: int) -> LimitState | None:
        state = lib.siko_limits_wait(self._handle, timeout_ms)
        return LimitState(state) if self._came(state) else None
