"""Run descriptions whose plugins are copies of tests/core/plugins/stand_in.c."""

import json

from driver import TEST_PLUGINS, set_arguments

STAND_IN = TEST_PLUGINS / "stand_in" / "stand_in.so"


def install(folder, *names, change=lambda library: library):
    """Puts plugins in the folder that `small_run` searches, and returns the last one's file."""
    (folder / "plugins").mkdir(parents=True, exist_ok=True)
    for name in names:
        file = folder / "plugins" / f"{name}.so"
        file.write_bytes(change(STAND_IN.read_bytes()))
    return file


def small_run(folder, **changes):
    install(folder, "initial_data", "analysis")
    return {
        "plugin_path": ["plugins"],
        "grid": {"extent": 4, "spacing": 1, "symmetry": "octant"},
        "time": {"end": 0},
        "initial_data": {"plugin": "initial_data"},
        "formulation": {"plugin": "toy_wave"},
        "checkpoint": {"enabled": False},
    } | changes


def check(folia, settings=None, **changes):
    file = folia.write(small_run(folia.folder, **changes))
    return folia("check", file, *set_arguments(settings))


def resolved(folia, file, *arguments):
    """What run.json says that the file means."""
    result = folia("run", file, "--output", "output", "--overwrite", *arguments)
    assert result.returncode == 0, result.stderr
    return json.loads((folia.folder / "output" / "run.json").read_text())


def assert_accepted(result, *parts):
    assert result.returncode == 0, result.stderr
    for part in parts:
        assert str(part) in result.stderr


def assert_refused(result, *parts):
    assert result.returncode == 2, result.stderr
    assert result.stderr.count("error: ") == 1
    for part in parts:
        assert str(part) in result.stderr
