"""The convergence analysis of runs that differ only in resolution."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from folia_tools import units
from folia_tools.analysis import convergence, fields, waves
from folia_tools.analysis.interpolation import at_times
from folia_tools.arrays import Array, Series
from folia_tools.output import field_files
from folia_tools.output.descriptions import INCIDENTAL, differences
from folia_tools.output.run import Run
from folia_tools.report.content import Cell, Chart, Item, Note, Section, Table, over_time
from folia_tools.report.quantities import QUANTITIES
from folia_tools.report.wave_section import Extraction, best_radius, usable_radii

_MAY_DIFFER = (*INCIDENTAL, "grid.spacing", "output", "time.end")


class Family(NamedTuple):
    runs: list[Run]  # three, from coarse to fine
    prefix: str  # of its figures' names

    @property
    def spacings(self) -> list[float]:
        return [run.finest_spacing for run in self.runs]


def families(runs: Sequence[Run]) -> list[Family]:
    """The three finest of each set of runs that differ only in their spacing."""
    sets: list[tuple[Run, dict[float, Run]]] = []
    for run in runs:
        for first, members in sets:
            if not differences(first.description, run.description, _MAY_DIFFER):
                members.setdefault(run.finest_spacing, run)
                break
        else:
            sets.append((run, {run.finest_spacing: run}))
    chosen = [
        [members[h] for h in sorted(members)[2::-1]] for _, members in sets if len(members) > 2
    ]
    return [
        Family(three, f"convergence_{n + 1}" if len(chosen) > 1 else "convergence")
        for n, three in enumerate(chosen)
    ]


def _rounded(order: float) -> float:
    return round(order, 2)


def _search_interval(found: Array) -> float:
    """The time between the first two searches that found a horizon, or 0 if only one did."""
    return float(found[1] - found[0]) if len(found) > 1 else 0.0


def _horizon_spheres(run: Run, time: float) -> list[fields.Sphere]:
    spheres = []
    for columns in run.horizons.values():
        times = columns["cctk_time"]
        # A horizon may have formed at any time since the search before the one that found it.
        if time >= times[0] - _search_interval(times):
            centre = np.array([np.interp(time, times, columns[f"centroid_{x}"]) for x in "xyz"])
            radius = float(np.interp(time, times, columns["mean radius"]))
            group = field_files.SYMMETRY_GROUPS[run.setting("grid.symmetry")]
            spheres += [fields.Sphere(list(centre * signs), radius) for signs in group]
    return spheres


def _fixed_level(run: Run) -> int:
    fixed = (each for each in run.regions if not any(map(each.get, ("follow", "from", "until"))))
    return max((len(region["radii"]) for region in fixed), default=0)


def _field_norms(
    family: Family, component: str, snapshots: Sequence[Sequence[field_files.Snapshot]]
) -> tuple[Array, Array]:
    """The times after the start that all runs wrote, and the norms [time, pair, norm] there."""
    level, times, norms = _fixed_level(family.runs[0]), [], []
    for first in snapshots[0]:
        same = [each for own in snapshots for each in own if math.isclose(each.time, first.time)]
        if first.time > 0 and len(same) == 3:
            blocks = [field_files.read_level(each, component, level) for each in same]
            if all(blocks):
                excluded = [
                    each for run in family.runs for each in _horizon_spheres(run, first.time)
                ]
                times.append(first.time)
                norms.append(fields.difference_norms(list(filter(None, blocks)), excluded))
    return np.array(times), np.array(norms)


def _field_items(family: Family) -> list[Item]:
    found = [field_files.snapshots(run.folder) for run in family.runs]
    shapes = {name: shape for shape, name in found[0] if all((shape, name) in f for f in found)}
    charts: list[Item] = []
    rows: list[list[Cell]] = []
    for component, shape in shapes.items():  # a volume, if there is one
        times, norms = _field_norms(family, component, [each[shape, component] for each in found])
        if len(times) == 0:
            continue
        orders = np.array([[convergence.order_of(family.spacings, *n) for n in t.T] for t in norms])
        overall = [convergence.order_of(family.spacings, *pair) for pair in norms.mean(0).T]
        rows.append([component, shape, len(times), *map(_rounded, overall)])
        curves = [
            over_time(f"{norm} norm", Series(times, orders[:, n]), colour=n)
            for n, norm in enumerate(fields.NORMS)
        ]
        title = f"Order of convergence of {component}"
        if (finite := orders[np.isfinite(orders)]).size:
            limits = (min(0, finite.min() - 0.5), max(0, finite.max()) + 0.5)
            name = f"{family.prefix}_{component}"
            charts.append(Chart(name, title, "", "order", curves, y_range=limits))
    if not rows:
        text = (
            "No field was written at the same time in all three runs, apart from t = 0. Ask for a "
            "volume in output.fields, at an interval that is a whole number of steps in each run."
        )
        return [Note(text)]
    caption = (
        f"From the time averages of the norms of the differences on level "
        f"{_fixed_level(family.runs[0])}, the finest that stays fixed, outside any horizon."
    )
    if any(row[1] != "volume" for row in rows):
        caption += " A slice is itself only second-order accurate: a higher order needs a volume."
    header = ["Field", "Shape", "Times", *(f"{norm} norm" for norm in fields.NORMS)]
    return [Table("Overall order of fields", header, rows, caption), *charts]


def _formation_times(family: Family) -> list[float] | None:
    times = [run.series[f"{run.remnant}/area"].time[0] for run in family.runs if run.remnant]
    return times if len(times) == 3 and min(times) > 0 else None


def _alignment_caveat(family: Family, frequency: float) -> str:
    gap = max(_search_interval(run.series[f"{run.remnant}/area"].time) for run in family.runs)
    if not gap:
        return ""
    return (
        f" Searches for the horizon are up to {gap * units.MS:.2g} ms apart, so the"
        f" alignment is uncertain by {gap * frequency:.2g} rad."
    )


def _residual_chart(
    family: Family, name: str, label: str, scale: float, series: Sequence[Series], peak: float
) -> Chart:
    found = convergence.residuals(series)
    early = convergence.Residuals(*(Series(t[t <= peak], v[t <= peak]) for t, v in found))
    order = convergence.overall_order(family.spacings, early if len(early.fine.time) else found)
    factor = convergence.residual_ratio(family.spacings, order) if math.isfinite(order) else 1
    curves = [
        over_time("coarse − medium", found.coarse, scale),
        over_time(f"(medium − fine) × {factor:.3g}", found.fine, scale * factor, 1, 1),
    ]
    caption = f"Rescaled for order {order:.2f}, which is measured up to the peak of the amplitude."
    return Chart(
        f"{family.prefix}_{name}", f"Residuals of the {name} of Ψ₄", caption, label, curves
    )


def _wave_items(family: Family) -> list[Item]:
    radii = set.intersection(*(set(usable_radii(run)) for run in family.runs))
    if not radii:
        return []
    radius = best_radius(family.runs, radii)
    spheres = [Extraction(run, radius) for run in family.runs]
    key, formed = spheres[-1].strongest_mode(), _formation_times(family)
    modes = [
        Series(mode.time - shift, mode.values)
        for mode, shift in zip(
            (s.oscillation(key) for s in spheres), formed or [0] * 3, strict=True
        )
    ]
    start, end = max(mode.time[0] for mode in modes), min(mode.time[-1] for mode in modes)
    if np.count_nonzero((modes[0].time >= start) & (modes[0].time <= end)) < 2:
        return [Note("The waves of the three runs do not overlap in time.")]
    peak = float(np.clip(modes[-1].time[np.argmax(np.abs(modes[-1].values))], start, end))

    phases = [waves.phase(mode) for mode in modes]
    if formed:  # The paper's alignment, at the moment of formation as seen on the sphere.
        offsets = [at_times(each, float(np.clip(0, start, end))) for each in phases]
    else:  # Only the whole turns that unwrapping leaves open.
        apart = [at_times(each, peak) - at_times(phases[-1], peak) for each in phases]
        offsets = [2 * np.pi * np.rint(each / (2 * np.pi)) for each in apart]
    phases = [Series(t, phi - offset) for (t, phi), offset in zip(phases, offsets, strict=True)]
    sizes = [waves.amplitude(mode) for mode in modes]
    charts = [
        _residual_chart(family, "amplitude", "Δ r |Ψ₄| [km⁻¹]", 1 / units.KM, sizes, peak),
        _residual_chart(family, "phase", "Δφ [rad]", 1, phases, peak),
    ]
    for chart in charts:
        chart.caption += f" The ({key[0]},{key[1]}) mode at r = {radius * units.KM:.4g} km."
        chart.x_label = "t − r − t(horizon) [ms]" if formed else "t − r [ms]"
    if formed:
        frequency = float(np.interp(0, *waves.frequency(modes[-1])))
        charts[1].caption += _alignment_caveat(family, frequency)
    return [*charts]


def _extrapolations(family: Family) -> list[Item]:
    values: dict[str, list[float]] = {}
    for kind in ("horizon_N/mass", "horizon_N/spin", "hydro/rho_max", "spacetime/lapse_min"):
        names = (kind.replace("horizon_N", str(run.remnant)) for run in family.runs)
        series = [
            run.series[n] for run, n in zip(family.runs, names, strict=True) if n in run.series
        ]
        # Extremes inside a black hole say nothing.
        if len(series) == 3 and ("horizon" in kind or not family.runs[-1].remnant):
            end, quantity = min(each.time[-1] for each in series), QUANTITIES[kind]
            if all(each.time[0] <= end and np.isfinite(each.values).all() for each in series):
                values[quantity.heading] = [
                    quantity.scale * float(at_times(s, end)) for s in series
                ]
    if formed := _formation_times(family):
        values["Horizon first found [ms]"] = [time * units.MS for time in formed]
    rows: list[list[Cell]] = []
    for title, three in values.items():
        order, limit = convergence.richardson(family.spacings, three)
        error = float(f"{100 * abs(three[2] / limit - 1):.2g}") if limit else math.nan
        rows.append([title, *three, _rounded(order), limit, error])
    header = ["", "Coarse", "Medium", "Fine", "Order", "Extrapolated", "Error of fine [%]"]
    caption = (
        "At the last time that all three runs reached, and at the order that the three values "
        "show. Values that do not converge monotonically are not extrapolated."
    )
    return [Table("Richardson extrapolation", header, rows, caption)] if rows else []


def convergence_sections(runs: Sequence[Run]) -> list[Section]:
    sections = []
    for family in families(runs):
        listed = (
            f"{run.name} ({run.finest_spacing * units.KM * 1e3:.4g} m)" for run in family.runs
        )
        items: list[Item] = [Note(f"Coarse to fine, with the finest spacing: {', '.join(listed)}.")]
        items += _extrapolations(family) + _field_items(family) + _wave_items(family)
        sections.append(Section(family.prefix.replace("_", " ").capitalize(), items))
    return sections
