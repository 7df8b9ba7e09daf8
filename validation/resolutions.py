"""Measures how the paper's merger converges, from the inspiral to the ringdown.

With the folder of `folia campaign examples/bns_resolutions.json`, the summaries in
validation/results are first brought up to date. The three finest runs among them are compared.
The picture goes to docs/figures.
"""

import argparse
import json
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "apps"))  # for folia_tools

import numpy as np
import study_summaries
from folia_tools.analysis.convergence import is_credible, overall_order, residual_ratio
from harness import MILLISECOND, judge
from matplotlib.figure import Figure
from resolution_convergence import (
    extrapolated,
    findings,
    finest_three,
    phase_residuals,
    spacings_of,
)
from resolution_summaries import summarise
from study_summaries import Summary

STUDY = "resolutions"
PICTURE = Path(__file__).parents[1] / "docs/figures/resolutions.png"


def add(campaign: Path) -> None:
    finished = (
        ending.parent
        for ending in campaign.glob("*/summary.json")
        if json.loads(ending.read_text())["status"] == "finished"
    )
    study_summaries.store(STUDY, {folder.name: summarise(folder) for folder in finished})


def print_figures(runs: dict[str, Summary]) -> None:
    print(f"{'Finest spacing':20}", *(f"{name:>11}" for name in runs))
    for part in ("cost", "figures"):
        for figure in next(iter(runs.values()))[part]:
            print(f"{figure:20}", *(f"{run[part][figure]:11.6g}" for run in runs.values()))


def print_orders(runs: dict[str, Summary]) -> None:
    for figure in next(iter(runs.values()))["figures"]:
        order, limit = extrapolated(runs, figure)
        outcome = f"extrapolates to {limit:.6g}" if is_credible(order) else "cannot be extrapolated"
        print(f"{figure} has order {order:.2f}, and {outcome}")
    for stage, differences in phase_residuals(runs).items():
        order = overall_order(spacings_of(runs), differences)
        coarse, fine = (np.abs(each.values).max() for each in differences)
        print(f"{stage}: phase of order {order:.2f}, differences up to {coarse:.3f} and {fine:.3f}")


def draw(runs: dict[str, Summary]) -> None:
    figure = Figure(figsize=(10, 8), dpi=100, layout="constrained")
    panels = figure.subplot_mosaic(
        [["wave", "wave"], ["inspiral", "merger"], ["ringdown", "aligned_ringdown"]]
    )
    for name, run in runs.items():
        time, amplitude = np.array(run["series"]["wave_amplitude"])
        panels["wave"].plot(time / MILLISECOND, amplitude, label=f"Spacing {name}")
    panels["wave"].set(xlabel="t − r [ms]", ylabel="r |Ψ₄| of the (2, 2) mode", yscale="log")
    spacings, names = spacings_of(runs), list(runs)
    for stage, differences in phase_residuals(runs).items():
        order, (coarse, fine) = overall_order(spacings, differences), differences
        axes, time = panels[stage], coarse.time / MILLISECOND
        axes.plot(time, coarse.values, label=f"{names[0]} less {names[1]}")
        axes.plot(time, fine.values, label=f"{names[1]} less {names[2]}")
        if is_credible(order):
            scaled = fine.values * residual_ratio(spacings, order)
            axes.plot(time, scaled, "C1--", label=f"The same, scaled at order {order:.1f}")
        clock = "Time since the peak [ms]" if stage == "aligned_ringdown" else "t − r [ms]"
        axes.set(xlabel=clock, ylabel="Phase [rad]", title=stage.replace("_", " ").capitalize())
    for axes in figure.axes:
        axes.legend(frameon=False, fontsize="small")
    figure.savefig(PICTURE)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("campaign", nargs="?", type=Path, help="such as runs/bns_resolutions")
    if campaign := parser.parse_args().campaign:
        if not any(campaign.glob("*/summary.json")):
            parser.error(f"{campaign} holds no runs")
        add(campaign)
    runs = finest_three(study_summaries.load(STUDY))
    print_figures(runs)
    if len(runs) < 3:
        print("The orders need finished runs at three spacings")
        return 1
    print_orders(runs)
    draw(runs)
    return judge(STUDY, findings(runs))


if __name__ == "__main__":
    sys.exit(main())
