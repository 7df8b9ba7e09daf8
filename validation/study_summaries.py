"""Condenses the runs of a study to what is compared with the paper, in validation/results."""

import json
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from harness import COLLAPSING_MASS, MILLISECOND, WAVE_RADIUS, Array, read

RESULTS = Path(__file__).parent / "results"
STUDIES = ("star", "black_hole", "collapse", "merger", "violated_binaries")
SERIES = {
    "hamiltonian": "/constraints/hamiltonian_l2",
    "momentum": "/constraints/momentum_l2",
    "density": "/hydro/rho_max",
    "mass": "/horizon_1/mass",
    "spin": "/horizon_1/spin",
    "separation": "/binary/separation",
    "phase": "/binary/phase",
}
DRAWN = {
    "star": ("hamiltonian", "momentum", "density"),
    "black_hole": ("hamiltonian", "mass"),
    "collapse": ("hamiltonian", "mass"),
    "merger": ("hamiltonian", "mass", "wave_amplitude", "wave_phase"),
    "violated_binaries": ("hamiltonian", "separation"),
}
POINTS_KEPT = 120
COLLAPSE_SETTLES = 200  # masses after the first horizon, which the paper leaves out
WAVE_ARRIVAL = WAVE_RADIUS + MILLISECOND  # after the burst that the initial data send out

Summary = dict[str, Any]


def mass_error(series: Array, exact: float, ignored: float) -> float | None:
    """The paper's measure: the largest relative error from `ignored` to 800 M after the horizon
    was found. A run that ends sooner has none."""
    time, mass = series
    age = (time - time[0]) / exact
    if age[-1] < 800 * (1 - 1e-9):
        return None
    return float(np.abs(mass[(age >= ignored) & (age <= 800)] / exact - 1).max())


def mean_between(series: Array, start_ms: float, end_ms: float) -> float | None:
    time, values = series[0] / MILLISECOND, series[1]
    if time[-1] < end_ms * (1 - 1e-9):
        return None
    return float(values[(time >= start_ms) & (time <= end_ms)].mean())


def value_at(series: Array, ms: float) -> float | None:
    time, values = series[0] / MILLISECOND, series[1]
    return float(np.interp(ms, time, values)) if ms <= time[-1] else None


def wave(folder: Path) -> dict[str, Array]:
    """r |Psi4_22| and its unwrapped phase, against t - r. Unlike Psi4, both survive thinning."""
    time, real, imaginary = read(folder / "mp_psi4.h5", f"l2_m2_r{WAVE_RADIUS:.2f}")
    arrived = time >= WAVE_ARRIVAL
    if not arrived.any():
        return {}
    psi4, retarded = (real + 1j * imaginary)[arrived], time[arrived] - WAVE_RADIUS
    return {
        "wave_amplitude": np.array([retarded, WAVE_RADIUS * np.abs(psi4)]),
        "wave_phase": np.array([retarded, -np.unwrap(np.angle(psi4))]),
    }


def star_figures(series: dict[str, Array]) -> Summary:
    return {
        "hamiltonian_in_last_ms": mean_between(series["hamiltonian"], 6.1, 7.1),
        "momentum_in_last_ms": mean_between(series["momentum"], 6.1, 7.1),
        "last_density": series["density"][1, -1],
    }


def hole_figures(series: dict[str, Array], description: Summary) -> Summary:
    holes = description["initial_data"].get("holes")
    exact = holes[0]["mass"] if holes else COLLAPSING_MASS
    found: Summary = {"exact_mass": exact}
    if "mass" in series:
        found["mass_error"] = mass_error(series["mass"], exact, 0 if holes else COLLAPSE_SETTLES)
    return found


def violation_figures(series: dict[str, Array]) -> Summary:
    """The eccentric stars merge soon after 1 ms, and within their first orbit."""
    return {
        "first_hamiltonian": series["hamiltonian"][1, 0],
        "hamiltonian_from_0.5_to_1_ms": mean_between(series["hamiltonian"], 0.5, 1),
        "hamiltonian_from_1_to_2_ms": mean_between(series["hamiltonian"], 1, 2),
        "separation_at_1_ms": value_at(series["separation"], 1),
        "orbits": series["phase"][1, -1] / (2 * np.pi),
    }


def merger_figures(series: dict[str, Array]) -> Summary:
    found: Summary = {"hamiltonian_from_2_to_6_ms": mean_between(series["hamiltonian"], 2, 6)}
    if "mass" in series:
        found["remnant_mass"], found["remnant_spin"] = series["mass"][1, -1], series["spin"][1, -1]
        found["greatest_mass"] = series["mass"][1].max()
    if "wave_amplitude" in series:
        peak = np.argmax(series["wave_amplitude"][1])
        found["wave_peak_time"], found["wave_peak"] = series["wave_amplitude"][:, peak]
        found["wave_phase_at_peak"] = series["wave_phase"][1, peak]
    return found


def figures(study: str, series: dict[str, Array], description: Summary) -> Summary:
    found: Summary = {}
    if "mass" in series:
        found["first_horizon"], found["last_horizon"] = series["mass"][0, [0, -1]]
    if study == "star":
        return found | star_figures(series)
    if study == "merger":
        return found | merger_figures(series)
    if study == "violated_binaries":
        return found | violation_figures(series)
    return found | hole_figures(series, description)


def thinned(series: Array) -> list[list[float]]:
    kept = np.unique(np.linspace(0, series.shape[1] - 1, POINTS_KEPT).round().astype(int))
    return [[float(f"{number:.7g}") for number in column] for column in series[:, kept]]


def summarise(study: str, folder: Path) -> Summary | None:
    """A run that finished or failed; None for one that can still go on."""
    description, ending = (
        json.loads((folder / f"{n}.json").read_text()) for n in ("run", "summary")
    )
    if ending["status"] not in ("finished", "failed"):
        return None
    with h5py.File(folder / "series.h5") as file:
        series = {name: file[path][:].T for name, path in SERIES.items() if len(file.get(path, ()))}
    if study == "merger":
        series |= wave(folder)
    return {
        "status": ending["status"],
        "time": ending["time"],
        "coarsest_spacing": description["grid"]["spacing"],
        "cell_updates": ending["cell_updates"],
        "figures": figures(study, series, description),
        "series": {name: thinned(series[name]) for name in DRAWN[study] if name in series},
    }


def load(study: str) -> dict[str, Summary]:
    file = RESULTS / f"{study}.json"
    return dict(json.loads(file.read_text())) if file.exists() else {}


def store(study: str, runs: dict[str, Summary]) -> None:
    """Other runs keep their summaries, so a study can be run in parts."""
    runs = load(study) | runs
    lines = (f"{json.dumps(n)}: {json.dumps(runs[n], separators=(',', ':'))}" for n in sorted(runs))
    RESULTS.mkdir(exist_ok=True)
    (RESULTS / f"{study}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


def add(study: str, campaign: Path) -> None:
    folders = (ending.parent for ending in campaign.glob("*/summary.json"))
    store(study, {each.name: summary for each in folders if (summary := summarise(study, each))})
