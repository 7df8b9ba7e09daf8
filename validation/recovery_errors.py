"""Recovers random states of a hot table from their conserved variables, and measures the errors."""

from pathlib import Path

import h5py
import numpy as np
from harness import Array

FIELDS = ["rho", "eps", "press", "Y_e", "temperature", "W_vel_x", "W_vel_y", "W_vel_z"]


def random_states(eos: object, side: int, seed: int = 0) -> dict[str, object]:
    """A run that only starts, with side^3 states. Every cell is lenient, so none stops it."""
    names = FIELDS + [f"true_{name}" for name in [*FIELDS, "cs2"]]
    return {
        "name": "random_states",
        "grid": {"extent": side / 2, "spacing": 1, "boundary": "periodic"},
        "time": {"end": 0},
        "initial_data": {"plugin": "toy_hot_states", "seed": seed},
        "formulation": {"plugin": "fixed"},
        "hydro": {
            "plugin": "valencia",
            "atmosphere_density": 1e-30,
            "lenient_lapse": 2,
            "lenient_lorentz_factor": 1e4,
        },
        "eos": eos,
        "output": {"fields": [{"names": names, "every": 1, "shape": "volume"}]},
        "checkpoint": {"enabled": False},
    }


def densities_of(folder: Path) -> tuple[Array, Array]:
    """Of each state, with whether sound in the interpolated table is faster than light there."""
    with h5py.File(min(folder.glob("fields/volume_*.h5"))) as file:
        box = file["level_0/box_0"]
        return box["true_rho"][:].ravel(), box["true_cs2"][:].ravel() > 1


def errors_of(folder: Path) -> dict[str, Array]:
    """For each state. Those of eps and the pressure are in units of the enthalpy."""
    with h5py.File(min(folder.glob("fields/volume_*.h5"))) as file:
        box = file["level_0/box_0"]
        true = {name: box[f"true_{name}"][:].ravel() for name in FIELDS}
        miss = {name: abs(box[name][:].ravel() - true[name]) for name in FIELDS}
    enthalpy = 1 + true["eps"] + true["press"] / true["rho"]
    speed = np.linalg.norm([true[f"W_vel_{axis}"] for axis in "xyz"], axis=0)
    return {
        "rho": miss["rho"] / true["rho"],
        "eps": miss["eps"] / enthalpy,
        "press": miss["press"] / (true["rho"] * enthalpy),
        "Y_e": miss["Y_e"],
        "W_vel": np.linalg.norm([miss[f"W_vel_{axis}"] for axis in "xyz"], axis=0) / speed,
        "temperature": miss["temperature"] / true["temperature"],
    }
