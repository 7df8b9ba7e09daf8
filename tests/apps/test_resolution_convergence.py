"""The merger's orders, from summaries whose errors follow known powers of the spacing."""

import numpy as np
import pytest
import study_summaries
from folia_tools.analysis.convergence import overall_order
from folia_tools.arrays import Series
from harness import judge
from resolution_convergence import (
    SPACINGS,
    extrapolated,
    findings,
    finest_three,
    phase_residuals,
    spacings_of,
)
from resolution_summaries import peak_of


def merger(spacing):
    """The phase errs at third order until the peak, and the ringdown's frequency at second."""
    time = np.arange(204.0, 1900, 2)
    peak = 1700 - 10 * spacing**3
    before, after = np.minimum(time, peak), np.maximum(time - peak, 0)
    phase = 0.03 * before * (1 + 0.1 * spacing**3) + (0.19 + 0.01 * spacing**2) * after
    figures = {"wave_peak_time": peak + 20 * (1 - spacing**3), "remnant_mass": 3.22 + spacing**4}
    return {"figures": figures, "series": {"wave_phase": [time, phase]}}


RUNS = finest_three({name: merger(spacing) for name, spacing in SPACINGS.items()})


def test_the_finest_runs_are_chosen_and_listed_from_coarse_to_fine():
    assert list(RUNS) == ["0.4", "0.283", "0.2"]
    assert list(finest_three(dict.fromkeys(["0.283", "0.4", "0.566"]))) == ["0.566", "0.4", "0.283"]


@pytest.mark.parametrize(("stage", "order"), [("inspiral", 3), ("aligned_ringdown", 2)])
def test_each_stage_has_its_own_order(stage, order):
    found = overall_order(spacings_of(RUNS), phase_residuals(RUNS)[stage])
    assert found == pytest.approx(order, abs=1e-3)


def test_a_figure_extrapolates_to_its_limit():
    assert extrapolated(RUNS, "remnant_mass") == pytest.approx((4, 3.22))


def test_the_peak_is_found_between_the_samples():
    time = np.arange(1600.0, 1800, 2)
    found = peak_of(Series(time, 0.006 / np.cosh((time - 1700.7) / 40)))
    assert found == pytest.approx((1700.7, 0.006), rel=1e-4)  # a parabola misses the quartic term


def test_a_first_order_error_in_the_stored_phases_is_noticed(capsys):
    runs = finest_three(study_summaries.load("resolutions"))
    assert judge("stored", findings(runs)) == 0
    for name, run in runs.items():
        time, phase = np.array(run["series"]["wave_phase"])
        run["series"]["wave_phase"] = [time, phase * (1 - 0.1 * SPACINGS[name])]
    assert judge("spoilt", findings(runs)) == 1
    missed = [line for line in capsys.readouterr().out.splitlines() if "MISSED" in line]
    assert sum("order of the phase" in line for line in missed) == 3
