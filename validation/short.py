"""Short and coarse versions of the long checks, for CI. `make test-physics` runs them.

moving_star  the errors of a star that crosses the grid, and their orders
star_mode    a star's radial frequency and its baryon mass
hole         the drift of a black hole's mass, and its order
collapse     the mass of the hole that a star leaves
merger       the ringdown of two black holes, and the balance of energy
"""

import math
import sys
from collections.abc import Iterator
from pathlib import Path

import black_hole_binaries
import black_holes
import star
from harness import COLLAPSING_MASS, Fault, Finding, Runner, main, near, read
from ringdown import fitted_mode, kerr_mode
from sliding_errors import errors_of


def moving_star(runner: Runner) -> Iterator[Finding]:
    spacings = (15.36, 10.24)
    coarse, fine = (
        errors_of(
            runner.run(
                "sliding_star",
                f"moving_{h}",
                {"grid.spacing": h, "time.end": 24.576, "output.fields.0.every": 0.4 * h},
            )
        )
        for h in spacings
    )
    yield Finding("error of the entropy", fine.entropy, 0, 3e-15)
    for kind, largest, least_order in (
        ("density", 3e-3, 1.9),
        ("lapse", 3e-5, 2.5),
        ("speed", 1.2e-6, 3.7),
    ):
        yield Finding(f"error of the {kind}", getattr(fine, kind), 0, largest)
        order = math.log(getattr(coarse, kind) / getattr(fine, kind), spacings[0] / spacings[1])
        yield Finding(f"order of the {kind}", order, least_order)


def star_mode(runner: Runner) -> Iterator[Finding]:
    folder = star.evolve(runner, "mode", star.RADIAL_KICK | {"grid.spacing": 3.2})
    frequency = star.strongest_frequency(*star.series(folder, "/hydro/rho_max"))
    yield near("frequency in kHz", frequency, star.RADIAL_FREQUENCY, 0.003)
    yield Finding("change of baryon mass per ms", star.mass_change(folder), 0, 5e-11)


def hole(runner: Runner) -> Iterator[Finding]:
    spacings, errors = (8, 16 / 3), []
    for h in spacings:
        refinement = [{"radii": [32, 16, 8, 4, 2.5, 1.5]}]
        settings = {
            "grid": {"extent": 80, "spacing": h, "symmetry": "octant", "refinement": refinement},
            "time": {"end": 48, "courant": 0.6},
            "formulation.eta_radius": 12,
        }
        errors.append(
            black_holes.largest_error(runner.run("black_hole", f"hole_{h:.2f}", settings))
        )
    yield Finding("largest error of the mass", errors[1], 0, 4e-5)
    yield Finding("its order", math.log(errors[0] / errors[1], spacings[0] / spacings[1]), 4.8)


def collapse(runner: Runner) -> Iterator[Finding]:
    refinement = [{"radii": [40, 20, 10, 6, 3]}]
    settings = {
        "grid": {"extent": 80, "spacing": 8, "symmetry": "octant", "refinement": refinement},
        "time": {"end": 120, "courant": 0.6},
        "formulation.eta_radius": 16,
    }
    mass = black_holes.series(runner.run("collapse", "collapse", settings), "/horizon_1/mass")[1]
    yield near("final mass", mass[-1], COLLAPSING_MASS, 7e-4)


def merger(runner: Runner) -> Iterator[Finding]:
    settings = {
        "grid.spacing": 8,
        "time.end": 86,
        "output.series_every": 1.2,
        "formulation.eta_radius": 14,
    }
    folder = runner.run("bbh_qc0", "merger", settings)
    mass, spin = black_hole_binaries.remnant(folder)
    time, real, imaginary = read(folder / "mp_psi4.h5", "l2_m2_r15.00")
    found, exact = fitted_mode(time, real + 1j * imaginary, mass), kerr_mode(mass, spin)
    yield near("ringdown frequency", found[0], exact[0], 0.025)
    yield near("ringdown decay rate", found[1], exact[1], 0.12)
    excess = black_hole_binaries.energy_balance(folder, black_hole_binaries.waveform(folder))
    yield Finding("balance of energy", excess, -0.003, 0.003)


FAULTS = {
    "moving_star": Fault("error of the speed", {"formulation.order": 4}),
    "star_mode": Fault("frequency in kHz", {"formulation": {"plugin": "fixed"}}),
    "hole": Fault("largest error of the mass", {"damping.kappa1": 0.05}),
    "collapse": Fault("final mass", {"damping.kappa2": 0}),
    "merger": Fault("balance of energy", {"damping.kappa1": 0.1}),
}

if __name__ == "__main__":
    checks = {check.__name__: check for check in (moving_star, star_mode, hole, collapse, merger)}
    sys.exit(main(__doc__, checks, Path("runs/validation/short"), FAULTS))
