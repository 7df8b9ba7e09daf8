"""Checks the fluid with a hot table. Without --table, it writes one from an analytic EOS.

recovery  a million random states from all of the table, from conserved variables to primitives
star      a cold star for 2 ms on a coarse octant grid, and its cost beside that with ideal_gas
"""

import argparse
import resource
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests" / "system"))

import numpy as np
from driver import Folia, example  # type: ignore[import-not-found]
from harness import Fault, Finding, Settings, judge, judge_fault
from hot_tables import Matter, write_stellar_collapse  # type: ignore[import-not-found]
from recovery_errors import densities_of, errors_of, random_states

FAILURE = 1e-9  # an error in any variable but the temperature


def recovery(folia: Folia, eos: object, settings: Settings) -> Iterator[Finding]:
    folders = [folia.run(random_states(eos, 50, seed), settings).folder for seed in range(8)]
    parts = [errors_of(folder) for folder in folders]
    errors = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    rho, acausal = np.hstack([densities_of(folder) for folder in folders])
    # Where sound is faster than light, several states have the same conserved variables.
    causal = rho < rho[acausal > 0].min(initial=np.inf)
    print(f"{causal.sum()} of {len(rho)} states are thinner than any acausal one")
    if not causal.any():
        raise SystemExit("the table is acausal at all densities")
    for name, every in errors.items():
        values = every[causal]
        print(f"error of {name}: median {np.median(values):.1e}, largest {values.max():.1e}")
    # In degenerate matter the energy hardly depends on the temperature.
    del errors["temperature"]
    failed = ~(np.max(list(errors.values()), axis=0) < FAILURE)
    print(f"{failed[~causal].sum()} failures among the denser states")
    yield Finding("failures", float(failed[causal].sum()), 0, 0)


def star(folia: Folia, eos: object, settings: Settings) -> Iterator[Finding]:
    description = example("tov") | {"analysis": [], "time": {"end": "2 ms", "courant": 0.4}}
    description["grid"] |= {"extent": 38.4, "spacing": 3.2, "refinement": [{"radii": [22.4, 11.2]}]}
    del description["initial_data"]["perturbation"]
    hot = description | {"eos": eos}
    hot["initial_data"] = {"plugin": "tov", "central_density": 1.28e-3}

    seconds = []
    for each in (description, hot):
        start = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        series = {name: rows[:, 1] for name, rows in folia.run(each, settings).series().items()}
        seconds.append(resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - start)
        change = {name: abs(v / v[0] - 1).max() for name, v in series.items() if v[0] != 0}
        print(f"{seconds[-1]:.1f} CPU-seconds; rho_max changes by {change['/hydro/rho_max']:.2e}")
    swing, loss = (0.03, 1e-6) if settings["hydro.scheme"] == "ppm" else (3e-3, 5e-11)
    yield Finding("change of the largest density", change["/hydro/rho_max"], 0, swing)
    yield Finding("change of the baryon mass", change["/hydro/baryon_mass"], 0, loss)
    yield Finding("change of the integral of D Y_e", change["/hydro/proton_mass"], 0, loss)
    yield Finding("CPU time, over that with ideal_gas", seconds[1] / seconds[0], 0, 2)


FAULTS = {
    "recovery": Fault("failures", {"hydro.lenient_lorentz_factor": 2}),
    "star": Fault("change of the baryon mass", {"hydro.atmosphere_density": 1e-6}),
}


def main() -> int:
    checks = {check.__name__: check for check in (recovery, star)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--check", action="append", choices=checks, help="default: both")
    parser.add_argument("--table", type=Path, help="a file for hot_table")
    parser.add_argument("--scheme", choices=["high_order", "ppm"], default="high_order")
    parser.add_argument("--broken", action="store_true", help="demand that spoilt runs miss")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.table:
            eos = {"plugin": "hot_table", "file": str(arguments.table.resolve())}
        else:
            matter = Matter(Y_thin=0.45, binding=0.008)
            eos = write_stellar_collapse(Path(folder) / "table.h5", matter)
        folia = Folia(folder)
        statuses = []
        for name in arguments.check or checks:
            fault = FAULTS[name].settings if arguments.broken else {}
            findings = checks[name](folia, eos, {"hydro.scheme": arguments.scheme, **fault})
            statuses.append(
                judge_fault(name, findings, FAULTS[name]) if fault else judge(name, findings)
            )
        return max(statuses)


if __name__ == "__main__":
    sys.exit(main())
