# SPDX-License-Identifier: LGPL-2.1-or-later
"""A context of the library, made safe for threads and signal handlers."""

from __future__ import annotations

import errno
import math
import os
import sys
import threading
import time
import warnings
import weakref
from collections.abc import Callable, Sequence
from ctypes import CFUNCTYPE, byref, c_char_p, c_int, c_void_p
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

from ._errors import Error, SikoWarning, Timeout
from ._library import NOTE_RESULT, NOTE_WARNING, from_c, lib, to_array, to_c

T = TypeVar("T")

_LONGEST_TIMEOUT_MS = 2**31 - 1


class Closed(ValueError):
    """A stream or a watch was used after close()."""


class _NoteKind(c_int):
    """A note's kind. ctypes makes a new object for each note, so hashing by
    identity gives every note its own key in Context._notes."""

    __hash__ = object.__hash__


# The handler has no use for its third argument.
_NoteHandler = CFUNCTYPE(None, _NoteKind, c_char_p)


def _free(handles: list[tuple[Any, c_void_p]], owner: int) -> None:
    # After fork(), the child must not stop its parent's stream.
    while handles and os.getpid() == owner:
        release, handle = handles.pop()
        release(handle)


def _warn(text: str) -> None:
    """Warn in the name of the nearest caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, SikoWarning, stacklevel=level)


def _in_thread(action: Callable[[], T]) -> T:
    outcome: SimpleQueue[T | Exception] = SimpleQueue()

    def work() -> None:
        try:
            outcome.put(action())
        except Exception as error:
            outcome.put(error)

    try:
        threading.Thread(target=work, daemon=True).start()
    except RuntimeError:
        # Python starts no thread while it exits.
        return action()
    result = outcome.get()
    if isinstance(result, Exception):
        raise result
    return result


class Context:
    """Owns a siko_context and what was opened on it.

    Its handles are used only within run(), run_aside() and change().
    """

    def __init__(self, uri: str | None, timeout: float | None) -> None:
        self._timeout = math.inf if timeout is None else timeout
        self._lock = threading.RLock()
        # After Ctrl-C, a call may still be running in its thread. This lock
        # makes the next call wait for it.
        self._call_lock = threading.Lock()
        self._in_use = False
        self._closed = False
        self._handles: list[tuple[Any, c_void_p]] = []
        self._owner = os.getpid()
        self._free = weakref.finalize(self, _free, self._handles, self._owner)
        # Free nothing at exit, as a daemon thread may still be in a call.
        self._free.atexit = False

        self.handle = self.own(lib.siko_context_free)
        self.handle.value = lib.siko_context_new(
            None if uri is None else to_c(uri))
        if not self.handle:
            raise MemoryError
        lib.siko_context_set_timeout(
            self.handle, -1 if timeout is None
            else math.ceil(min(timeout * 1000, _LONGEST_TIMEOUT_MS)))

        # The note handler is a dict's method, which is written in C. Python
        # code in a callback could run a signal handler, and ctypes would
        # discard the KeyboardInterrupt that it raises.
        self._notes: dict[_NoteKind, bytes] = {}
        self._note_handler = _NoteHandler(self._notes.__setitem__)
        lib.siko_context_set_note_handler(self.handle, self._note_handler,
                                          None)

    def own(self, release: Any) -> c_void_p:
        """Return an empty handle, which is released with the context."""
        handle = c_void_p()
        self._handles.append((release, handle))
        return handle

    def run(self, action: Callable[[], T], *, only_looks: bool = False) -> T:
        """Run an action while no other thread can use or free the context.

        A signal handler can still interrupt the action. The handler may run
        only actions marked only_looks, because any other call could overwrite
        the reading that the interrupted action is copying.
        """
        with self._lock:
            interrupting = self._in_use
            if interrupting and not only_looks:
                raise RuntimeError("a signal handler cannot use an object "
                                   "whose call it has interrupted")
            try:
                self._in_use = True
                if self._closed:
                    raise Closed("this stream or watch is closed")
                return action()
            finally:
                self._in_use = interrupting
                if not interrupting:
                    self._finish_call()

    def _finish_call(self) -> None:
        if self._closed:
            self._free()
        for text in self._take_notes(NOTE_WARNING):
            _warn(text)

    def _take_notes(self, kind: int) -> list[str]:
        return [from_c(self._notes.pop(key))
                for key in list(self._notes) if key.value == kind]

    def _after_earlier_calls(self, action: Callable[[], T]) -> T:
        with self._call_lock:
            return action()

    def run_aside(self, action: Callable[[], T]) -> T:
        """Run an action that may wait long and changes no setting.

        A signal does not end the library's wait for a busy bus or a remote
        board. So the action runs in a thread. Ctrl-C then returns to the
        caller at once, and the thread finishes by itself.
        """
        return self.run(
            lambda: _in_thread(lambda: self._after_earlier_calls(action)))

    def close(self) -> None:
        # Set before taking the lock, so that a waiting thread stops.
        self._closed = True
        # After fork(), the thread that held the lock is not there to free it.
        if os.getpid() != self._owner:
            return
        with self._lock:
            # If this is a signal handler that has interrupted run(), then
            # run() frees the context when it ends.
            if not self._in_use:
                self._finish_call()

    def message(self) -> str:
        return from_c(lib.siko_context_error(self.handle))

    def check(self, result: int) -> int:
        if result >= 0:
            return result
        timed_out = -result in (errno.ETIMEDOUT, errno.ETIME)
        raise (Timeout if timed_out else Error)(-result, self.message())

    def call(self, function: Any, *arguments: object) -> int:
        """Call function, and retry after a signal unless a handler raises."""
        deadline = time.monotonic() + self._timeout
        while (result := function(*arguments)) == -errno.EINTR:
            if time.monotonic() >= deadline:
                return self.check(-errno.ETIMEDOUT)
        return self.check(result)

    def change(self, function: Any,
               *arguments: object) -> tuple[int, list[str]]:
        """Call a function that makes a change, in the caller's own thread.

        Ctrl-C therefore cannot abandon the change half-way. Return the
        function's result and its notes of what was done.
        """
        def call_and_take_notes() -> tuple[int, list[str]]:
            self._take_notes(NOTE_RESULT)
            result = self.call(function, *arguments)
            return result, self._take_notes(NOTE_RESULT)

        return self.run(lambda: self._after_earlier_calls(call_and_take_notes))

    def find(self, names: Sequence[str]) -> list[int]:
        """Return the handles of those axes."""
        handles = []
        for name in names:
            axis = c_void_p()
            self.run_aside(partial(self.call, lib.siko_find, self.handle,
                                   to_c(name), byref(axis)))
            handles.append(axis.value or 0)
        return handles

    def find_all(self) -> list[int]:
        room = 32
        while True:
            axes = to_array([0] * room)
            count = self.run_aside(partial(self.call, lib.siko_list,
                                           self.handle, axes, room))
            if count <= room:
                return [axis or 0 for axis in axes[:count]]
            room = count
