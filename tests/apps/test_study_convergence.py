"""The merger's convergence, from summaries whose errors are of third order."""

import numpy as np
import pytest
from study_convergence import findings


def merger(spacing):
    error = (spacing / 20) ** 3
    formed = 1700 + 60 * error
    time = np.linspace(200, 1950, 120)
    phase = (0.03 + 1e-4 * error) * time + 1e-6 * time**2
    amplitude = 1e-3 * (1 + 0.1 * error) * np.exp(time / 1000)
    figures = {
        "first_horizon": formed,
        "remnant_mass": 3.22 - 0.02 * error,
        "remnant_spin": 0.84 - 0.01 * error,
        "wave_peak": 0.007 + 1e-4 * (spacing == 16),
        "wave_phase_at_peak": 56 + error,
    }
    series = {"wave_phase": [time, phase], "wave_amplitude": [time, amplitude]}
    return {"coarsest_spacing": spacing, "figures": figures, "series": series}


def sweep(*spacings):
    return {f"spacing-{spacing}": merger(spacing) for spacing in spacings}


def test_orders_and_limits_are_those_of_the_errors():
    found = dict(findings(sweep(12.8, 16, 20.48) | {"z4c": merger(10)}))
    for name in ("first_horizon", "remnant_mass", "the inspiral's wave_phase"):
        assert found[f"order of {name}"] == pytest.approx(3)
    assert found["order of the inspiral's wave_amplitude"] == pytest.approx(3)
    assert found["extrapolated first_horizon"] == pytest.approx(1700)
    assert found["extrapolated remnant_spin"] == pytest.approx(0.84)
    last_of_inspiral = 200 + 76 * 1750 / 119
    wanted = 1e-4 * (0.8**3 - 0.64**3) * last_of_inspiral
    assert found["largest fine residual of wave_phase"] == pytest.approx(wanted, rel=0.01)


def test_a_figure_that_does_not_converge_has_no_limit():
    assert np.isnan(dict(findings(sweep(20.48, 16, 12.8)))["extrapolated wave_peak"])


def test_a_run_without_a_remnant_is_not_a_resolution():
    runs = sweep(20.48, 16, 12.8)
    del runs["spacing-12.8"]["figures"]["remnant_mass"]
    assert not list(findings(runs))
