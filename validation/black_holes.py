"""Checks black holes against known answers. Each check can be run by itself.

kerr              area, mass and spin of Kerr holes, on axis and tilted off centre
head_on           examples/head_on.json: the common horizon and its ringdown
collapse_NAME     a collapse to t = 300 at the paper's settings, with ccz4, z4c or bssnok
matter_removal    collapse_ccz4 with and without removing matter inside the hole
hole_NAME         one hole for 800 M at the paper's settings, with ccz4 or bssnok
constant_damping  that hole with kappa3 = 1 and constant damping, which the paper finds unstable
best_hole         examples/black_hole.json as it stands: its mass for 800 M
best_collapse     the same for examples/collapse.json, with the paper's fluid scheme
"""

import json
import math
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from harness import COLLAPSING_MASS, Array, Check, Fault, Finding, Runner, main, near, read
from scipy.optimize import curve_fit
from study_summaries import COLLAPSE_SETTLES, mass_error

RINGDOWN_FREQUENCY, RINGDOWN_DECAY = 0.37367, 0.08896
# Bounds for the spins 0, 0.6 and 0.9.
KERR_ERRORS = {"upright": (1e-7, 4e-7, 5e-6), "tilted": (2e-8, 2e-6, 5e-6)}
# Bounds on the relative error of a hole's mass, by formulation.
COLLAPSE_ERRORS = {"ccz4": 7e-4, "z4c": 8e-4, "bssnok": 1.5e-4}
HOLE_ERRORS = {"ccz4": 1e-3, "bssnok": 2.5e-3}  # mass_table.py has Z4c


def series(folder: Path, name: str) -> Array:
    return read(folder / "series.h5", name)


def example(name: str) -> dict[str, Any]:
    return dict(json.loads((Path(__file__).parents[1] / f"examples/{name}.json").read_text()))


def end_time(folder: Path) -> float:
    return float(json.loads((folder / "run.json").read_text())["time"]["end"])


def kerr_error(folder: Path, spin: Array) -> float:
    """The largest error of the area (relative), the mass and the spin vector."""
    area, mass, *vector = (
        series(folder, f"/horizon_1/{name}")[1, -1]
        for name in ("area", "mass", "spin_x", "spin_y", "spin_z")
    )
    exact_area = 8 * math.pi * (1 + math.sqrt(1 - spin @ spin))
    return float(np.abs([area / exact_area - 1, mass - 1, np.linalg.norm(vector - spin)]).max())


def kerr(runner: Runner) -> Iterator[Finding]:
    placements = {"upright": ([0, 0, 7], [0, 0, 0]), "tilted": ([2, -3, 6], [0.05, -0.08, 0.03])}
    for label, (axis, position) in placements.items():
        for size, bound in zip((0, 0.6, 0.9), KERR_ERRORS[label], strict=True):
            spin, errors = size * np.array(axis) / 7, []
            for cells in (12, 24, 48):
                settings: dict[str, object] = {
                    "grid": {"extent": 0.75, "spacing": 1 / cells},
                    "initial_data": {"plugin": "kerr", "spin": list(spin), "position": position},
                }
                folder = runner.run("kerr", f"kerr_{label}_{size}_{cells}", settings)
                errors.append(kerr_error(folder, spin))
            yield Finding(f"{label}, spin {size}: error at spacing M/24", errors[1], 0, bound)
            # The error depends on where the surface cuts the cells, so one halving says little.
            yield Finding(f"{label}, spin {size}: order", math.log(errors[0] / errors[2], 4), 4)


def tracking(folder: Path) -> Iterator[Finding]:
    """The run got to its end, with a horizon at every search since the first."""
    searches, found = (
        series(folder, "/spacetime/lapse_min")[0],
        series(folder, "/horizon_1/area")[0],
    )
    yield Finding("time of the first horizon", found[0], 0, end_time(folder))
    yield Finding("time of the last horizon", found[-1], end_time(folder))
    yield Finding(
        "searches that failed in between", np.sum(searches > found[0]) - len(found) + 1, 0, 0
    )
    summary = json.loads((folder / "summary.json").read_text())
    share = summary["timers"]["observe_apparent_horizon"] / summary["evolve_seconds"]
    yield Finding("the finder's share of the time", share, 0, 0.05)


def ringdown(time: Array, psi4: Array, mass: float, radius: float) -> tuple[float, float]:
    """M omega and M / tau of one damped sinusoid, from 15 to 45 M after the peak."""

    def wave(t: Array, frequency: float, decay: float, *weights: float) -> Array:
        turning = weights[0] * np.cos(frequency * t) + weights[1] * np.sin(frequency * t)
        return np.asarray(np.exp(-decay * t) * turning + weights[2])

    peak = time[np.argmax(np.abs(psi4) * (time > radius))]
    age = (time - peak) / mass - 15
    if not age[-1] >= 30:
        return math.nan, math.nan
    ringing = (age >= 0) & (age <= 30)
    signal = psi4[ringing] / np.abs(psi4[ringing]).max()
    # The start is deliberately not the expected answer.
    fitted = curve_fit(wave, age[ringing], signal, p0=[0.3, 0.05, 0.5, 0.5, 0])[0]
    return abs(fitted[0]), fitted[1]


def head_on(runner: Runner) -> Iterator[Finding]:
    folder = runner.run("head_on", "head_on")
    yield from tracking(folder)
    mass = series(folder, "/horizon_1/mass")[1, -1]
    # The ADM mass is 1, and such a collision radiates less than a thousandth of it.
    yield Finding("final mass", mass, 0.999, 1)
    time, psi4 = read(folder / "mp_psi4.h5", "l2_m0_r30.00")[:2]
    frequency, decay = ringdown(time, psi4, mass, radius=30)
    yield near("M omega", frequency, RINGDOWN_FREQUENCY, 8e-4)
    yield near("M / tau", decay, RINGDOWN_DECAY, 0.04)


def formulation_settings(name: str) -> dict[str, object]:
    """Z4c takes the paper's damping, which BSSNOK ignores."""
    if name == "ccz4":
        return {}
    return {"formulation": {"plugin": name}, "damping": {"plugin": "constant", "kappa1": 0.02}}


def small_collapse(runner: Runner, name: str, settings: dict[str, object]) -> Path:
    """On the grid of the collapse study for two cores, by default with the paper's best CCZ4."""
    study = example("studies/two_cores/collapse")
    changes = {"time.end": 300, "damping": {"plugin": "inverse_lapse", "kappa1": 0.17}}
    return runner.run("collapse", f"collapse_{name}", study["set"] | changes | settings)


def collapse_with(name: str, runner: Runner) -> Iterator[Finding]:
    folder = small_collapse(runner, name, formulation_settings(name))
    yield from tracking(folder)
    mass = series(folder, "/horizon_1/mass")[1, -1]
    yield near("final mass", mass, COLLAPSING_MASS, COLLAPSE_ERRORS[name])


def matter_removal(runner: Runner) -> Iterator[Finding]:
    # The run to compare with keeps its matter, whatever the command line sets.
    keeper = Runner(runner.output, [pair for pair in runner.overrides if "removal_" not in pair])
    kept = small_collapse(keeper, "ccz4", {})
    # The paper's time. Its lapse of 0.007 is not reached at this example's spacing.
    settings: dict[str, object] = {"hydro.removal_lapse": 0.05, "hydro.removal_time": "0.025 ms"}
    removed = small_collapse(runner, "removal", settings)
    yield from tracking(removed)
    left = [series(folder, "/hydro/baryon_mass")[1] for folder in (removed, kept)]
    yield Finding("mean baryon mass, removed over kept", left[0].mean() / left[1].mean(), 0, 0.99)
    for name, bound in (("hamiltonian_l2", 2e-4), ("momentum_l2", 1e-3)):
        (time, one), (_, other) = (series(run, f"/constraints/{name}") for run in (kept, removed))
        outside = time >= series(kept, "/horizon_1/area")[0, 0]
        comparable = outside.any() and len(one) == len(other)
        change = np.abs(other / one - 1)[outside].max() if comparable else math.nan
        yield Finding(f"largest relative change of {name}", change, 0, bound)


def largest_error(folder: Path) -> float:
    return float(np.abs(series(folder, "/horizon_1/mass")[1] - 1).max())


def small_hole(runner: Runner, name: str, settings: dict[str, object]) -> Path:
    """On the grid of the black-hole study for two cores, by default with the paper's best CCZ4."""
    study = example("studies/two_cores/black_hole")
    damping = {"damping": {"plugin": "inverse_lapse", "kappa1": 0.1}}
    return runner.run("black_hole", f"hole_{name}", study["set"] | damping | settings)


def hole(name: str, runner: Runner) -> Iterator[Finding]:
    folder = small_hole(runner, name, formulation_settings(name))
    yield from tracking(folder)
    yield Finding("largest error of the mass", largest_error(folder), 0, HOLE_ERRORS[name])


def constant_damping(runner: Runner) -> Iterator[Finding]:
    folder = small_hole(runner, "constant", {"damping.plugin": "constant", "time.end": 200})
    time, mass = series(folder, "/horizon_1/mass")
    # The mode grows by e every 42 M. If it never reaches 1%, this is the end of the run.
    passed = time[np.abs(mass - 1) > 0.01].min(initial=time[-1])
    yield near("time at which the mass errs by 1%", passed, 154, 0.1)


def best_hole(runner: Runner) -> Iterator[Finding]:
    folder = runner.run("black_hole", "best_hole")
    yield from tracking(folder)
    yield Finding("largest error of the mass", largest_error(folder), 0, 1.5e-4)


def best_collapse(runner: Runner) -> Iterator[Finding]:
    folder = runner.run("collapse", "best_collapse", {"time.end": 1250, "hydro.scheme": "ppm"})
    yield from tracking(folder)
    error = mass_error(series(folder, "/horizon_1/mass"), COLLAPSING_MASS, COLLAPSE_SETTLES)
    yield Finding("largest error of the mass", math.nan if error is None else error, 0, 3e-4)


CHECKS: dict[str, Check] = {
    "kerr": kerr,
    "head_on": head_on,
    **{f"collapse_{name}": partial(collapse_with, name) for name in COLLAPSE_ERRORS},
    "matter_removal": matter_removal,
    **{f"hole_{name}": partial(hole, name) for name in HOLE_ERRORS},
    "constant_damping": constant_damping,
    "best_hole": best_hole,
    "best_collapse": best_collapse,
}

# A largest error only grows, so a broken run may end early.
UNDAMPED_HOLE = Fault("largest error of the mass", {"damping.kappa1": 0, "time.end": 100})
WRONG_STAR = Fault("final mass", {"initial_data.polytrope.K": 101, "time.end": 120})
FAULTS = {
    "kerr": Fault("upright, spin 0: error at spacing M/24", {"initial_data.mass": 1.0001}),
    "head_on": Fault("final mass", {"damping.kappa1": 0, "time.end": 30}),
    **{f"collapse_{name}": WRONG_STAR for name in COLLAPSE_ERRORS},
    # At this lapse, matter is removed before there is a horizon to hide that.
    "matter_removal": Fault(
        "largest relative change of hamiltonian_l2", {"hydro.removal_lapse": 0.2, "time.end": 64}
    ),
    "hole_ccz4": UNDAMPED_HOLE,
    "hole_bssnok": Fault(
        "largest error of the mass", {"formulation.shift": "frozen", "time.end": 32}
    ),
    "constant_damping": Fault("time at which the mass errs by 1%", {"formulation.kappa3": 0.5}),
    "best_hole": UNDAMPED_HOLE,
    "best_collapse": Fault("largest error of the mass", {"damping.kappa2": 0}),
}

if __name__ == "__main__":
    sys.exit(main(__doc__, CHECKS, Path("runs/validation/black_holes"), FAULTS))
