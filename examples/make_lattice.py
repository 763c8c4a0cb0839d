"""Write the arrays that lattice.toml reads, as a lattice code would: make_lattice.py FILE."""

import sys

import h5py
import numpy as np

SITES = 32


def write_lattice(path: str) -> None:
    angle = 2 * np.pi * np.arange(SITES) / SITES
    x, y, z = np.meshgrid(angle, angle, angle, indexing="ij")
    with h5py.File(path, "w") as file:
        file["phi"] = 1 + 0.05 * np.sin(x + y) + 0.03 * np.cos(2 * z)
        file["Pi"] = 0.02 * np.sin(x + y + 0.05) + 0.01 * np.sin(y - z)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    write_lattice(sys.argv[1])
