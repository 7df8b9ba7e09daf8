"""Plugins in C, and plugins built against the first release's headers."""

import shutil
from pathlib import Path

import pytest
from driver import assert_same_series
from outsider import succeed

HERE = Path(__file__).parent
KINDS = ["analysis", "damping", "eos", "formulation", "hydro", "initial_data", "matter"]


def assert_c_damping_works(user, folder):
    user.folia("plugins", "--verify", folder / "c_damping.so")
    file = user.new_plugin("damping") / "run.json"
    found, expected = (
        user.run(file, {"plugin_path": [str(folder)], "damping": {"plugin": name, "kappa1": 0.3}})
        for name in ("c_damping", "constant")
    )
    assert_same_series(found.series(), expected.series())


def test_a_c_plugin_matches_the_bundled_one(user):
    project = shutil.copytree(HERE / "c_damping", user.folder / "c_damping")
    user.build(project, f"-DFolia_ROOT={user.prefix}", language="C")
    assert_c_damping_works(user, project / "build")


def build_against_version_1(compiler, standard, source, folder):
    library = folder / f"{source.stem}.so"
    succeed(compiler, standard, "-shared", "-fPIC", "-I", HERE / "version_1", source, "-o", library)
    return library


def test_a_version_1_c_plugin_works(user):
    build_against_version_1("gcc", "-std=c99", HERE / "c_damping" / "c_damping.c", user.folder)
    assert_c_damping_works(user, user.folder)


@pytest.mark.parametrize("kind", KINDS)
def test_a_version_1_plugin_of_each_kind_passes_verification(user, kind):
    source = user.new_plugin(kind) / "mine.cpp"
    library = build_against_version_1("g++", "-std=c++20", source, user.folder)
    user.folia("plugins", "--verify", library, "--set", "grid.spacing=3")
