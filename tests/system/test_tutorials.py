"""The run descriptions, commands and scripts of the manual's tutorials."""

import re
import shlex
import subprocess
import sys

import pytest
from driver import BUILD, ROOT, environment


def listings(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


def test_the_star_rings_at_the_frequency_of_linear_theory(folia):
    (description,) = listings("tutorial-star.md", "json")
    (folia.folder / "star.json").write_text(description)
    _, commands = listings("tutorial-star.md", "sh")
    for command in commands.splitlines():
        result = folia(*shlex.split(command)[1:])
        assert result.returncode == 0, result.stderr
        assert "warning" not in result.stderr

    (script,) = listings("tutorial-star.md", "python")
    variables = environment() | {"PYTHONPATH": str(BUILD / "share" / "folia" / "python")}
    printed = subprocess.check_output(
        [sys.executable, "-c", script], cwd=folia.folder, env=variables, text=True
    )
    assert float(printed.split()[0]) == pytest.approx(1.4425, rel=0.01)
    assert f"It prints {printed.strip()}." in (ROOT / "docs" / "tutorial-star.md").read_text()


def test_the_binary_is_a_valid_run(folia):
    (description,) = listings("tutorial-binary.md", "json")
    (folia.folder / "binary.json").write_text(description)
    result = folia("check", "binary.json")
    assert result.returncode == 0, result.stderr
    assert "warning" not in result.stderr
