"""An outside formulation gets its geometry and its vector maths from the installed SDK."""

import shutil
from pathlib import Path

import numpy as np
from outsider import succeed


def test_bssn_converges_to_a_gauge_wave(user):
    project = shutil.copytree(Path(__file__).parent / "bssn", user.folder / "bssn")
    user.build(project, f"-DFolia_ROOT={user.prefix}")
    file = user.new_plugin("formulation") / "run.json"
    settings = {"plugin_path": [str(project / "build")], "formulation.plugin": "bssn"}
    coarse, fine = (
        user.refined(file, factor, settings).series()["/wave/error_l2"][-1, 1] for factor in (1, 2)
    )
    assert fine < 1e-6
    assert np.log2(coarse / fine) > 3.9


def test_a_plugin_without_vector_maths_does_not_need_sleef(user):
    project = user.new_plugin("damping")
    user.build(project)
    assert "sleef" not in succeed("readelf", "--dynamic", project / "build" / "mine.so")
