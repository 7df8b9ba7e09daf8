"""The numbers that pages show, for made-up runs of known answer."""

from types import SimpleNamespace

import made_up_run
import numpy as np
import pytest
from folia_tools.arrays import Series
from folia_tools.output import field_files
from folia_tools.report.convergence_section import convergence_sections, families
from folia_tools.report.run_page import run_page
from folia_tools.report.slice_section import colouring_of, outline
from folia_tools.report.wave_section import best_radius
from folia_tools.text import number
from made_up_run import ORDER, write_merger

# One solar mass, from the published constants.
KM, MS, G_PER_CM3 = 1.476625, 4.925491e-3, 6.17583e17


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mergers")
    return [write_merger(folder / str(h), h, f"h{h}") for h in (1.0, 1.5, 2.0, 2 / 3)]


def by_title(sections):
    return {getattr(item, "title", ""): item for section in sections for item in section.items}


def test_a_run_is_shown_in_physical_units(runs):
    items, error = by_title(run_page(runs[0], None).sections), 0.2**ORDER
    density = items["Maximum density"].curves[0]
    assert density.x[-1] == pytest.approx(2000 * MS)
    assert density.y[-1] == pytest.approx(1e-3 * (1 + error) * G_PER_CM3)
    assert items["Hamiltonian constraint"].curves[0].y[0] == pytest.approx(1e-6 * error / KM**2)
    assert items["Trajectories"].curves[1].x[0] == pytest.approx(-15 * KM)

    frequency = items["Frequency of Ψ₄, (2, 2) mode"].curves[0]
    omega = 2 * (0.01 + 8e-6 * frequency.x / MS) * (1 + 0.01 * error)
    assert frequency.y == pytest.approx(omega / (2 * np.pi * MS))
    # The chirp is slow, so its strain is nearly Psi4 / omega^2.
    strain = items["Strain, (2, 2) mode"].curves[0]
    time = strain.x[strain.x > 0] / MS
    peak = np.max(np.abs(made_up_run.psi4(time, error)) / (0.02 + 16e-6 * time) ** 2)
    assert strain.y.max() == pytest.approx(peak * KM / 3.0857e21, rel=0.05, abs=0)


def test_the_cutoff_comes_from_the_orbit_unless_it_is_given(runs):
    def cutoff_hz(given):
        return by_title(run_page(runs[0], given).sections)["Radiated in all"].rows[0][2]

    half_turn = max(np.roots([4e-6, 0.01, -np.pi]))
    assert cutoff_hz(None) == pytest.approx(1.5 / (2 * half_turn * MS * 1e-3), rel=0.01)
    assert cutoff_hz(2 * np.pi * 0.3 * MS) == 300


def test_only_runs_that_differ_in_resolution_alone_are_compared(runs, tmp_path):
    other = write_merger(tmp_path, 1.2, formulation="z4c")
    assert [family.runs for family in families([other, *runs])] == [[runs[1], runs[0], runs[3]]]
    assert families([other, *runs[:2]]) == []


def test_convergence_of_fields_and_remnant(runs):
    items = by_title(convergence_sections(runs))
    alpha, exact = items["Overall order of fields"].rows
    assert np.isnan(exact[3:]).all()
    assert alpha == ["alpha", "volume", 2, ORDER, ORDER, ORDER]
    for curve in items["Order of convergence of alpha"].curves:
        assert curve.y == pytest.approx([ORDER] * 2, abs=1e-3)
    limits = {row[0]: row[4:6] for row in items["Richardson extrapolation"].rows}
    assert limits == {
        "Horizon mass [M☉]": pytest.approx([ORDER, made_up_run.MASS]),
        "Horizon spin": pytest.approx([ORDER, made_up_run.SPIN]),
        "Horizon first found [ms]": pytest.approx([ORDER, (made_up_run.FORMATION + 10) * MS]),
    }


@pytest.mark.parametrize("part", ["amplitude", "phase"])
def test_rescaled_residuals_of_the_wave_coincide(runs, part):
    chart = by_title(convergence_sections(runs))[f"Residuals of the {part} of Ψ₄"]
    # The errors of time and amplitude have a product, which is of higher order.
    coarse, fine = (curve.y for curve in chart.curves)
    assert float(chart.curves[1].label.split()[-1]) == pytest.approx(1.5**ORDER, rel=0.003)
    assert np.abs(coarse - fine).max() < 0.003 * np.abs(coarse).max()


def test_the_phase_says_how_well_it_is_aligned(runs):
    caption = by_title(convergence_sections(runs))["Residuals of the phase of Ψ₄"].caption
    # The horizon is sought every 10, and at its formation the mode turns by 0.044 in unit time.
    assert "0.049 ms apart, so the alignment is uncertain by 0.44 rad" in caption


def test_a_plane_is_unfolded_with_its_parity_and_outlined(runs):
    snapshot = field_files.snapshots(runs[0].folder)["volume", "beta_x"][0]
    coarse, fine = field_files.read_plane(snapshot, "beta_x", "bitant_pi")
    assert coarse.values.shape == (48, 48, 1)
    assert coarse.values[:, 7, 0] == pytest.approx(np.arange(-23.5, 24))
    # A half turn takes the wide box at y < 0 to x < 0, y > 0.
    assert fine.values[0, -1, 0] == -11.75
    assert np.isnan(fine.values[0, 0, 0])
    faces = np.array(outline(fine, 2))
    assert np.abs(faces[:, 1] - faces[:, 0]).sum() == pytest.approx(96 * KM)


def test_a_density_with_a_vacuum_is_coloured_by_decades():
    norm = colouring_of(np.array([0, 1e-12, 1e-3]))["norm"]
    assert norm(np.array([0, 1e-7, 1e-3])).tolist() == pytest.approx([0, 0.5, 1])


@pytest.mark.parametrize(("far_peak", "expected"), [(0.9, 450), (0.1, 90)])
def test_a_campaign_passes_over_a_sphere_that_missed_the_merger(far_peak, expected):
    peaks = {45: 1.1, 90: 1, 450: far_peak}
    modes = {r: {(2, 2): Series(np.zeros(1), np.array([peak / r]))} for r, peak in peaks.items()}
    assert best_radius([SimpleNamespace(psi4=modes)], peaks) == expected


def test_numbers_read_as_in_print():
    shown = [number(x, 3) for x in (7.905e14, -1.5e-7, 1.44, float("nan"))]
    assert shown == ["7.9×10¹⁴", "-1.5×10⁻⁷", "1.44", "n/a"]
