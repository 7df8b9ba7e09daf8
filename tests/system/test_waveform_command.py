"""folia waveform and folia movie on real output. tests/apps checks the numbers of made-up runs."""

import json
import os
import re
import shutil
import subprocess
import sys

import h5py
import numpy as np
import pytest
from driver import BUILD, ROOT, environment, set_arguments
from folia_tools import open_run
from folia_tools.report.run_page import run_page
from PIL import Image
from scipy.optimize import curve_fit
from waves import TEUKOLSKY

STORED = ROOT / "tests" / "data" / "output_format_1" / "out" / "ccz4"


def run_in_parts(folia, *parts):
    file = folia.write(TEUKOLSKY | {"grid": TEUKOLSKY["grid"] | {"spacing": 1}})
    for settings in parts:
        result = folia("run", file, "--output", "out", "--resume", *set_arguments(settings))
        assert result.returncode == 0, result.stderr
    return run_page(open_run(folia.folder / "out"), None)


def test_a_gap_is_named_and_gives_no_total(folia):
    page = run_in_parts(folia, {"time.end": 4}, {"time.end": 8, "analysis": []}, {})
    note, chart = page.sections[0].items
    assert re.search(r"gap in its record from t = (4|3\.6) to 8", note.text)
    assert np.isnan(chart.curves[0].y).sum() == 1
    assert "Radiated energy" not in [fact.label for fact in page.facts]
    result = folia("waveform", "out")
    assert result.returncode == 2
    assert "gap in its record" in result.stderr


def test_modes_that_begin_late_are_left_out_of_a_report(folia):
    page = run_in_parts(folia, {"time.end": 4}, {"analysis.0.l_max": 3})
    assert any("l = 3" in getattr(item, "text", "") for item in page.sections[0].items)
    assert "Radiated energy" in [fact.label for fact in page.facts]


def test_the_tutorial_leads_to_the_ringdown_of_a_hole_of_mass_one(tmp_path):
    manual = (ROOT / "docs" / "tutorial.md").read_text()
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    variables = environment() | {"PYTHONPATH": str(BUILD / "share" / "folia" / "python")}
    variables["PATH"] = f"{BUILD / 'bin'}:{os.environ['PATH']}"
    for language, code in re.findall(r"```(sh|python)\n(.*?)```", manual, re.DOTALL):
        command = ["sh", "-ec", code] if language == "sh" else [sys.executable, "-c", code]
        subprocess.run(command, cwd=tmp_path, env=variables, check=True)

    folder = tmp_path / "runs" / "short_merger"
    assert Image.open(tmp_path / "strain.png").size[0] > 0
    assert Image.open(folder / "merger.gif").n_frames == len(open_run(folder).fields["xz", "alpha"])
    with h5py.File(folder / "strain.h5") as file:
        time, strain, _ = file["l2_m0"][:].T
    since = time - json.loads((folder / "waveform.json").read_text())["merger_time"]
    late = since > 10  # once the overtones have died

    def ringdown(t, size, omega, decay, phase, offset, drift):
        return size * np.exp(-decay * t) * np.cos(omega * t + phase) + offset + drift * t

    fit = curve_fit(ringdown, since[late], strain[late], [0.2, 0.35, 0.1, 0, 0, 0])[0]
    assert fit[1] == pytest.approx(0.37367, rel=0.03)
    assert fit[2] == pytest.approx(0.08896, rel=0.05)


@pytest.mark.skipif(not shutil.which("ffprobe"), reason="ffmpeg is missing")
def test_a_movie_can_be_an_mp4_of_any_name(folia):
    result = folia("movie", STORED, "--output=-a:b.mp4")
    assert (result.returncode, result.stderr) == (0, "")
    probe = ["ffprobe", "-loglevel", "error", "-show_streams", folia.folder / "-a:b.mp4"]
    assert {"codec_name=h264", "nb_frames=2"} <= set(
        subprocess.check_output(probe, text=True).split()
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["movie", STORED, "--field", "rho"], "holds no rho. It has alpha (xz)"),
        (["movie", STORED, "--output", "a.avi"], ".mp4 or .gif"),
        (["waveform", STORED.parent], "holds a campaign"),
        (["waveform", STORED, "--format", "sxs"], "lvk"),
    ],
)
def test_bad_input_is_refused(folia, arguments, words):
    result = folia(*arguments)
    assert result.returncode == 2
    assert words in result.stderr
