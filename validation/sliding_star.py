"""Evolves examples/sliding_star.json, a star that crosses the grid, against its exact solution.

gain    its errors with the paper's scheme, fourth order and strong damping, over the example's
order   the orders at which the errors fall, from spacing 0.64 to 0.48
others  the gain for a faster star, a slower and denser one, and a star of SLy matter
budget  the errors after one change at a time
"""

import math
import sys
from collections.abc import Iterator
from pathlib import Path

from harness import Fault, Finding, Runner, Settings, main
from sliding_errors import Errors, errors_of

STRONG_DAMPING = {"plugin": "inverse_lapse", "kappa1": 0.125, "kappa2": -0.5}
PAPERS_SCHEME: Settings = {"hydro.scheme": "ppm", "formulation.order": 4, "damping": STRONG_DAMPING}
OTHER_STARS: dict[str, Settings] = {
    "fast": {"initial_data.sliding_speed": 0.3, "time.end": 36.864},
    "dense": {"initial_data.sliding_speed": 0.07, "initial_data.central_density": 2e-3},
    "sly": {
        "initial_data": {"plugin": "tov", "central_density": 1.42e-3, "sliding_speed": 0.15},
        "eos": {"plugin": "piecewise_polytrope", "preset": "SLy"},
    },
}
LEAST_GAINS = {
    "example": Errors(density=5, entropy=1e12, lapse=3, speed=15),
    "fast": Errors(density=3.5, entropy=5e3, lapse=4, speed=25),
    "dense": Errors(density=4, entropy=1e12, lapse=2.4, speed=15),
    "sly": Errors(density=1.5, entropy=200, lapse=2, speed=6),
}
CHANGES: dict[str, Settings] = {
    "ppm": {"hydro.scheme": "ppm"},
    "polytrope": {"eos": {"plugin": "polytrope", "K": 100, "gamma": 2}},
    "order_4": {"formulation.order": 4},
    "strong_damping": {"damping": STRONG_DAMPING},
    "weak_dissipation": {"formulation.dissipation": 0.05},
    "bssnok": {"formulation.plugin": "bssnok"},
    "wide_boxes": {"grid.refinement.0.radii": [96, 50, 26, [16, 10.2, 10.2]]},
}


def measure(runner: Runner, name: str, settings: Settings) -> Errors:
    errors = errors_of(runner.run("sliding_star", name, settings))
    print(f"{name}:", *(f"{kind} {size:.2e}" for kind, size in errors._asdict().items()))
    return errors


def gains(runner: Runner, name: str, settings: Settings, least: Errors) -> Iterator[Finding]:
    before = measure(runner, f"{name}_papers_scheme", {**settings, **PAPERS_SCHEME})
    now = measure(runner, name, settings)
    for kind, old, new, bound in zip(Errors._fields, before, now, least, strict=True):
        yield Finding(f"{name}: gain in {kind}", old / new, bound)


def gain(runner: Runner) -> Iterator[Finding]:
    yield from gains(runner, "example", {}, LEAST_GAINS["example"])


def order(runner: Runner) -> Iterator[Finding]:
    coarse, fine = measure(runner, "example", {}), measure(runner, "fine", {"grid.spacing": 7.68})
    yield Finding("entropy on the finer grid", fine.entropy, 0, 4e-15)
    for kind, least in (("density", 1.8), ("lapse", 3), ("speed", 3)):
        ratio = getattr(coarse, kind) / getattr(fine, kind)
        yield Finding(f"order of {kind}", math.log(ratio, 0.64 / 0.48), least)


def others(runner: Runner) -> Iterator[Finding]:
    for name, settings in OTHER_STARS.items():
        yield from gains(runner, name, settings, LEAST_GAINS[name])


def budget(runner: Runner) -> Iterator[Finding]:
    example = measure(runner, "example", {})
    for name, settings in CHANGES.items():
        ratio = measure(runner, name, settings).density / example.density
        # The density's error is the fluid scheme's alone.
        bounds = (4, math.inf) if name == "ppm" else (0.95, 1.05)
        yield Finding(f"{name}: density's error, over the example's", ratio, *bounds)


FAULTS = {
    "gain": Fault("example: gain in speed", {"damping": STRONG_DAMPING}),
    "order": Fault("entropy on the finer grid", {"hydro.scheme": "ppm"}),
    "others": Fault("fast: gain in density", {"hydro.scheme": "ppm"}),
    "budget": Fault("ppm: density's error, over the example's", {"hydro.scheme": "ppm"}),
}

if __name__ == "__main__":
    checks = {check.__name__: check for check in (gain, order, others, budget)}
    sys.exit(main(__doc__, checks, Path("runs/validation/sliding_star"), FAULTS))
