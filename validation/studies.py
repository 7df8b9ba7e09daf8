"""Prints and draws the results of one of the paper's studies, at the size for two cores.

With the folder of its campaign, the summaries in validation/results are first brought up to date.
The picture goes to docs/figures.
"""

import argparse
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "apps"))  # for folia_tools

import numpy as np
import study_convergence
import study_summaries
from harness import MILLISECOND
from matplotlib.figure import Figure
from study_summaries import DRAWN, STUDIES, Summary

PICTURES = Path(__file__).parents[1] / "docs/figures"
LABELS = {
    "hamiltonian": "Hamiltonian constraint, L2",
    "momentum": "Momentum constraint, L2",
    "density": "Central density over its first value",
    "mass": "Horizon mass",
    "separation": "Separation",
    "wave_amplitude": "r |Ψ₄| of the (2, 2) mode, at t − r",
    "wave_phase": "Phase of that mode, at t − r",
}


def print_figures(runs: dict[str, Summary]) -> None:
    for name, run in runs.items():
        print(f"{name}: {run['status']} at t = {run['time']:g}, {run['cell_updates']:.2g} updates")
        for figure, value in run["figures"].items():
            print(f"  {figure}: {'not reached' if value is None else format(value, '.7g')}")


def draw(study: str, runs: dict[str, Summary]) -> None:
    figure = Figure(figsize=(10, 4.2), dpi=100)
    figure.set_layout_engine("constrained", rect=(0, 0, 1, 0.86))  # the legend goes above
    for axes, quantity in zip(figure.subplots(1, len(DRAWN[study])), DRAWN[study], strict=True):
        label = LABELS[quantity]
        for colour, (name, run) in enumerate(runs.items()):
            if quantity not in run["series"]:
                continue
            time, values = np.array(run["series"][quantity])
            if quantity == "density":
                values /= values[0]
            elif quantity == "mass" and "exact_mass" in run["figures"]:
                values, label = np.abs(values / run["figures"]["exact_mass"] - 1), "|δM / M|"
            axes.plot(time / MILLISECOND, values, f"C{colour}", linewidth=1.2, label=name)
        axes.set(xlabel="t [ms]", ylabel=label)
        if label.endswith(("L2", "|")):
            axes.set(yscale="log")
    lines = figure.axes[0].get_lines()
    figure.legend(handles=lines, loc="upper center", ncols=4, fontsize="small", frameon=False)
    figure.savefig(PICTURES / f"study_{study}.png")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("study", choices=STUDIES)
    parser.add_argument("campaign", nargs="?", type=Path, help="such as runs/star_two_cores")
    arguments = parser.parse_args()
    if arguments.campaign:
        if not any(arguments.campaign.glob("*/summary.json")):
            parser.error(f"{arguments.campaign} holds no runs")
        study_summaries.add(arguments.study, arguments.campaign)
    runs = study_summaries.load(arguments.study)
    if not runs:
        parser.error(f"no run of the study {arguments.study} has ended")
    print_figures(runs)
    for name, value in study_convergence.findings(runs):
        print(f"{name}: {value:.5g}")
    draw(arguments.study, runs)


if __name__ == "__main__":
    main()
