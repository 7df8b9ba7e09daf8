"""Small runs in which a fluid carries something across levels, and what their snapshots hold."""

import h5py
import numpy as np
from driver import example

SCHEMES = ["high_order", "ppm"]


def sliding_star(names, **sections):
    """A star on a fixed spacetime, whose surface lies across the edge of the finer level."""
    description = example("sliding_star") | sections
    description["grid"] = {
        "extent": [16, 12.8, 12.8],
        "spacing": 1.6,
        "symmetry": "bitant",
        "refinement": [{"radii": [[4.8, 4.8, 4.8]], "centre": [1.6, 0, 0]}],
    }
    description["time"] = {"end": 3.84, "courant": 0.4}
    description["formulation"] = {"plugin": "fixed"}
    description["initial_data"]["sliding_speed"] = 0.3
    del description["damping"]
    description["output"] = {"fields": [{"names": names, "every": 0, "shape": "volume"}]}
    return description


def refined_tube(names, **sections):
    """Its shock and its contact cross a finer level, and no cell is emptied."""
    left, right = {"density": 1e-3, "pressure": 2e-4}, {"density": 2e-4, "pressure": 1e-5}
    return {
        "name": "tube",
        "grid": {
            "extent": [0.4, 0.02, 0.02],
            "spacing": 0.02,
            "boundary": "periodic",
            "refinement": [{"radii": [[0.04, 0.02, 0.02]], "centre": [0.04, 0, 0]}],
        },
        "time": {"end": 0.32, "courant": 0.4},
        "initial_data": {"plugin": "shock_tube", "left": left, "right": right},
        "formulation": {"plugin": "fixed"},
        "hydro": {"plugin": "valencia"},
        "eos": {"plugin": "ideal_gas", "gamma": 2},
        "output": {"fields": [{"names": names, "every": 0.08, "shape": "volume"}]},
    } | sections


def snapshots(output, name, where="D"):
    """For each time, a field in the cells of all levels in which `where` is positive."""
    found = []
    for path in sorted(output.folder.glob("fields/volume_*.h5")):
        with h5py.File(path) as file:
            boxes = [box for level in file.values() for box in level.values()]
            found.append(np.concatenate([box[name][:][box[where][:] > 0] for box in boxes]))
    return found


def integral(file, name):
    """Over two levels of one box each, in volumes of a coarse cell."""
    coarse, fine = file["level_0/box_0"], file["level_1/box_0"]
    first = np.floor(
        (fine.attrs["origin"] - coarse.attrs["origin"]) / coarse.attrs["spacing"] + 0.5
    )
    values = coarse[name][:]
    sides = zip(first[::-1].astype(int), fine[name].shape, strict=True)
    values[tuple(slice(start, start + cells // 2) for start, cells in sides)] = 0
    return values.sum() + fine[name][:].sum() / 8


def drift(output, name):
    """The largest relative change of a field's integral."""
    found = []
    for path in sorted(output.folder.glob("fields/volume_*.h5")):
        with h5py.File(path) as file:
            found.append(integral(file, name))
    return abs(np.array(found) / found[0] - 1).max()


def overshoot(values):
    """How far any snapshot leaves the range of the first."""
    every = np.concatenate(values)
    return max(values[0].min() - every.min(), every.max() - values[0].max())
