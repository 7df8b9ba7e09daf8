"""The errors of a star in sliding coordinates, whose exact solution is its first state, moved."""

import json
from pathlib import Path
from typing import NamedTuple

import h5py
import numpy as np
from harness import Array
from scipy.interpolate import CubicSpline


class Errors(NamedTuple):
    density: float  # the integral of |rho - exact|, over that of rho
    entropy: float  # the mean over mass of |ln(p / p on the star's isentrope)|
    lapse: float  # the mean of alpha - exact, within a quarter of the star's radius
    speed: float  # the integral of S_x, over that of D


def finest_level(path: Path) -> tuple[float, list[Array], dict[str, Array]]:
    """The time, the cells' z, y and x, and the fields."""
    with h5py.File(path) as file:
        box = file[max(file, key=lambda name: int(name.split("_")[1]))]["box_0"]
        fields = {name: box[name][:] for name in box}
        indices = np.indices(fields["rho"].shape)
        position = [
            origin + box.attrs["spacing"] * index
            for origin, index in zip(box.attrs["origin"][::-1], indices, strict=True)
        ]
        return float(file.attrs["time"]), position, fields


def curve_through(x: Array, y: Array) -> CubicSpline:
    """Of cells that share their x, such as mirror images, one is enough."""
    _, distinct = np.unique(x.round(9), return_index=True)
    return CubicSpline(x[distinct], y[distinct])


class ExactStar:
    """The cells of the first state lie at so many radii that splines through them are exact."""

    def __init__(self, path: Path) -> None:
        _, position, fields = finest_level(path)
        radius, inside = np.linalg.norm(position, axis=0), fields["rho"] > 0
        self.alpha = curve_through(radius.ravel(), fields["alpha"].ravel())
        rho, press = fields["rho"][inside], fields["press"][inside]
        # p / rho falls smoothly through zero at the surface, where rho has a kink.
        self.press_per_rho = curve_through(radius[inside], press / rho)
        roots = self.press_per_rho.roots()
        self.radius = min(roots[roots > radius[inside].max()], default=radius[inside].max())
        _, order = np.unique(np.log(rho).round(9), return_index=True)
        self.log_rho, self.log_press = np.log(rho[order]), np.log(press[order])

    def rho(self, radius: Array) -> Array:
        ratio = np.log(self.press_per_rho(radius.clip(max=self.radius)).clip(1e-300))
        found = np.exp(extended(ratio, self.log_press - self.log_rho, self.log_rho))
        return np.where(radius < self.radius, found, 0)

    def press(self, rho: Array) -> Array:
        return np.exp(extended(np.log(rho), self.log_rho, self.log_press))


def extended(x: Array, xs: Array, ys: Array) -> Array:
    """Linear interpolation, which goes on in a straight line beyond both ends."""
    lower = np.searchsorted(xs, x).clip(1, len(xs) - 1) - 1
    return np.array(ys[lower] + (x - xs[lower]) * np.diff(ys)[lower] / np.diff(xs)[lower])


def errors_at(path: Path, star: ExactStar, speed: float) -> Errors:
    time, (z, y, x), fields = finest_level(path)
    radius = np.linalg.norm([x - speed * time, y, z], axis=0)
    rho, exact, filled = fields["rho"], star.rho(radius), fields["press"] > 0
    entropy = np.log(fields["press"][filled] / star.press(rho[filled]))
    return Errors(
        density=np.abs(rho - exact).sum() / exact.sum(),
        entropy=np.average(np.abs(entropy), weights=fields["D"][filled]),
        lapse=np.mean((fields["alpha"] - star.alpha(radius))[radius < star.radius / 4]),
        speed=fields["S_x"].sum() / fields["D"].sum(),
    )


def errors_of(folder: Path) -> Errors:
    """Root mean squares over the second half of the run, since each error oscillates."""
    speed = json.loads((folder / "run.json").read_text())["initial_data"]["sliding_speed"]
    files = sorted(folder.glob("fields/volume_*.h5"))
    star = ExactStar(files[0])
    rows = [errors_at(path, star, speed) for path in files[len(files) // 2 :]]
    return Errors(*np.sqrt(np.mean(np.square(rows), axis=0)))
