"""The Python package stands without the SDK, so it repeats the SDK's units to six digits."""

import re

import pytest
from driver import ROOT
from folia_tools import units


def test_the_python_package_has_the_units_of_the_sdk():
    header = (ROOT / "core/include/folia/units.hpp").read_text()
    si = {name: float(value) for name, value in re.findall(r"(\w+) = ([\d.e-]+);", header)}
    metres = si["GM_sun"] / si["c"] ** 2
    density = si["GM_sun"] / si["G"] / metres**3
    found = [units.KM, units.MS, units.G_PER_CM3, units.DYN_PER_CM2]
    exact = [metres / 1e3, 1e3 * metres / si["c"], density / 1e3, 10 * density * si["c"] ** 2]
    assert found == pytest.approx(exact, rel=3e-7)
