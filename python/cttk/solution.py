"""A solution file: its mesh, its stored fields, and samples at any points."""

import json
import os
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import numpy.typing as npt

from .errors import BadInput
from .library import Reals, Sampler

Integers = npt.NDArray[np.int64]

FORMAT_VERSION = 3

_FOR_VIEWERS = ["psi", "hamiltonian", "momentum"]
_SAMPLED = ["psi", "rho", "Sx", "Sy", "Sz"]


@dataclass(frozen=True)
class Level:
    """Equal blocks at one resolution. Triples run x, y, z."""

    spacing: Reals
    block_size: Integers
    first_cells: Integers  # [block, axis]
    corners: Reals  # [block, axis]: each block's lower corner

    @property
    def block_extent(self) -> Reals:
        return np.asarray(self.block_size * self.spacing, dtype=np.float64)


def _open_checked(path: Path) -> h5py.File:
    if not path.is_file():
        raise BadInput(f"{path}: there is no such file")
    try:
        # Many network file systems have no locks; h5py can do without them from version 3.5.
        file = h5py.File(path, "r", **({"locking": False} if h5py.version.version_tuple >= (3, 5) else {}))
    except OSError as error:
        raise BadInput(f"{path}: is not an HDF5 file, or is truncated ({error})") from None
    if file.attrs.get("format") != "cttk solution":
        raise BadInput(f"{path}: is an HDF5 file, but not a cttk solution")
    if (version := file.attrs.get("format_version", FORMAT_VERSION)) > FORMAT_VERSION:
        raise BadInput(f"{path}: has format version {version}, which is newer than this cttk reads")
    return file


def _omitted_fields(attributes: h5py.AttributeManager) -> list[str]:
    """What a minimal file leaves out, though it is not zero."""
    if attributes["format_version"] < 3:
        return []
    fields = list(attributes["fields"])
    repeats = "rho" in fields and "rho_rest" not in fields
    rest = [f"{name}_rest" for name in _SAMPLED[1:]] if repeats else []
    return [*attributes["derived"], *rest, *_FOR_VIEWERS]


class Solution:
    """Arrays of cells are indexed [z, y, x], as in the file; points and other triples run x, y, z."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path) / "solution.h5" if Path(path).is_dir() else Path(path)
        self._file = _open_checked(self.path)
        self._sampler: Sampler | None = None
        self._absolute_path = self.path.resolve()
        self._identity = self.path.stat()
        summary = self.path.with_name("summary.json")
        self._summary = (
            summary.read_bytes() if self.path.name == "solution.h5" and summary.is_file() else None
        )
        attributes = self._file.attrs
        try:
            self.converged = bool(attributes["converged"])
            self.run_file = str(attributes["run_file"])
            self.order = int(attributes["order"])
            self.lower: Reals = attributes["lower"]
            self.upper: Reals = attributes["upper"]
            self.boundary: list[str] = list(attributes["boundary"])  # x lower, x upper, y lower, ...
            self.fields: list[str] = list(attributes["fields"])
            self.omitted = _omitted_fields(attributes)
            self.scalars: list[str] = list(attributes["scalars"])
            self.punctures: Reals = self._file["punctures"][()]  # position, bare mass, momentum, spin
            self.levels = [self._read_level(level) for level in range(attributes["num_levels"])]
            self._ghosts = int(attributes["ghosts"])
        except (KeyError, OSError) as error:
            raise BadInput(f"{self.path}: the solution file is damaged: {error}") from None

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The summary.json that lay beside the solution when it was opened."""
        if self._summary is None:
            raise BadInput(f"{self.path}: a summary belongs only to the solution.h5 beside a summary.json")
        return dict(json.loads(self._summary))

    def _unreplaced_path(self) -> Path:
        """For whatever opens the file anew."""
        if not self._absolute_path.exists() or not os.path.samestat(
            self._absolute_path.stat(), self._identity
        ):
            raise BadInput(
                f"{self.path}: was replaced or removed after it was opened; give each solve a folder"
            )
        return self._absolute_path

    def _opened_sampler(self) -> Sampler:
        if not self._file:
            raise ValueError("the solution is closed")
        if self._sampler is None:
            self._sampler = Sampler(self._unreplaced_path())
        return self._sampler

    def _read_level(self, level: int) -> Level:
        group = self._file[f"level_{level}"]
        spacing, size = group.attrs["spacing"], group.attrs["block_size"].astype(np.int64)
        first_cells = group["blocks"][()] * size
        return Level(spacing, size, first_cells, self.lower + first_cells * spacing)

    def _level(self, level: int) -> Level:
        if not 0 <= level < len(self.levels):
            raise BadInput(f"{self.path}: has the levels 0 to {len(self.levels) - 1}, not {level}")
        return self.levels[level]

    def _dataset(self, name: str, level: int) -> h5py.Dataset:
        if name in self.omitted:
            raise KeyError(f'{self.path} is minimal and leaves out {name}; solve with output.fields = "all"')
        if name not in self.fields and name in self.scalars:
            name = f"field_{name}"
        if name not in self.fields:
            raise KeyError(f"{self.path} stores {', '.join(self.fields)}, but not {name}")
        encoded = re.sub(r"[^\w\x80-\U0010ffff]", lambda match: f"%{ord(match[0]):02X}", name)
        return self._file[f"level_{level}/{encoded}"]

    def block(
        self,
        name: str,
        level: int,
        block: int,
        first: npt.ArrayLike = (0, 0, 0),
        count: npt.ArrayLike | None = None,
    ) -> Reals:
        """One block without its ghosts, or only `count` cells of it from `first` on."""
        mesh = self._level(level)
        cells = mesh.block_size if count is None else np.asarray(count)
        if name in self.omitted and name in _SAMPLED:
            indices = (
                np.moveaxis(np.indices(tuple(cells[::-1]))[::-1], 0, -1) + mesh.first_cells[block] + first
            )
            return np.array(self.sample(self.lower + (indices + 0.5) * mesh.spacing)[name])
        start = np.asarray(first) + self._ghosts
        stop = start + cells
        x, y, z = (slice(a, b) for a, b in zip(start, stop, strict=True))
        return np.asarray(self._dataset(name, level)[block, z, y, x], dtype=np.float64)

    def lacks(self, name: str) -> bool:
        """Whether a minimal file leaves the field out, and sampling cannot stand in for it."""
        return name in self.omitted and name not in _SAMPLED

    def _bounds(self, level: int) -> tuple[Integers, Integers]:
        mesh = self._level(level)
        return mesh.first_cells.min(axis=0), mesh.first_cells.max(axis=0) + mesh.block_size

    def field(self, name: str, level: int = 0) -> Reals:
        """A stored field on the smallest box around a level, with NaN where the level has no block."""
        start, stop = self._bounds(level)
        values = np.full((stop - start)[::-1], np.nan)
        nx, ny, nz = self.levels[level].block_size
        for number, (i, j, k) in enumerate(self.levels[level].first_cells - start):
            values[k : k + nz, j : j + ny, i : i + nx] = self.block(name, level, number)
        return values

    def coordinates(self, level: int = 0) -> list[Reals]:
        """The x, y and z of the cell centres that go with field()."""
        start, stop = self._bounds(level)
        spacing = self.levels[level].spacing
        return [self.lower[a] + (np.arange(start[a], stop[a]) + 0.5) * spacing[a] for a in range(3)]

    def sample(self, points: npt.ArrayLike) -> dict[str, Reals]:
        """The columns of `cttk sample` at points [..., 3], each with the shape [...]."""
        return self._opened_sampler().evaluate(points)

    def horizons(self, surfaces: bool = False) -> list[dict[str, Any]]:
        """The list of `cttk horizons`. Where one may be missing, there is a RuntimeWarning."""
        return self._opened_sampler().horizons(surfaces)

    def close(self) -> None:
        self._sampler = None
        self._file.close()

    def __getitem__(self, name: str) -> Reals:
        return self.field(name)

    def __enter__(self) -> "Solution":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
