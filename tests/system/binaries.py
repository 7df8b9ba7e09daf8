"""What the tests of binaries share."""

import pytest
from driver import BUILD, ROOT

DATA = ROOT / "tests" / "data"
PAPER_FILE = ROOT / "examples" / "data" / "bns_gamma2_mb1779_45km.resu"

needs_lorene = pytest.mark.skipif(
    not (BUILD / "lib" / "folia" / "plugins" / "lorene_binary.so").exists(),
    reason="lorene_binary is built only where liblorene-dev is installed",
)


def at_rest(file):
    """A run that sets up a binary on a small grid, analyses it and stops."""
    return {
        "name": "binary",
        "grid": {"extent": 51.2, "spacing": 6.4, "symmetry": "bitant"},
        "time": {"end": 0},
        "initial_data": {"plugin": "lorene_binary", "file": str(file)},
        "formulation": {"plugin": "ccz4"},
        "damping": {"plugin": "inverse_lapse", "kappa1": 0.05},
        "hydro": {"plugin": "valencia"},
        "eos": {"plugin": "ideal_gas", "gamma": 2},
        "analysis": [{"plugin": "star_tracker"}],
        "checkpoint": {"enabled": False},
    }
