"""Draws the README's picture from a finished run of examples/bns_merger.json.

PYTHONPATH=apps /usr/bin/python3 scripts/merger_picture.py runs/bns_merger docs/figures/merger.png
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
from folia_tools import Run, Snapshot, open_run, units
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Circle

HALF_WIDTH_KM = 42
WAVE_RADIUS = 90
MS_FROM_HORIZON = (-4, -0.9, -0.4, 0.6)


def draw_density(axes: Any, run: Run, snapshot: Snapshot) -> Any:
    for level in snapshot.levels():
        x, y = (units.KM * centres for centres in level.centres[:2])
        margin = units.KM * level.spacing / 2
        image = axes.imshow(
            level.values[:, :, 0].T * units.G_PER_CM3,
            extent=(x[0] - margin, x[-1] + margin, y[0] - margin, y[-1] + margin),
            origin="lower",
            interpolation="bilinear",
            cmap="magma",
            norm=LogNorm(1e11, 1e15, clip=True),
        )
    horizon = run.horizons[1]
    if snapshot.time >= horizon["cctk_time"][0]:
        radius = units.KM * np.interp(snapshot.time, horizon["cctk_time"], horizon["max radius"])
        axes.add_patch(Circle((0, 0), radius, facecolor="black", edgecolor="white"))
    limits = (-HALF_WIDTH_KM, HALF_WIDTH_KM)
    axes.set(xlim=limits, ylim=limits, xticks=[], yticks=[])
    label = f"{snapshot.time * units.MS:.1f} ms"
    axes.text(0.04, 0.96, label, color="white", va="top", transform=axes.transAxes)
    return image


def main(folder: Path, picture: Path) -> None:
    run = open_run(folder)
    figure = Figure(figsize=(10, 3.9), dpi=110, layout="constrained")
    panels = figure.subplot_mosaic("abcd;wwww", height_ratios=(2, 1.1))
    snapshots = run.fields["xy", "rho"]
    for name, offset in zip("abcd", MS_FROM_HORIZON, strict=True):
        time = run.horizons[1]["cctk_time"][0] + offset / units.MS
        nearest = np.argmin([abs(each.time - time) for each in snapshots])
        image = draw_density(panels[name], run, snapshots[nearest])
    figure.colorbar(image, ax=[panels[name] for name in "abcd"], label="ρ [g/cm³]", pad=0.01)

    times, psi4 = run.psi4[WAVE_RADIUS][2, 2]
    retarded = (times - WAVE_RADIUS) * units.MS
    panels["w"].plot(retarded, psi4.real / units.KM, color="#0b6fb8", linewidth=1.2)
    panels["w"].set(xlim=(0, retarded[-1]), xlabel="t − r [ms]", ylabel="r Re Ψ₄ [km⁻¹]")
    panels["w"].spines[["top", "right"]].set_visible(False)
    figure.savefig(picture)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
