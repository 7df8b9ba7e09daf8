"""Measures how the (2, 2) phase of the paper's binary converges, up to 1 ms before contact.

First run `folia campaign examples/inspiral.json`. The picture goes to docs/figures; it needs
lalsuite, which `make tools` installs for build/venv/bin/python.
"""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "apps"))  # for folia_tools

import numpy as np
from folia_tools.analysis.convergence import overall_order, residuals, richardson
from folia_tools.analysis.interpolation import at_times
from folia_tools.arrays import Series
from harness import MILLISECOND, Finding, judge
from matplotlib.figure import Figure
from scipy.signal import savgol_filter
from study_summaries import wave
from tidal_model import aligned_model_phase

PICTURE = Path(__file__).parents[1] / "docs/figures/inspiral.png"
SPACINGS = {"spacing-25.6": 0.8, "spacing-20.48": 0.64, "spacing-16": 0.5}
FORMULATIONS = {"spacing-20.48": "CCZ4", "z4c": "Z4c", "bssnok": "BSSNOK"}
# When the stars of examples/bns_merger.json are 18 apart, and touch.
CONTACT = 7.1 * MILLISECOND


def phase(folder: Path) -> Series:
    """Of Psi4, against the retarded time. Echoes of the first burst ripple it with a period of
    about 35, and by more than the runs differ, so it is smoothed by a cubic over 200."""
    recorded = Series(*wave(folder)["wave_phase"])
    time = np.linspace(1.1 * MILLISECOND, CONTACT - MILLISECOND, 500)
    if recorded.time[-1] < time[-1]:
        raise SystemExit(f"{folder} ends too early")
    return Series(time, savgol_filter(at_times(recorded, time), 99, 3))


def findings(phases: dict[str, Series]) -> Iterator[Finding]:
    spacings, sweep = list(SPACINGS.values()), [phases[name] for name in SPACINGS]
    # Until then the runs differ by less than the ripple that is left.
    late = [Series(t[t > 3 * MILLISECOND], phi[t > 3 * MILLISECOND]) for t, phi in sweep]
    differences = residuals(late)
    yield Finding("order from 3 ms on", overall_order(spacings, differences), 3)
    signs = np.sign([each.values for each in differences])
    yield Finding("share of the differences that have one sign", abs(signs.mean()), 1)
    ends = [each.values[-1] for each in sweep]
    print("Phases 1 ms before contact:", *(f"{end:.3f}" for end in ends))
    order, limit = richardson(spacings, ends)
    print(f"They extrapolate to {limit:.3f}, at order {order:.2f}")
    yield Finding("finest run against the extrapolation", abs(ends[-1] - limit), 0, 0.2)
    spread = float(np.ptp([phases[name].values[-1] for name in FORMULATIONS]))
    yield Finding("spread of the formulations", spread, 0, 0.3)


def draw(phases: dict[str, Series]) -> None:
    finest = phases["spacing-16"]
    figure = Figure(figsize=(10, 3.6), dpi=100, layout="constrained")
    frequency, difference = figure.subplots(1, 2)
    model = aligned_model_phase(finest)
    for label, (time, values) in (("Folia, spacing 0.5", finest), ("TEOBResumS", model)):
        hertz = np.gradient(values, time) * 1e3 * MILLISECOND / (2 * np.pi)
        frequency.plot(time / MILLISECOND, hertz, label=label)
    labels = {"spacing-25.6": "CCZ4, 0.8"} | {n: f"{f}, 0.64" for n, f in FORMULATIONS.items()}
    others = {label: phases[name] for name, label in labels.items()} | {"TEOBResumS": model}
    for label, (time, values) in others.items():
        difference.plot(time / MILLISECOND, values - finest.values, label=label)
    frequency.set(ylabel="Frequency of Ψ₄ in the (2, 2) mode [Hz]")
    difference.set(ylabel="Phase less that of CCZ4 at 0.5 [rad]")
    for axes in figure.axes:
        axes.set(xlabel="t − r [ms]")
        axes.legend(frameon=False, fontsize="small")
    figure.savefig(PICTURE)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("campaign", type=Path, nargs="?", default=Path("runs/inspiral"))
    campaign = parser.parse_args().campaign
    phases = {name: phase(campaign / name) for name in SPACINGS | FORMULATIONS}
    status = judge("inspiral", findings(phases))
    draw(phases)
    return status


if __name__ == "__main__":
    sys.exit(main())
