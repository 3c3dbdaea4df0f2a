# SPDX-License-Identifier: LGPL-2.1-or-later
"""Loads libsiko, and declares the functions of siko.h for ctypes."""

from __future__ import annotations

import ctypes
from ctypes import (POINTER, c_bool, c_char_p, c_double, c_int, c_int64,
                    c_size_t, c_uint, c_uint64, c_void_p)
from typing import Any

NOTE_RESULT, NOTE_WARNING = 0, 1
SAVE, FORCE, DRY_RUN, KEEP_ZERO = 1, 2, 4, 8

_HANDLES = POINTER(c_void_p)

# The type of each function's result, and then those of its arguments
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "siko_context_new": (c_void_p, c_char_p),
    "siko_context_free": (None, c_void_p),
    "siko_context_error": (c_char_p, c_void_p),
    "siko_context_set_timeout": (None, c_void_p, c_int),
    "siko_context_set_note_handler": (None, c_void_p, c_void_p, c_void_p),
    "siko_find": (c_int, c_void_p, c_char_p, _HANDLES),
    "siko_list": (c_int, c_void_p, _HANDLES, c_size_t),
    "siko_axis_label": (c_char_p, c_void_p),
    "siko_axis_model": (c_char_p, c_void_p),
    "siko_axis_device": (c_char_p, c_void_p),
    "siko_axis_unit": (c_char_p, c_void_p),
    "siko_axis_set_speed_window": (None, c_void_p, c_double),
    "siko_read": (c_int, c_void_p, _HANDLES),
    "siko_reading_position": (c_bool, c_void_p, POINTER(c_double)),
    "siko_reading_speed": (c_bool, c_void_p, POINTER(c_double)),
    "siko_reading_counts": (c_bool, c_void_p, POINTER(c_int64)),
    "siko_reading_resolution": (c_double, c_void_p),
    "siko_reading_time": (c_int64, c_void_p),
    "siko_reading_fault": (c_char_p, c_void_p),
    "siko_reading_warns": (c_bool, c_void_p),
    "siko_fault_code": (c_int, c_char_p),
    "siko_fault_advice": (c_char_p, c_char_p),
    "siko_stream_open": (c_int, _HANDLES, c_size_t, c_double, _HANDLES),
    "siko_stream_close": (None, c_void_p),
    "siko_stream_next": (c_int, c_void_p, c_int),
    "siko_stream_reading": (c_void_p, c_void_p, c_size_t),
    "siko_stream_time": (c_int64, c_void_p),
    "siko_stream_lost": (c_uint64, c_void_p),
    "siko_stream_fd": (c_int, c_void_p),
    "siko_limits_open": (c_int, c_void_p, _HANDLES),
    "siko_limits_close": (None, c_void_p),
    "siko_limits_wait": (c_int, c_void_p, c_int),
    "siko_limits_fd": (c_int, c_void_p),
    "siko_get": (c_int, c_void_p, c_char_p, c_char_p, c_size_t),
    "siko_set": (c_int, c_void_p, c_char_p, c_char_p, c_uint),
    "siko_calibrate": (c_int, c_void_p, c_double, c_uint),
    "siko_trim": (c_int, c_void_p, c_double, c_uint),
    "siko_uncalibrate": (c_int, c_void_p),
    "siko_correct": (c_int, c_void_p, c_char_p, c_uint),
    "siko_save": (c_int, c_void_p, c_char_p, _HANDLES, c_size_t, c_uint),
    "siko_restore": (c_int, c_void_p, c_char_p, _HANDLES, c_size_t, c_uint),
    "siko_recipe_list": (c_int, c_void_p, c_void_p, c_void_p),
    "siko_recipe_load": (c_int, c_void_p, c_char_p, c_uint),
    "siko_recipe_load_number": (c_int, c_void_p, c_int, c_uint),
    "siko_recipe_unload": (c_int, c_void_p),
    "siko_recipe_save": (c_int, c_void_p, c_char_p, _HANDLES, c_size_t,
                         c_char_p),
    "siko_recipe_open": (c_int, c_void_p, _HANDLES),
    "siko_recipe_close": (None, c_void_p),
    "siko_recipe_update": (c_int, c_void_p),
    "siko_recipe_name": (c_char_p, c_void_p),
    "siko_recipe_number": (c_int, c_void_p),
    "siko_recipe_check": (c_int, c_void_p),
    "siko_recipe_target": (c_void_p, c_void_p, c_size_t),
    "siko_recipe_target_of": (c_void_p, c_void_p, c_void_p),
    "siko_target_label": (c_char_p, c_void_p),
    "siko_target_axis": (c_void_p, c_void_p),
    "siko_target_unit": (c_char_p, c_void_p),
    "siko_target_position": (c_double, c_void_p),
    "siko_target_tolerance": (c_double, c_void_p),
    "siko_target_distance": (c_bool, c_void_p, c_void_p, POINTER(c_double)),
    "siko_target_reached": (c_bool, c_void_p, c_void_p),
}


def _load() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL("libsiko.so.1")
    except OSError as error:
        raise ImportError(f"siko needs libsiko: {error}") from None
    for name, (result, *arguments) in PROTOTYPES.items():
        function = getattr(library, name)
        function.restype = result
        function.argtypes = arguments
    return library


lib = _load()


def to_c(text: str) -> bytes:
    if not isinstance(text, str):
        raise TypeError(f"expected a str, not {text!r}")
    # C would silently cut the text off at a null character.
    if "\0" in text:
        raise ValueError(f"{text!r} has a null character")
    return text.encode("utf-8", "surrogateescape")


def from_c(text: bytes) -> str:
    return text.decode("utf-8", "surrogateescape")


def to_array(handles: list[int]) -> ctypes.Array[c_void_p]:
    return (c_void_p * len(handles))(*handles)


def check_seconds(name: str, seconds: float | None) -> None:
    if seconds is not None and not seconds >= 0:
        raise ValueError(f"{name} must be 0 or more seconds, not {seconds}")
