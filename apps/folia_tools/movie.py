"""`folia movie`: a field in a plane, over time."""

import math
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from folia_tools import BadInputError, Run, Snapshot, open_run, units
from folia_tools.errors import FINISHED
from folia_tools.output.files import replace_bytes
from folia_tools.text import counted, printable

_DPI = 120  # With the figure's size this gives even sides, which H.264 needs.


def _chosen(run: Run, field: str, plane: str) -> tuple[str, list[Snapshot]]:
    """The plane, and the snapshots that hold it."""
    if not run.fields:
        raise BadInputError(f"{run.folder} holds no fields; ask for them with output.fields")
    fitting = [
        (shape, name)
        for shape, name in run.fields
        if field in ("", name) and (plane in ("", shape) or shape == "volume")
    ]
    if not fitting:
        wanted = f"{printable(field) or 'field'}{f' in the {plane} plane' if plane else ''}"
        stored = ", ".join(f"{name} ({shape})" for shape, name in run.fields)
        raise BadInputError(f"{run.folder} holds no {wanted}. It has {stored}")
    key = min(fitting, key=lambda k: (k[1] != "rho", k[1] != "alpha", k[0] == "volume"))
    return plane or key[0].replace("volume", "xy"), run.fields[key]


def _frames(
    run: Run, snapshots: Sequence[Snapshot], plane: str, half_width: float | None, figure: Any
) -> Iterator[None]:
    """Draws each frame in turn on the figure. A refusal need not wait for matplotlib to load."""
    from matplotlib import cm

    from folia_tools.report.figures import plain
    from folia_tools.report.planes import Picture, colouring_of, component_named

    # One scale and one view for all frames. Each is read twice, since all might not fit in memory.
    extremes, reach = [], 0.0
    for snapshot in snapshots:
        picture = Picture(run, snapshot, plane)
        extremes.append(picture.extremes)
        reach = max(reach, picture.reach)
    colouring = colouring_of(np.concatenate(extremes))
    limits = picture.within(half_width * units.KM if half_width else 1.5 * reach)

    axes = figure.add_axes((0.12, 0.1, 0.69, 0.83))
    label = plain(component_named(snapshots[0].component).label)
    figure.colorbar(
        cm.ScalarMappable(**colouring), figure.add_axes((0.83, 0.1, 0.03, 0.83)), label=label
    )
    for snapshot in snapshots:
        axes.clear()
        picture = Picture(run, snapshot, plane)
        picture.draw(axes, limits, colouring)
        axes.set_title(picture.title)
        yield


def _new_figure() -> Any:
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    return FigureCanvasAgg(Figure(figsize=(6.4, 5.4), dpi=_DPI)).figure


def _write_mp4(figure: Any, frames: Iterator[None], file: Path, rate: int) -> None:
    from matplotlib.animation import FFMpegWriter

    writer = FFMpegWriter(fps=rate)
    try:
        with writer.saving(figure, str(file), _DPI):
            for _ in frames:
                writer.grab_frame()
    except subprocess.CalledProcessError as error:
        raise OSError(f"ffmpeg failed with code {error.returncode}; try a .gif") from error


def _write_gif(figure: Any, frames: Iterator[None], file: Path, rate: int) -> None:
    """Matplotlib's own writer chooses so few colours that a smooth field gets bands."""
    from PIL import Image

    images = []
    for _ in frames:
        figure.canvas.draw()
        images.append(Image.fromarray(np.asarray(figure.canvas.buffer_rgba())[..., :3]).quantize())
    images[0].save(file, save_all=True, append_images=images[1:], duration=1000 / rate, loop=0)


def movie(
    folder: Path, field: str, plane: str, output: str, half_width: float | None, rate: int
) -> int:
    if half_width is not None and not 0 < half_width < math.inf:
        raise BadInputError(f"--half-width must be above 0, not {half_width:g}")
    run = open_run(folder)
    plane, snapshots = _chosen(run, field, plane)
    has_ffmpeg = shutil.which("ffmpeg") is not None
    name = f"{snapshots[0].component}_{plane}.{'mp4' if has_ffmpeg else 'gif'}"
    file = Path(output) if output else folder / name
    kind = file.suffix.lower()
    if kind not in (".mp4", ".gif"):
        raise BadInputError(f"the name {file} must end in .mp4 or .gif")
    if kind == ".mp4" and not has_ffmpeg:
        raise BadInputError(
            "an MP4 needs ffmpeg, which is not on the PATH; install it, or name a .gif"
        )
    if not file.parent.is_dir():
        raise BadInputError(f"the folder {file.parent} does not exist")

    # ffmpeg would read a user's name as an option or an address if it looked like one.
    with tempfile.TemporaryDirectory() as scratch:
        draft = Path(scratch) / f"movie{kind}"
        figure, write = _new_figure(), _write_mp4 if kind == ".mp4" else _write_gif
        write(figure, _frames(run, snapshots, plane, half_width, figure), draft, rate)
        replace_bytes(file, draft.read_bytes())
    print(f"Wrote {file}: {counted(len(snapshots), 'frame')} of {snapshots[0].component}")
    return FINISHED
