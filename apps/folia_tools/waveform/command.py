"""The entry point of `folia waveform`."""

import math
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from folia_tools import units
from folia_tools.errors import FINISHED
from folia_tools.output.files import Json, new_hdf5, replace_json
from folia_tools.output.run import Run, open_run
from folia_tools.waveform import summary
from folia_tools.waveform.result import Estimate, Waveform

_RESULTS = (
    "radiated_energy",
    "radiated_angular_momentum",
    "radiated_momentum",
    "kick",
    "merger_time",
    "merger_frequency",
    "post_merger_frequency",
)
_METHOD = ("initial_frequency", "cutoff", "radii", "order", "adm_mass", "warnings")


def _part(found: Estimate | tuple[Estimate, ...] | None, part: str) -> Any:
    if isinstance(found, Estimate):
        return getattr(found, part) if math.isfinite(getattr(found, part)) else None
    return found and [_part(each, part) for each in found]


def _as_json(waveform: Waveform) -> Json:
    values = {name: _part(getattr(waveform, name), "value") for name in _RESULTS}
    errors = {name: _part(getattr(waveform, name), "error") for name in _RESULTS}
    method = {name: getattr(waveform, name) for name in _METHOD}
    return values | {"errors": errors | {"strain": waveform.strain_error}} | method


def _write(folder: Path, waveform: Waveform) -> list[Path]:
    with new_hdf5(folder / "strain.h5") as file:
        for (degree, m), (time, h) in waveform.strain.items():
            file[f"l{degree}_m{m}"] = np.column_stack([time, h.real, h.imag])
    replace_json(folder / "waveform.json", _as_json(waveform))
    return [folder / "strain.h5", folder / "waveform.json"]


def _export(run: Run, waveform: Waveform, catalogue: str, masses: Sequence[float] | None) -> Path:
    from folia_tools.waveform import binary, core_database, lvk

    described = binary.describe_binary(run, waveform, masses, waveform.warnings)
    write = lvk.write_lvk if catalogue == "lvk" else core_database.write_core
    return write(run, waveform, described)


def waveform(
    folder: Path,
    catalogue: str,
    cutoff_hz: float | None,
    radii: Sequence[float] | None,
    order: int | None,
    adm_mass: float | None,
    masses: Sequence[float] | None,
) -> int:
    # Psi4 alone will do, as from another code.
    run = Run(folder) if (folder / "mp_psi4.h5").exists() else open_run(folder)
    cutoff = None if cutoff_hz is None else cutoff_hz / units.HZ
    found = run.waveform(cutoff=cutoff, radii=radii, order=order, adm_mass=adm_mass)
    # A format that does not fit is refused before anything is written.
    exported = [_export(run, found, catalogue, masses)] if catalogue else []
    written = _write(folder, found) + exported
    for warning in found.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    for line in summary.main_results(found):
        print(f"{line.label:27}{line.value} ± {line.error} {line.unit}")
    print(summary.method(found))
    print(f"Wrote {', '.join(map(str, written))}")
    return FINISHED
