"""`folia eccentricity`: fits a binary's separation, and corrects its initial velocities."""

import copy
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from folia_tools.arrays import Array
from folia_tools.errors import FINISHED, BadInputError
from folia_tools.output.files import Json, replace_json
from folia_tools.output.run import Run, open_run

_LEAST_ORBITS, _LEAST_ROWS = 1.5, 20
_GREATEST_ECCENTRICITY = 0.2  # the corrections are linear in it


class Swing(NamedTuple):
    """At t = 0 the separation goes as radius (1 + cosine cos(rate t) + sine sin(rate t))."""

    radius: float
    rate: float
    cosine: float
    sine: float
    misfit: float  # the root mean square, over the radius

    @property
    def eccentricity(self) -> float:
        return float(np.hypot(self.cosine, self.sine))


def fit_swing(time: Array, separation: Array, Omega: float) -> Swing:
    """Fits a small swing about an inspiral by the quadrupole formula.

    There r^4 falls linearly in time, frequencies go as r^(-3/2) and the eccentricity as r^(19/12).
    """

    def linear_fit(unknowns: Array) -> tuple[Array, Array]:
        decay, rate = unknowns[0] / time[-1], unknowns[1] * Omega
        left = 1 - decay * time
        angle = -1.6 * rate / decay * np.expm1(0.625 * np.log1p(-decay * time))
        swing = left ** (19 / 48)
        shapes = left**0.25 * np.array([left**0, swing * np.cos(angle), swing * np.sin(angle)])
        factors = np.linalg.lstsq(shapes.T, separation, rcond=None)[0]
        return factors, (factors @ shapes - separation) / separation[0]

    # The periastron advances, so the swing is slower than the orbit.
    fits = (
        least_squares(lambda x: linear_fit(x)[1], [0.2, rate], bounds=([1e-9, 0.5], [0.99, 1.2]))
        for rate in (0.6, 0.8, 1.0)
    )
    best = min(fits, key=lambda fit: fit.cost).x
    (radius, cosine, sine), misfit = linear_fit(best)
    return Swing(radius, best[1] * Omega, cosine / radius, sine / radius, float(np.std(misfit)))


def _initial(run: Run, name: str) -> float:
    if (series := run.series.get(f"initial_data/{name}")) is None:
        raise BadInputError(f"{run.folder} has no series /initial_data/{name}")
    return float(series.values[0])


def _measure(run: Run, start: float | None, end: float | None) -> tuple[Swing, float]:
    """The swing, and the orbit's angular velocity at t = 0."""
    if not {"binary/separation", "binary/phase"} <= run.series.keys():
        raise BadInputError(f"{run.folder} has no orbit; add star_tracker or puncture_tracker")
    time, separation = run.series["binary/separation"]
    phase = np.interp(time, *run.series["binary/phase"])
    orbits = (phase - phase[0]) / (2 * np.pi)
    # The gauge settles in the first half orbit, and the plunge is no slow inspiral.
    inspiral = np.minimum.accumulate(separation) > 0.6 * separation[0]
    chosen = inspiral & (orbits >= 0.5 if start is None else time >= start)
    if chosen.any():
        chosen &= orbits <= orbits[chosen][0] + 3 if end is None else time <= end
    span = float(np.ptp(orbits[chosen])) if chosen.any() else 0.0
    if span < _LEAST_ORBITS or chosen.sum() < _LEAST_ROWS:
        raise BadInputError(
            f"the fit needs {_LEAST_ORBITS} orbits of inspiral and {_LEAST_ROWS} rows, but has "
            f"{span:.2f} and {chosen.sum()}; run for longer, or start the bodies farther apart"
        )
    time, separation = time[chosen], separation[chosen]
    mean_Omega = 2 * np.pi * span / float(np.ptp(time))
    Omega = mean_Omega * float(separation.mean() / run.setting("initial_data.separation")) ** 1.5
    return fit_swing(time, separation, Omega), Omega


def _corrected_options(run: Run, swing: Swing, Omega: float) -> dict[str, float]:
    """Takes the swing's radial velocity and acceleration from those at t = 0."""
    velocity = swing.radius * swing.rate * swing.sine
    faster = 1 + swing.cosine * (swing.rate / Omega) ** 2 / 2
    if run.setting("initial_data.plugin") == "neutron_star_binary":
        return {
            "angular_velocity": _initial(run, "angular_velocity") * faster,
            "radial_velocity": _initial(run, "radial_velocity") - velocity,
        }
    m1, m2 = (hole["mass"] for hole in run.setting("initial_data.holes"))
    # The inertia of radial motion, as for a test mass in isotropic coordinates.
    u = (m1 + m2) / (2 * swing.radius)
    inertia = m1 * m2 / (m1 + m2) * (1 + u) ** 6 / (1 - u)
    return {
        "tangential_momentum": _initial(run, "tangential_momentum") * faster,
        "radial_momentum": _initial(run, "radial_momentum") + inertia * velocity,
    }


def _next_description(run: Run, options: dict[str, float]) -> Json:
    """Under a new name, so that its run gets a folder of its own."""
    description = copy.deepcopy(run.description)
    description["initial_data"] |= options
    earlier = re.fullmatch(r"(.*)_round_(\d+)", run.name)
    stem, rounds = (earlier[1], int(earlier[2])) if earlier else (run.name, 0)
    description["name"] = f"{stem}_round_{rounds + 1}"
    return description


def eccentricity(folder: Path, start: float | None, end: float | None) -> int:
    run = open_run(folder)
    if run.setting("initial_data.plugin") not in ("neutron_star_binary", "black_hole_binary"):
        raise BadInputError(
            f"{folder} starts from neither neutron_star_binary nor black_hole_binary, "
            "so its orbit cannot be corrected"
        )
    swing, Omega = _measure(run, start, end)
    print(f"Eccentricity {swing.eccentricity:.3g}; the fit misses by {swing.misfit:.2g}")
    if swing.eccentricity > _GREATEST_ECCENTRICITY:
        raise BadInputError(f"an eccentricity above {_GREATEST_ECCENTRICITY} cannot be corrected")
    if swing.misfit > swing.eccentricity / 2:
        if run.setting("initial_data.zero_shift") is False:
            raise BadInputError(
                "the data's own shift makes the coordinates swing twice an orbit, which hides the "
                "eccentricity; run again with initial_data.zero_shift set to true"
            )
        print("The swing hardly stands out from the misfit, so another round may not help.")
    options = _corrected_options(run, swing, Omega)
    file = folder / "less_eccentric.json"
    replace_json(file, _next_description(run, options))
    print(f"Wrote {file}, with", " and ".join(f"{key} {x:.7g}" for key, x in options.items()))
    return FINISHED
