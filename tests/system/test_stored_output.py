"""A campaign's folder in output format 1, which must never be made anew: one hole of mass 1."""

import shutil

import numpy as np
import pytest
from campaigns import results_in
from driver import ROOT
from folia_tools import open_run


@pytest.fixture
def stored(tmp_path):
    shutil.copytree(ROOT / "tests" / "data" / "output_format_1", tmp_path, dirs_exist_ok=True)
    return tmp_path / "out"


def test_its_tables_and_fields_are_read_whole(stored):
    run = open_run(stored / "ccz4")
    times = [0, 0.0625, 0.125, 0.1875, 0.25]
    assert run.status == "finished"
    assert run.series["horizon_1/mass"].time.tolist() == times
    assert run.series["horizon_1/mass"].values == pytest.approx(1, abs=1e-2)
    assert run.horizons[1]["cctk_time"].tolist() == times
    assert run.horizons[1]["mean radius"][0] == pytest.approx(0.5, abs=1e-3)
    assert sorted(run.psi4[1]) == [(2, m) for m in range(-2, 3)]

    first, last = run.fields["xz", "alpha"]
    assert (first.time, last.time) == (0, 0.25)
    levels = first.levels()
    assert [level.spacing for level in levels] == [0.25, 0.125]
    x, _, z = np.meshgrid(*levels[1].centres, indexing="ij")
    # A slice holds the cells beside its plane, and the lapse starts as psi^-2.
    radius = np.sqrt(x**2 + 0.0625**2 + z**2)
    np.testing.assert_allclose(levels[1].values, (1 + 0.5 / radius) ** -2, rtol=1e-12)


def test_it_can_be_reported(folia, stored):
    result = folia("report", stored)
    assert (result.returncode, result.stderr) == (0, "")
    assert "Horizon mass" in (stored / "report.html").read_text(encoding="utf-8")


def test_its_campaign_finds_nothing_left_to_run(folia, stored):
    summary = (stored / "ccz4" / "summary.json").read_bytes()
    assert folia("campaign", "campaign.json", "--output", stored).returncode == 0
    assert (stored / "ccz4" / "summary.json").read_bytes() == summary
    assert results_in(stored)["ccz4"]["status"] == "finished"
