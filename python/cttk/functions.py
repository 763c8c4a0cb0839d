"""Evaluates Python's functions for the program, at whichever points it asks for.

Each rank connects to a socket in a private folder. A request is four 64-bit integers, the function's number
and the points along x, y and z, and then those coordinates as doubles. The answer is a double for each point
of that grid, x running fastest.
"""

import contextlib
import os
import selectors
import socket
import struct
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .errors import BadInput
from .library import Reals

_HEADER = struct.Struct("=4q")


def real_array(values: Any, name: str) -> Reals:
    array = np.asanyarray(values)
    if array.dtype.kind not in "biuf":
        raise BadInput(f"{name}: the values must be real numbers, not of the type {array.dtype}")
    if np.ma.is_masked(array):  # type: ignore[no-untyped-call]
        raise BadInput(f"{name}: some values are masked")
    return np.asarray(array, dtype=np.float64)


@dataclass(frozen=True)
class Function:
    key: str
    of_xyz: Callable[..., Any]

    def on_grid(self, axes: Sequence[Reals]) -> Reals:
        x, y, z = np.meshgrid(*axes, indexing="ij")
        with np.errstate(all="ignore"):  # the program names the place of any value that matters
            values = real_array(self.of_xyz(x, y, z), self.key)
        if values.shape not in ((), x.shape):
            raise BadInput(f"{self.key}: the function gave the shape {values.shape} for points of {x.shape}")
        return np.broadcast_to(values, x.shape)


def _receive(connection: socket.socket, size: int) -> bytes:
    data = b""
    while len(data) < size:
        if not (part := connection.recv(size - len(data))):
            raise EOFError
        data += part
    return data


def _answer(connection: socket.socket, functions: Sequence[Function]) -> bool:
    """Whether the rank is still there. If it has failed, its exit status will say so."""
    try:
        number, *counts = _HEADER.unpack(_receive(connection, _HEADER.size))
        axes = [np.frombuffer(_receive(connection, 8 * count), dtype=np.float64) for count in counts]
    except (EOFError, ConnectionError):
        return False
    if number >= len(functions):
        raise BadInput(f"the run file asks for function {number}, which this call was not given")
    values = functions[number].on_grid(axes)
    with contextlib.suppress(ConnectionError):
        connection.sendall(values.tobytes(order="F"))
    return True


@contextlib.contextmanager
def serving(functions: Sequence[Function], selector: selectors.BaseSelector) -> Iterator[dict[str, str]]:
    """Yields the program's variables. The data of each key in `selector` is to be called when it is ready."""
    if not functions:
        yield {}
        return
    with contextlib.ExitStack() as stack:
        short_path = "/tmp" if len(tempfile.gettempdir()) > 60 else None  # a socket's is limited to 103 bytes
        path = os.path.join(
            stack.enter_context(tempfile.TemporaryDirectory("", "cttk-", short_path)), "socket"
        )
        listener = stack.enter_context(socket.socket(socket.AF_UNIX))
        listener.bind(path)
        listener.listen(socket.SOMAXCONN)

        def accept() -> None:
            connection = stack.enter_context(listener.accept()[0])
            connection.setblocking(True)

            def answer() -> None:
                if not _answer(connection, functions):
                    selector.unregister(connection)

            selector.register(connection, selectors.EVENT_READ, answer)

        selector.register(listener, selectors.EVENT_READ, accept)
        yield {"CTTK_FUNCTION_SOCKET": path}
