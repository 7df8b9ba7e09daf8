"""What validation/studies.py makes of runs whose figures are known."""

import json

import h5py
import numpy as np
import pytest
import study_summaries
from study_summaries import mass_error

MASS, FORMED = 1.4432, 50


def hole(end_in_masses, errors):
    """A horizon's mass, which is off by errors[age] at a few ages."""
    ages = np.arange(end_in_masses + 1)
    return np.array([FORMED + MASS * ages, [MASS * (1 + errors.get(age, 0)) for age in ages]])


def write_run(folder, status, mass):
    folder.mkdir(parents=True)
    (folder / "run.json").write_text(json.dumps({"grid": {"spacing": 4}, "initial_data": {}}))
    ending = {"status": status, "time": mass[0, -1], "cell_updates": 1}
    (folder / "summary.json").write_text(json.dumps(ending))
    with h5py.File(folder / "series.h5", "w") as file:
        file["horizon_1/mass"] = mass.T


def test_the_mass_error_is_the_largest_in_the_papers_window():
    series = hole(830, {199: 0.05, 201: 0.001, 799: -0.002, 801: 0.09})
    assert mass_error(series, MASS, 200) == pytest.approx(0.002)
    assert mass_error(series, MASS, 0) == pytest.approx(0.05)


def test_a_hole_that_does_not_last_has_no_mass_error():
    assert mass_error(hole(799, {}), MASS, 0) is None


def test_a_study_is_summarised_in_parts_and_only_from_runs_that_ended(tmp_path, monkeypatch):
    monkeypatch.setattr(study_summaries, "RESULTS", tmp_path)
    # Thinning the series drops this age, and must not hide its error.
    write_run(tmp_path / "first" / "good", "finished", hole(830, {403: 0.003}))
    write_run(tmp_path / "second" / "unstable", "failed", hole(100, {}))
    write_run(tmp_path / "second" / "unfinished", "stopped", hole(100, {}))
    for part in ("first", "second"):
        study_summaries.add("collapse", tmp_path / part)
    runs = study_summaries.load("collapse")
    assert list(runs) == ["good", "unstable"]
    assert runs["good"]["figures"]["mass_error"] == pytest.approx(0.003)
    assert max(runs["good"]["series"]["mass"][1]) == MASS
    assert runs["unstable"]["figures"]["mass_error"] is None


def write_merger(folder, end):
    """A wave of frequency 0.1 that peaks at t - r = 1000, after a stronger burst at t - r = 10."""
    time = np.arange(end + 1.0)
    write_run(folder, "failed", np.array([time, 3 + 0 * time]))
    with h5py.File(folder / "series.h5", "a") as file:
        for name in ("constraints/hamiltonian_l2", "binary/phase", "horizon_1/spin"):
            file[name] = np.array([time, 0 * time]).T
    retarded = time - 90
    amplitude = 0.02 * np.exp(-(((retarded - 1000) / 300) ** 2)) + (retarded == 10)
    psi4 = amplitude / 90 * np.exp(-0.1j * retarded)
    with h5py.File(folder / "mp_psi4.h5", "w") as file:
        file["l2_m2_r90.00"] = np.array([time, psi4.real, psi4.imag]).T


def test_a_mergers_wave_is_given_in_retarded_time_without_the_first_burst(tmp_path):
    write_merger(tmp_path / "run", 1500)
    run = study_summaries.summarise("merger", tmp_path / "run")
    assert run["figures"]["wave_peak_time"] == 1000
    assert run["figures"]["wave_peak"] == pytest.approx(0.02)
    time, phase = np.array(run["series"]["wave_phase"])
    assert np.diff(phase) / np.diff(time) == pytest.approx(0.1, rel=1e-4)


def test_a_merger_that_fails_before_its_wave_arrives_has_no_peak(tmp_path):
    write_merger(tmp_path / "run", 200)
    assert "wave_peak" not in study_summaries.summarise("merger", tmp_path / "run")["figures"]
