"""The layout of one run in the CoRe database, as its package watpy reads and writes it."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from folia_tools import units
from folia_tools.analysis import waves
from folia_tools.arrays import Array, Series
from folia_tools.output.files import new_hdf5, replace_text
from folia_tools.output.run import Run
from folia_tools.text import printable
from folia_tools.waveform.binary import Binary
from folia_tools.waveform.result import Waveform
from folia_tools.waveform.source import initial_value


def _columns(mode: Series, mass: float) -> Array:
    """u/M, Re/M, Im/M, M omega, A/M, phi and t, where the mode is A exp(-i phi)."""
    time, phase = mode.time, -waves.phase(mode).values
    scaled, omega = mode.values / mass, mass * np.gradient(phase, time, edge_order=2)
    return np.column_stack([time / mass, scaled.real, scaled.imag, omega, abs(scaled), phase, time])


def _energetics(waveform: Waveform, binary: Binary, angular_momentum: float) -> Array:
    """The reduced angular momentum and binding energy, u/M, radiated E and J, and t."""
    (time, energy), carried = waveform.energy, waveform.angular_momentum.values
    product = math.prod(binary.masses)
    binding = (waveform.adm_mass - energy - binary.mass) * binary.mass / product
    reduced = (angular_momentum - carried) / product
    return np.column_stack([reduced, binding, time / binary.mass, energy, carried, time])


def _metadata(run: Run, waveform: Waveform, binary: Binary, angular_momentum: float | None) -> str:
    stars = sum(body.is_star for body in binary.bodies)
    entries: dict[str, Any] = {
        "simulation_name": run.name,
        "binary_type": ("BBH", "BHNS", "BNS")[stars],
        "id_mass": binary.mass,
        "id_rest_mass": initial_value(run, "hydro/baryon_mass"),
        "id_mass_ratio": binary.masses[0] / binary.masses[1],
        "id_ADM_mass": waveform.adm_mass,
        "id_ADM_angularmomentum": angular_momentum,
        "id_gw_frequency_Hz": binary.initial_frequency * units.HZ,
        "id_gw_frequency_Momega22": 2 * math.pi * binary.initial_frequency * binary.mass,
        "id_eos": run.setting("eos.preset") or run.setting("eos.plugin"),
        "evolution_code": "Folia",
        "grid_refinement_levels": run.levels,
        "grid_spacing_min": run.setting("grid.spacing") and run.finest_spacing,
        "grid_symmetries": run.setting("grid.symmetry"),
        "metric_scheme": run.setting("formulation.plugin"),
    }
    for letter, body, mass in zip("AB", binary.bodies, binary.masses, strict=True):
        entries[f"id_mass_star{letter}"] = mass
        entries[f"id_spin_star{letter}"] = ", ".join(f"{x * mass**2:g}" for x in body.spin)
    known = ((key, value) for key, value in entries.items() if value is not None)
    return "".join(f"{key:27} = {printable(str(value))}\n" for key, value in known)


def write_core(run: Run, waveform: Waveform, binary: Binary) -> Path:
    folder = run.folder / "core"
    folder.mkdir(exist_ok=True)
    angular_momentum = initial_value(run, "initial_data/angular_momentum", "adm/angular_momentum_z")
    with new_hdf5(folder / "data.h5") as file:
        for name, modes in (("h", waveform.strain), ("psi4", waveform.psi4)):
            for (degree, m), mode in modes.items():
                if m >= 0:
                    dataset = f"r{name}_{degree}{m}/R{name}_l{degree}_m{m}_rInf.txt"
                    file[dataset] = _columns(mode, binary.mass)
        if angular_momentum is not None:
            file["energy/EJ_rInf.txt"] = _energetics(waveform, binary, angular_momentum)
    replace_text(folder / "metadata.txt", _metadata(run, waveform, binary, angular_momentum))
    return folder
