"""libcttk, which interpolates and finds horizons."""

import contextlib
import ctypes
import json
import os
import warnings
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from . import installation
from .errors import BadInput, error_for

Reals = npt.NDArray[np.float64]

_POINTS_WORTH_A_THREAD = 50_000


@cache
def _load() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(installation.library())
    except OSError as error:
        raise OSError(f"sampling needs libcttk: build cttk, or name it in CTTK_LIBRARY ({error})") from None
    pointer = ctypes.c_void_p
    library.cttk_open.argtypes = [ctypes.c_char_p, ctypes.POINTER(pointer)]
    library.cttk_close.argtypes = [pointer]
    library.cttk_close.restype = None
    library.cttk_column_count.argtypes = [pointer]
    library.cttk_column_name.argtypes = [pointer, ctypes.c_int]
    library.cttk_column_name.restype = ctypes.c_char_p
    library.cttk_evaluate.argtypes = [pointer, ctypes.c_size_t, pointer, pointer]
    library.cttk_horizons.argtypes = [pointer, ctypes.c_int, ctypes.POINTER(ctypes.c_char_p)]
    library.cttk_error.restype = ctypes.c_char_p
    return library


def _check(status: int) -> None:
    if status != 0:
        raise error_for(status, _load().cttk_error().decode(errors="replace"))


def _usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    limit = os.environ.get("OMP_NUM_THREADS", "").split(",")[0].strip()
    return min(cores, int(limit)) if limit.isdecimal() else cores


def _move_to_core(number: int) -> None:
    """Linux may leave new threads on one core for longer than they run. This one stays free to move on."""
    if hasattr(os, "sched_setaffinity"):
        with contextlib.suppress(OSError):
            cores = sorted(os.sched_getaffinity(0))
            os.sched_setaffinity(0, {cores[(os.getpid() + number) % len(cores)]})
            os.sched_setaffinity(0, cores)


class Sampler:
    """A solution opened by libcttk, until this object is dropped."""

    def __init__(self, path: Path) -> None:
        library = _load()
        self._handle = ctypes.c_void_p()
        _check(library.cttk_open(os.fsencode(path), ctypes.byref(self._handle)))
        weakref.finalize(self, library.cttk_close, self._handle)
        count = library.cttk_column_count(self._handle)
        self.columns: list[str] = [library.cttk_column_name(self._handle, c).decode() for c in range(count)]

    def _fill(self, xyz: Reals, rows: Reals) -> None:
        _check(_load().cttk_evaluate(self._handle, xyz.size // 3, xyz.ctypes.data, rows.ctypes.data))

    def _fill_share(self, number: int, xyz: Reals, rows: Reals) -> None:
        _move_to_core(number)
        self._fill(xyz, rows)

    def evaluate(self, points: npt.ArrayLike) -> dict[str, Reals]:
        xyz = np.ascontiguousarray(points, dtype=np.float64)
        if xyz.shape[-1] != 3:
            raise BadInput(f"the points have the shape {xyz.shape}, but their last axis must be x, y, z")
        rows = np.empty((*xyz.shape[:-1], len(self.columns)))
        threads = min(_usable_cores(), xyz.size // 3 // _POINTS_WORTH_A_THREAD)
        if threads > 1:
            shares = [np.array_split(array.reshape(-1, array.shape[-1]), threads) for array in (xyz, rows)]
            with ThreadPoolExecutor(threads) as pool:
                list(pool.map(self._fill_share, range(threads), *shares))
        else:
            self._fill(xyz, rows)
        return {name: rows[..., c] for c, name in enumerate(self.columns)}

    def horizons(self, surfaces: bool) -> list[dict[str, Any]]:
        text = ctypes.c_char_p()
        _check(_load().cttk_horizons(self._handle, surfaces, ctypes.byref(text)))
        findings = json.loads(text.value or b"")
        for message in findings["warnings"]:
            warnings.warn(message, RuntimeWarning, stacklevel=3)
        return list(findings["horizons"])
