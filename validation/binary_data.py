"""Solves for binary neutron stars at the corners of their range, and checks known answers.

Nothing is evolved. `--set initial_data.resolution=1` makes the corners quick.
"""

import itertools
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
from harness import FOLIA, Fault, Finding, Runner, main, near, read

Options = Mapping[str, object]
GAMMA_2 = {"plugin": "polytrope", "K": 123.5331, "gamma": 2}
NAMES = ("adm_mass", "angular_momentum", "angular_velocity", "virial_error")
SPINS = {"none": [0, 0, 0], "up": [0, 0, 0.3], "down": [0, 0, -0.3], "tilted": [0.2, 0.1, 0.2]}
PAIRS = ((1.35, 1.35), (1.925, 1.1))


def solve(runner: Runner, eos: Options, data: Options) -> list[float]:
    """The values of NAMES, or NaN if the binary is refused."""
    description = {
        "grid": {"extent": 160, "spacing": 20},
        "time": {"end": 0},
        "initial_data": {"plugin": "neutron_star_binary", **data},
        "formulation": {"plugin": "fixed"},
        "eos": eos,
        "checkpoint": {"enabled": False},
    }
    with tempfile.TemporaryDirectory() as folder:
        file, output = Path(folder, "binary.json"), Path(folder, "run")
        file.write_text(json.dumps(description))
        command = [FOLIA, "run", str(file), "--output", str(output)]
        command += [f"--set={pair}" for pair in runner.overrides]
        result = subprocess.run(command, check=False, capture_output=True, text=True)
        if result.returncode != 0:
            print(result.stderr.splitlines()[-1])
            return [math.nan] * len(NAMES)
        return [read(output / "series.h5", f"initial_data/{name}")[1, 0] for name in NAMES]


def lorene(runner: Runner) -> Iterator[Finding]:
    data = {"separation": 30.475802, "stars": [{"baryon_mass": 1.779}] * 2, "radial_velocity": 0}
    mass, J, Omega, virial_error = solve(runner, GAMMA_2, data)
    yield near("ADM mass", mass, 3.251117, 3e-5)
    yield near("angular momentum", J, 10.12981, 3e-4)
    yield near("angular velocity", Omega, 0.009388, 7e-4)
    yield Finding("virial error", virial_error, -2e-7, 2e-7)


def post_newtonian(runner: Runner) -> Iterator[Finding]:
    """Against the third-order series in x = (M Omega)^(2/3), with the leading spin-orbit term.

    Conformal flatness is exact to first order, so the data differ from the series by about x^2.
    """
    eos = {"plugin": "piecewise_polytrope", "preset": "SLy"}
    for (m1, m2), (km, chi) in itertools.product(PAIRS, ((100, 0), (100, 0.1), (200, 0))):
        stars = [{"mass": mass, "spin": [0, 0, chi]} for mass in (m1, m2)]
        data = {"separation": f"{km} km", "stars": stars, "radial_velocity": 0}
        adm_mass, J, Omega, _ = solve(runner, eos, data)
        M = m1 + m2
        nu, x = m1 * m2 / M**2, (M * Omega) ** (2 / 3)
        energy = [1, -(9 + nu) / 12, -(81 - 57 * nu + nu**2) / 24]
        energy += [-675 / 64 + (34445 / 576 - 205 * np.pi**2 / 96) * nu - 155 * nu**2 / 96]
        terms = {n: term * x**n for n, term in enumerate(energy)} | {
            1.5: chi * (8 - 4 * nu) / 3 * x**1.5
        }
        # By the first law, dE = Omega dJ.
        orbital = M**2 * nu / x**0.5 * sum(t * (n + 1) / (1 - 2 * n) for n, t in terms.items())
        name = f"{m1} + {m2}, {km} km, spin {chi}"
        binding = M * nu * x / 2 * sum(terms.values())
        shares = {
            "binding energy": (M - adm_mass) / binding,
            "orbital J": (J - chi * (m1**2 + m2**2)) / orbital,
        }
        for quantity, share in shares.items():
            yield Finding(
                f"{name}: relative error of {quantity}", share - 1, -1.4 * x**2, 1.4 * x**2
            )


def write_table(file: Path) -> None:
    """Smooth matter in LORENE's format: a soft crust, and a core whose gamma tends to 3."""
    rho = np.geomspace(1e4, 4e15, 120)  # in g/cm^3, as are the pressures
    parts = [(2e11 * (rho / 1e14) ** 1.35, 1.35), (2.3e11 * (rho / 1e14) ** 3, 3)]
    press = sum(part for part, _ in parts) * 2.99792458e10**2
    energy = rho + sum(part / (gamma - 1) for part, gamma in parts)
    rows = np.transpose([np.arange(len(rho)), rho / 1.66e15, energy, press])
    header = "#\n" * 5 + f"{len(rho)}\n" + "#\n" * 2 + "#"
    np.savetxt(file, rows, fmt="%d %.12e %.12e %.12e", header=header, comments="")


def corners(runner: Runner) -> Iterator[Finding]:
    runner.output.mkdir(parents=True, exist_ok=True)
    table = runner.output.resolve() / "table.d"
    write_table(table)
    matters = {
        name: {"plugin": "piecewise_polytrope", "preset": name} for name in ("SLy", "APR4", "H4")
    } | {"table": {"plugin": "tabulated", "file": str(table)}}
    for matter, masses, km, spin in itertools.product(matters, PAIRS, (40, 100), SPINS):
        stars = [{"mass": mass, "spin": SPINS[spin]} for mass in masses]
        # The tide resonates with this lighter star, which overflows its Roche lobe nearer in.
        apart = max(km, 45) if (matter, masses, spin) == ("H4", PAIRS[1], "down") else km
        error = solve(runner, matters[matter], {"separation": f"{apart} km", "stars": stars})[3]
        name = f"{matter}, {masses[0]} + {masses[1]}, {apart} km, spin {spin}: virial error"
        yield Finding(name, error, -2.5e-4, 2.5e-4)


FAULTS = {
    "lorene": Fault("ADM mass", {"eos.K": 125}),
    "post_newtonian": Fault(
        "1.35 + 1.35, 100 km, spin 0: relative error of orbital J",
        {"initial_data.stars.0.spin": [0, 0, 0.05]},
    ),
    "corners": Fault(
        "SLy, 1.35 + 1.35, 40 km, spin none: virial error", {"initial_data.angular_velocity": 0.009}
    ),
}

if __name__ == "__main__":
    checks = {"lorene": lorene, "post_newtonian": post_newtonian, "corners": corners}
    sys.exit(main(__doc__, checks, Path("runs/validation/binary_data"), FAULTS))
