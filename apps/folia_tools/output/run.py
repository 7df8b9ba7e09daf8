"""The output folder of a run, finished or not. docs/output.md describes it."""

import re
from functools import cached_property
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from folia_tools.arrays import Array, Series
from folia_tools.output.descriptions import value_at
from folia_tools.output.files import lock, read_json


def _datasets(file: Path) -> dict[str, Array]:
    """Every table in a file that has rows, by its path."""
    found = {}

    def collect(name: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset) and item.ndim == 2 and len(item) > 0:
            found[name] = item[:]

    if file.exists():
        try:
            with h5py.File(file, "r", locking=False) as opened:
                opened.visititems(collect)
        except OSError as error:
            raise OSError(f"cannot read {file}: {error}") from error
    return found


def _columns(file: Path) -> dict[str, Array]:
    """A text table whose header has lines such as "# column 2 = cctk_time"."""
    lines = file.read_text().splitlines()
    rows = [line for line in lines if line.strip() and not line.startswith("#")]
    if not rows:
        return {}
    numbers = np.loadtxt(rows, ndmin=2)
    matches = (re.match(r"#\s*column\s+(\d+)\s*=\s*(.*\S)", line) for line in lines)
    return {match[2]: numbers[:, int(match[1]) - 1] for match in matches if match}


class Run:
    def __init__(self, folder: Path, name: str = "") -> None:
        self.folder = folder
        self.description = read_json(folder / "run.json")
        self.summary = read_json(folder / "summary.json")
        self.name = name or str(self.description.get("name", folder.resolve().name))

    def setting(self, key: str) -> Any:
        return value_at(self.description, key)

    def is_live(self) -> bool:
        try:
            with (self.folder / ".folia").open("r+") as file:
                return not lock(file, wait=False)
        except OSError:
            return False

    @cached_property
    def status(self) -> str:
        """As in the summary, but "stopped" if it was killed and "pending" before it starts."""
        status = str(self.summary.get("status", "pending"))
        if status == "running" and not self.is_live():
            # It may have ended since the summary was read.
            self.summary = read_json(self.folder / "summary.json")
            status = self.summary.get("status", "running").replace("running", "stopped")
        return status

    @property
    def reason(self) -> str | None:
        killed = self.status == "stopped" and self.summary.get("status") == "running"
        return (
            "no process holds its folder; it was killed" if killed else self.summary.get("reason")
        )

    @property
    def regions(self) -> list[dict[str, Any]]:
        return list(self.setting("grid.refinement") or [])

    @property
    def levels(self) -> int:
        return 1 + max((len(region["radii"]) for region in self.regions), default=0)

    @property
    def finest_spacing(self) -> float:
        return float(self.setting("grid.spacing") / 2 ** (self.levels - 1))

    @cached_property
    def series(self) -> dict[str, Series]:
        """By names such as "hydro/rho_max"."""
        tables = _datasets(self.folder / "series.h5")
        return {name: Series(rows[:, 0], rows[:, 1]) for name, rows in tables.items()}

    @cached_property
    def psi4(self) -> dict[float, dict[tuple[int, int], Series]]:
        """r Psi4 by radius, innermost first, and (l, m)."""
        found: dict[float, dict[tuple[int, int], Series]] = {}
        for name, rows in _datasets(self.folder / "mp_psi4.h5").items():
            if match := re.fullmatch(r"l(\d+)_m(-?\d+)_r([\d.]+)", name):
                radius = float(match[3])
                mode = Series(rows[:, 0], radius * (rows[:, 1] + 1j * rows[:, 2]))
                found.setdefault(radius, {})[int(match[1]), int(match[2])] = mode
        return dict(sorted(found.items()))

    @cached_property
    def horizons(self) -> dict[int, dict[str, Array]]:
        """The columns of each BH_diagnostics file that has rows, by the horizon's number."""
        found = {}
        for file in sorted(self.folder.glob("BH_diagnostics.ah*.gp")):
            match = re.fullmatch(r"BH_diagnostics\.ah(\d+)\.gp", file.name)
            if match and (columns := _columns(file)):
                found[int(match[1])] = columns
        return found

    @cached_property
    def tracks(self) -> dict[str, Series]:
        """x + iy of each star and horizon."""
        found = {}
        for name, x in self.series.items():
            if (match := re.fullmatch(r"star_(\d+)/x", name)) and name[:-1] + "y" in self.series:
                y = self.series[name[:-1] + "y"]
                found[f"star {match[1]}"] = Series(x.time, x.values + 1j * y.values)
        for number, columns in self.horizons.items():
            position = columns["centroid_x"] + 1j * columns["centroid_y"]
            found[f"horizon {number}"] = Series(columns["cctk_time"], position)
        return found

    @property
    def remnant(self) -> str | None:
        """The group, such as "horizon_3", of the youngest of the horizons that were seen last."""
        lives = {
            name.removesuffix("/area"): (series.time[-1], series.time[0])
            for name, series in self.series.items()
            if re.fullmatch(r"horizon_\d+/area", name)
        }
        return max(lives, key=lives.__getitem__, default=None)
