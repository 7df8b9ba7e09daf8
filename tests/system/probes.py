"""Runs in frozen flat space, and what toy_probe finds in them."""

import h5py
import numpy as np

SYMMETRIES = ["octant", "bitant_pi", "none"]
DIPOLE = {"plugin": "magnetic_dipole", "field": [0, 0, 1], "radius": 2}
FLAT = {
    "grid": {"extent": 8, "spacing": 1, "symmetry": "octant", "refinement": [{"radii": [2]}]},
    "time": {"end": 0},
    "initial_data": {"plugin": "blank"},
    "formulation": {"plugin": "fixed"},
    "checkpoint": {"enabled": False},
}
# A mirror that holds a dipole's axis reverses it, so one dipole lacks the octant's symmetry.
MAGNETISED = FLAT | {
    "grid": FLAT["grid"] | {"symmetry": "bitant_pi"},
    "perturbation": [DIPOLE],
    "matter": [{"plugin": "maxwell"}],
}


def probe(points=(), **options):
    return {"plugin": "toy_probe", "points": np.ravel(points).tolist(), **options}


def probed(output, dataset):
    """The last row."""
    with h5py.File(output.folder / "probe.h5") as file:
        return file[dataset][-1]


def dipole(points, field=(0, 0, 1), radius=2, centre=(0, 0, 0)):
    """The curl of (1 + r^2 / R^2)^(-3/2) b x r / 2, by complex steps."""

    def potential(x):
        return np.cross(field, x) / 2 * (1 + (x * x).sum(-1, keepdims=True) / radius**2) ** -1.5

    d = [potential(np.subtract(points, centre) + 1e-20j * step).imag / 1e-20 for step in np.eye(3)]
    return np.stack([d[j][..., k] - d[k][..., j] for j, k in ((1, 2), (2, 0), (0, 1))], -1)


def volume(run, name, level=0):
    """The cells' centres and last values, with their mirror images."""
    block = run.fields["volume", name][-1].levels()[level]
    return np.stack(np.meshgrid(*block.centres, indexing="ij"), -1), block.values


def vector(run, name, level=0):
    return np.stack([volume(run, f"{name}_{axis}", level)[1] for axis in "xyz"], -1)


def volumes(*names):
    return {"output.fields": [{"names": names, "every": 100, "shape": "volume"}]}
