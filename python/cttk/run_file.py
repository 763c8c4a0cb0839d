"""Python's values as the TOML of a run file."""

import json
import numbers
import os
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from .errors import BadInput
from .functions import Function, real_array
from .library import Reals

Key = tuple[str, ...]

_PATH_KEYS = {"file", "table", "checkpoint"}
_TABLES_OF_USERS_NAMES = {("parameters",), ("profiles",)}


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _dotted(key: Key) -> str:
    return ".".join(part if re.fullmatch(r"[A-Za-z0-9_-]+", part) else _quoted(part) for part in key)


class Translator:
    """Writes values as TOML, and collects the arrays and functions that the TOML then refers to."""

    def __init__(self, array_file: Path) -> None:
        self._array_file = array_file
        self._arrays: dict[str, Reals] = {}
        self.functions: list[Function] = []

    def run_file(self, run: Mapping[str, Any]) -> str:
        return "".join(line for name, value in run.items() for line in self._lines((str(name),), value))

    def override(self, key: str, value: Any) -> str:
        return f"{key}={self._value(tuple(key.split('.')), value)}"

    def save_arrays(self) -> None:
        if self._arrays:
            self._array_file.parent.mkdir(parents=True, exist_ok=True)
            self._array_file.unlink(missing_ok=True)  # a reader may still have it open
            with h5py.File(self._array_file, "w") as file:
                file.update(self._arrays)

    def _lines(self, key: Key, value: Any) -> Iterator[str]:
        if isinstance(value, Mapping) and value:
            for name, item in value.items():
                yield from self._lines((*key, str(name)), item)
        else:
            yield f"{_dotted(key)} = {self._value(key, value)}\n"

    def _value(self, key: Key, value: Any) -> str:
        if isinstance(value, str | os.PathLike):
            names_a_file = key[-1] in _PATH_KEYS and key[:-1] not in _TABLES_OF_USERS_NAMES
            return _quoted(os.path.abspath(value) if names_a_file else os.fspath(value))
        if isinstance(value, bool | np.bool_):
            return "true" if value else "false"
        if isinstance(value, numbers.Real):
            return str(int(value)) if isinstance(value, numbers.Integral) else repr(float(value))
        if isinstance(value, Mapping):
            pairs = (f"{_dotted((str(k),))} = {self._value((*key, str(k)), v)}" for k, v in value.items())
            return "{ " + ", ".join(pairs) + " }"
        if isinstance(value, list | tuple):
            between = ",\n" if value and isinstance(value[0], Mapping) else ", "
            return "[" + between.join(self._value((*key, str(n)), item) for n, item in enumerate(value)) + "]"
        if hasattr(value, "__array__") and not np.isscalar(value):
            return self._array(key, value)
        if callable(value):
            return self._function(key, value)
        raise BadInput(f"{_dotted(key)}: a run file cannot hold a {type(value).__name__}")

    def _array(self, key: Key, value: Any) -> str:
        array = np.asanyarray(value)
        if array.ndim <= 1:
            return self._value(key, array.tolist())
        if array.ndim == 4 and len(array) == 3:
            return self._value(key, list(array))
        if array.ndim != 3 or array.size == 0:
            raise BadInput(
                f"{_dotted(key)}: an array needs the three axes x, y, z, not the shape {array.shape}"
            )
        name = ".".join(key).replace("/", "_")
        self._arrays[name] = real_array(array, _dotted(key))
        return self._value(key, {"file": self._array_file, "dataset": name, "shape": array.shape})

    def _function(self, key: Key, function: Callable[..., Any]) -> str:
        self.functions.append(Function(_dotted(key), function))
        return f"{{ function = {len(self.functions) - 1} }}"
