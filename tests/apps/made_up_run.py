"""Output folders of a merger whose every error is a known power of the spacing."""

import json

import h5py
import numpy as np
from folia_tools import open_run

ORDER = 3
MASS, SPIN, FORMATION = 3.2, 0.84, 1500.0
END, RADIUS = 2000.0, 100.0


def orbital_phase(time):
    return 0.01 * time + 4e-6 * time**2


def psi4(retarded, error):
    """r Psi4 of the (2, 2) mode."""
    envelope = 1e-3 * np.exp(-(((retarded - 1300) / 400) ** 2) - np.exp((retarded - 1600) / 60))
    return envelope * (1 + error) * np.exp(-2j * orbital_phase(retarded) * (1 + 0.01 * error))


def _series(error):
    time = np.arange(0, END + 1, 10)
    orbit = (15 - time / 140) * np.exp(1j * orbital_phase(time))
    late = time[time > FORMATION] + 10 * error
    columns = {
        "hydro/rho_max": (time, 1e-3 * (1 + error) + 0 * time),
        "constraints/hamiltonian_l2": (time, 1e-6 * error * np.exp(-time / 900)),
        "horizon_1/area": (late, 400 + 0 * late),
        "horizon_1/mass": (late, MASS + 0.1 * error + 0 * late),
        "horizon_1/spin": (late, SPIN - 0.05 * error + 0 * late),
    }
    for star, position in (("star_1", orbit), ("star_2", -orbit)):
        columns |= {f"{star}/x": (time, position.real), f"{star}/y": (time, position.imag)}
    return columns


def _write_fields(folder, spacing, time, iteration):
    """Bitant with a half turn: x >= 0 and z >= 0 are stored. Level 1 is two boxes."""
    boxes = [
        (0, (0, -24, 0), (24, 24, 12)),
        (1, (0, -12, 0), (12, 0, 6)),
        (1, (0, 0, 0), (6, 12, 6)),
    ]
    with h5py.File(folder / "fields" / f"volume_{iteration:08}.h5", "w") as file:
        file.attrs["time"] = time
        for level, lower, upper in boxes:
            h = spacing / 2**level
            x, y, z = (np.arange(a + h / 2, b, h) for a, b in zip(lower, upper, strict=True))
            group = file.require_group(f"level_{level}")
            box = group.create_group(f"box_{len(group)}")
            box.attrs.update(spacing=h, origin=[x[0], y[0], z[0]])
            z, y, x = np.ix_(z, y, x)
            inside_horizon = (x**2 + y**2 + z**2 < 1) * (time > FORMATION)
            box["alpha"] = np.cos(0.05 * x) * np.cos(0.04 * y + 0 * z) + 1e-2 * h**ORDER
            box["alpha"][...] += inside_horizon
            box["beta_x"] = x + 0 * y + 0 * z
            box["alpha"].attrs["parity"], box["beta_x"].attrs["parity"] = [1, 1, 1], [-1, 1, 1]


def write_merger(folder, spacing, name="merger", formulation="ccz4"):
    error = (spacing / 5) ** ORDER
    (folder / "fields").mkdir(parents=True)
    regions = [{"radii": [12]}, {"radii": [12, 6], "follow": "star_1"}]
    description = {
        "name": name,
        "grid": {"spacing": spacing, "symmetry": "bitant_pi", "refinement": regions},
        "time": {"end": END},
        "formulation": {"plugin": formulation},
    }
    summary = {"status": "finished", "time": END, "end_time": END, "ranks": 1, "threads": 2}
    summary |= {"cell_updates": 10**9, "evolve_seconds": 1800.0, "peak_memory_bytes": 10**9}
    (folder / "run.json").write_text(json.dumps(description))
    (folder / "summary.json").write_text(json.dumps(summary))
    with h5py.File(folder / "series.h5", "w") as file:
        for key, columns in _series(error).items():
            file[key] = np.column_stack(columns)
    with h5py.File(folder / "mp_psi4.h5", "w") as file:
        time = np.arange(0, END, spacing)
        mode = psi4(time - RADIUS, error) / RADIUS
        for m, values in ((2, mode), (0, 0 * mode), (-2, mode.conj())):
            file[f"l2_m{m}_r{RADIUS:.2f}"] = np.column_stack([time, values.real, values.imag])
    names = ["cctk_time", "centroid_x", "centroid_y", "centroid_z", "mean radius"]
    header = "\n".join(f"column {n + 1} = {name}" for n, name in enumerate(names))
    rows = [[FORMATION, 0, 0, 0, 6], [END, 0, 0, 0, 6]]
    np.savetxt(folder / "BH_diagnostics.ah1.gp", rows, header=header)
    for iteration, time in enumerate((0, END / 2, END)):
        _write_fields(folder, spacing, time, iteration)
    return open_run(folder)
