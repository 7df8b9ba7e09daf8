"""Repeats seven rows of the paper's table of black-hole masses, with Folia's own methods.

With the paper's methods, the studies for two cores have larger errors than the paper in these rows.
Each check takes the study's run, and gives it sixth order and the constraint-preserving boundary.
CCZ4's collapses with constant damping also take the example's far boundary and fluid scheme.
A check's name is that of the study, followed by that of the run.
"""

import math
import sys
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from black_holes import example, series, tracking
from harness import COLLAPSING_MASS, Check, Fault, Finding, Runner, main
from study_summaries import COLLAPSE_SETTLES, mass_error

OWN_METHODS: dict[str, object] = {
    "formulation.order": 6,
    "boundary": {"plugin": "constraint_preserving"},
    "time.courant": 0.6,
    "formulation.eta_radius": 22,  # so that these longer steps put no cap on eta
    "output.series_every": 2.4,
}
PAPERS_METHODS: dict[str, object] = {
    "formulation.order": 4,
    "boundary": {"plugin": "radiative"},
    "time.courant": 0.4,
    "formulation.eta_radius": 50,
}
FAR_BOUNDARY: dict[str, object] = {
    "grid": example("collapse")["grid"],
    "hydro.scheme": "high_order",
}
# The weakest damping loses mass as the hole forms, and the more so the smaller the boxes are.
WIDER_BOXES = FAR_BOUNDARY | {"grid.refinement.0.radii": [256, 128, 64, 32, 16, 12, 8, 4.5]}
MASS_ERROR = "largest error of the mass"


class Row(NamedTuple):
    study: str
    case: str
    exact_mass: float
    largest_error: float  # never above the paper's
    further: Mapping[str, object] = {}


ROWS = (
    Row("black_hole", "ccz4_constant_0.02_kappa3_0.5", 1, 0.001),
    Row("black_hole", "heavier_ccz4_constant_0.065_kappa3_0.5", COLLAPSING_MASS, 0.0045),
    Row("black_hole", "z4c", 1, 1.5e-4),
    Row("collapse", "ccz4_inverse_lapse_0.17_kappa3_1", COLLAPSING_MASS, 5e-4),
    Row("collapse", "ccz4_constant_0.02_kappa3_0.5", COLLAPSING_MASS, 0.0209, WIDER_BOXES),
    Row("collapse", "ccz4_constant_0.065_kappa3_0.5", COLLAPSING_MASS, 0.0064, FAR_BOUNDARY),
    Row("collapse", "z4c", COLLAPSING_MASS, 4.5e-4),
)


def name_of(row: Row) -> str:
    return f"{row.study}_{row.case}"


def study_settings(row: Row) -> dict[str, object]:
    study = example(f"studies/two_cores/{row.study}")
    case = next(each for each in study["cases"] if each["name"] == row.case)
    return {**study["set"], **case["set"]}


def repeat(row: Row, runner: Runner) -> Iterator[Finding]:
    settings = {**study_settings(row), **OWN_METHODS, **row.further}
    folder = runner.run(row.study, name_of(row), settings)
    yield from tracking(folder)
    ignored = COLLAPSE_SETTLES if row.study == "collapse" else 0
    error = mass_error(series(folder, "/horizon_1/mass"), row.exact_mass, ignored)
    yield Finding(MASS_ERROR, math.nan if error is None else error, 0, row.largest_error)


CHECKS: dict[str, Check] = {name_of(row): partial(repeat, row) for row in ROWS}
# A broken run is the study's own, on the study's grid.
FAULTS = {name_of(row): Fault(MASS_ERROR, study_settings(row) | PAPERS_METHODS) for row in ROWS}

if __name__ == "__main__":
    sys.exit(main(__doc__, CHECKS, Path("runs/validation/mass_table"), FAULTS))
