"""The public interface of folia_tools, which docs/python.md promises."""

import re
import subprocess
import sys
from pathlib import Path

import folia_tools
import numpy as np
import pytest
from folia_tools import BadInputError, open_campaign, open_run
from made_up_run import write_merger

ROOT = Path(__file__).parents[2]
STORED = ROOT / "tests" / "data" / "output_format_1" / "out"


def test_the_manual_names_everything_that_is_public():
    manual = set(re.findall(r"\w+", (ROOT / "docs" / "python.md").read_text()))
    campaign = open_campaign(STORED)
    run = campaign.runs["ccz4"]
    objects = (campaign, run, run.fields["xz", "alpha"][0], folia_tools.Waveform)
    names = {name for each in objects for name in dir(each) if not name.startswith("_")}
    names |= {*folia_tools.__all__, *folia_tools.Waveform.__annotations__}
    assert names | {name for name in dir(folia_tools.units) if name.isupper()} <= manual


def test_a_campaign_is_a_table_of_arrays():
    table = open_campaign(STORED).table()
    assert table["status"].tolist() == ["finished"]
    assert table["horizon_1/mass"].dtype == float
    assert table["horizon_1/mass"] == pytest.approx([1], abs=1e-2)


def test_a_field_is_composed_from_the_finest_level_at_each_point(tmp_path):
    snapshot = write_merger(tmp_path, 1.0).fields["volume", "beta_x"][0]
    (x, y, z), values, spacing = snapshot.composed(half_width=16)
    assert (spacing, values.shape, x[0], z[-1]) == (0.5, (64, 64, 48), -15.75, 11.75)
    # The field is x, so a coarse cell's value is a quarter off at both fine cells within it.
    x, y, z = np.meshgrid(x, y, z, indexing="ij")
    refined = (abs(y) < 12) & (abs(z) < 6) & (abs(x) < np.where(x * y < 0, 12, 6))
    np.testing.assert_array_equal(np.abs(values - x), np.where(refined, 0, 0.25))
    assert snapshot.composed(0).values.shape == (48, 48, 24)


def test_a_half_turn_completes_an_upright_plane(tmp_path):
    coarse, fine = write_merger(tmp_path, 1.0).fields["volume", "beta_x"][0].levels("xz")
    assert coarse.values[:, 0, 0] == pytest.approx(np.arange(-23.5, 24))
    assert (fine.centres[0][[0, -1]].tolist(), fine.centres[1].tolist()) == ([-11.75, 5.75], [0.25])


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: open_run(STORED), "holds a campaign"),
        (lambda: open_run(STORED / "absent"), "does not exist"),
        (lambda: open_campaign(STORED / "ccz4"), "holds no campaign"),
        (lambda: open_run(STORED / "ccz4").fields["xz", "alpha"][0].levels("xy"), "no plane xy"),
        (lambda: open_run(STORED / "ccz4").fields["xz", "alpha"][0].composed(2), "no level 2"),
    ],
)
def test_bad_input_is_named(attempt, words):
    with pytest.raises(BadInputError, match=words):
        attempt()


def test_pip_installs_it_with_its_types_and_a_campaign_needs_no_scipy(tmp_path):
    pytest.importorskip("hatchling", reason="`make tools` installs hatchling")
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--no-compile", "--quiet"]
    command = [sys.executable, "-m", "pip", "install", *offline, "--target", tmp_path, ROOT]
    subprocess.run(command, check=True)
    assert (tmp_path / "folia_tools" / "py.typed").exists()
    script = (
        "import sys, folia_tools.campaign.command, folia_tools as f;"
        "print(f.__file__, f.open_run(sys.argv[1]).status, 'scipy' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", script, STORED / "ccz4"], cwd=tmp_path)
    assert printed.decode().split() == [f"{tmp_path}/folia_tools/__init__.py", "finished", "False"]
