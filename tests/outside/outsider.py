"""Someone with an installed Folia, a compiler and an empty folder."""

import json
import os
import subprocess

from driver import Output, environment, set_arguments

WARNINGS = "-Wall -Wextra -Wpedantic -Wshadow -Werror"


def attempt(*words, cwd=None):
    variables = environment()
    del variables["FOLIA_PLUGIN_PATH"]
    variables.pop("MAKEFLAGS", None)
    return subprocess.run(
        [os.fspath(word) for word in words],
        cwd=cwd,
        env=variables,
        capture_output=True,
        text=True,
        check=False,
    )


def succeed(*words, cwd=None):
    result = attempt(*words, cwd=cwd)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout + result.stderr


class Outsider:
    def __init__(self, prefix, folder):
        self.prefix, self.folder = prefix, folder
        self.executable = prefix / "bin" / "folia"
        self.runs = 0

    def folia(self, *arguments):
        return succeed(self.executable, *arguments, cwd=self.folder)

    def new_plugin(self, kind, name="mine"):
        self.folia("new-plugin", kind, name)
        return self.folder / name

    def build(self, project, *settings, language="CXX"):
        flags = f"-DCMAKE_{language}_FLAGS={WARNINGS}"
        succeed("cmake", "-B", "build", "-G", "Ninja", flags, *settings, cwd=project)
        succeed("cmake", "--build", "build", "--parallel", "1", cwd=project)

    def tested_plugin(self, kind, name="mine", *settings):
        """Follows the README of a new plugin, and returns its run description."""
        project = self.new_plugin(kind, name)
        self.build(project, *settings)
        report = succeed("ctest", "--test-dir", "build", "--output-on-failure", cwd=project)
        assert "0 tests failed out of 2" in report
        return project / "run.json"

    def run(self, file, settings=None):
        self.runs += 1
        folder = self.folder / f"output_{self.runs}"
        return Output(folder, self.folia("run", file, "--output", folder, *set_arguments(settings)))

    def refined(self, file, factor, settings=None):
        """Runs on a finer grid. An axis that is two cells across stays so."""
        grid = json.loads(file.read_text())["grid"]
        spacing = grid["spacing"] / factor
        extent = [spacing if width == grid["spacing"] else width for width in grid["extent"]]
        return self.run(file, {"grid.spacing": spacing, "grid.extent": extent} | (settings or {}))
