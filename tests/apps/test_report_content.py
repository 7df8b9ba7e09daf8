"""The numbers that pages show, for made-up runs of known answer."""

import ast
from pathlib import Path

import folia_tools
import h5py
import made_up_run
import made_up_waves
import numpy as np
import pytest
from folia_tools import open_run
from folia_tools.output.descriptions import resolution_sets
from folia_tools.report.convergence_section import convergence_sections
from folia_tools.report.overlay import overlay
from folia_tools.report.planes import colouring_of, outline
from folia_tools.report.run_page import run_page
from folia_tools.report.spheres import best_radius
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


def convergence_of(runs):
    return by_title(convergence_sections([sorted(runs, key=lambda r: -r.finest_spacing)], None))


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


def test_the_main_results_come_first(tmp_path):
    strain = made_up_waves.known_strain()
    page = run_page(open_run(made_up_waves.write_run(tmp_path, strain)), None)
    assert [fact.label for fact in page.facts[:4]] == [
        "Radiated energy", "Radiated angular momentum", "Kick", "Merger time"
    ]  # fmt: skip
    assert page.sections[0].items[0].title == "At infinity"
    curve = by_title(page.sections)["Strain, (2, 2) mode"].curves[0]
    at_100_mpc = strain[2, 2](curve.x / MS).real * KM / 3.0857e21
    assert np.abs(curve.y - at_100_mpc).max() < 0.02 * at_100_mpc.max()


def test_the_cutoff_comes_from_the_signal_unless_it_is_given(runs):
    def cutoff_hz(given):
        return by_title(run_page(runs[0], given).sections)["At infinity"].rows[0][-1]

    first_hz = 0.02 / (2 * np.pi * MS * 1e-3)
    assert first_hz / 3 < cutoff_hz(None) < first_hz
    assert cutoff_hz(0.3 * MS) == 300


def test_only_runs_that_differ_in_resolution_alone_are_compared(runs, tmp_path):
    other = write_merger(tmp_path, 1.2, formulation="z4c")
    descriptions = [run.description for run in (other, *runs)]
    assert resolution_sets(descriptions) == [[3, 2, 1, 4]]
    assert resolution_sets(descriptions[:3]) == []


def test_convergence_of_fields_and_remnant(runs):
    items = convergence_of(runs)
    alpha, exact = items["Overall order of fields"].rows
    assert np.isnan(exact[3:]).all()
    assert alpha == ["alpha", "volume", 2, ORDER, ORDER, ORDER]
    for curve in items["Order of convergence of alpha"].curves:
        assert curve.y == pytest.approx([ORDER] * 2, abs=1e-3)
    limits = {row[0]: row[4:6] for row in items["Richardson extrapolation"].rows}
    assert {title: row for title, row in limits.items() if "Horizon" in title} == {
        "Horizon mass [M☉]": pytest.approx([ORDER, made_up_run.MASS]),
        "Horizon spin": pytest.approx([ORDER, made_up_run.SPIN]),
        "Horizon first found [ms]": pytest.approx([ORDER, (made_up_run.FORMATION + 10) * MS]),
    }


@pytest.mark.parametrize("part", ["amplitude", "phase"])
def test_rescaled_residuals_of_the_wave_coincide(runs, part):
    chart = convergence_of(runs)[f"Residuals of the {part} of Ψ₄"]
    # The errors of time and amplitude have a product, which is of higher order.
    coarse, fine = (curve.y for curve in chart.curves)
    assert float(chart.curves[1].label.split()[-1]) == pytest.approx(1.5**ORDER, rel=0.003)
    assert np.abs(coarse - fine).max() < 0.003 * np.abs(coarse).max()


def test_the_phase_says_how_well_it_is_aligned(runs):
    caption = convergence_of(runs)["Residuals of the phase of Ψ₄"].caption
    # The horizon is sought every 10, and at its formation the mode turns by 0.044 in unit time.
    assert "0.049 ms apart, so the alignment is uncertain by 0.44 rad" in caption


def test_a_plane_is_unfolded_with_its_parity_and_outlined(runs):
    coarse, fine = runs[0].fields["volume", "beta_x"][0].levels("xy")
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


@pytest.mark.parametrize(("far_share", "expected"), [(0.9, 1500), (0.4, 300)])
def test_a_campaign_passes_over_a_sphere_where_the_waves_have_faded(tmp_path, far_share, expected):
    def faded(h, degree, time, radius):
        return h(time, 2) * (far_share if radius > 300 else 1)

    strain = {(2, 2): made_up_waves.known_strain()[2, 2]}
    made_up_waves.write_run(tmp_path, strain, radii=(300, 1500), end=4500, terms=faded)
    assert best_radius([open_run(tmp_path)], None) == expected


def test_what_does_not_converge_gets_no_credit(tmp_path):
    """The constraints settle on 1, at order 3.57, and the mass converges at order 0.4."""
    spacings = (2.0, 1.5, 1.0)
    for h in spacings:
        folder = write_merger(tmp_path / str(h), h).folder
        with h5py.File(folder / "series.h5", "r+") as file:
            file["constraints/hamiltonian_l2"][:, 1] = 1 + 1e-3 * h**3.57
            file["constraints/momentum_l2"] = [[0, h**2], [made_up_run.END, h**2]]
            file["horizon_1/mass"][:, 1] = 3 + 0.1 * h**0.4
        for name in (folder / "fields").iterdir():
            with h5py.File(name, "r+") as file:
                for box in (box for level in file.values() for box in level.values()):
                    for component, value in (("hamiltonian", 1 + 1e-3 * h**3.57), ("Theta", h**2)):
                        box[component] = np.full(box["alpha"].shape, value)
                        box[component].attrs["parity"] = [1, 1, 1]
    items = convergence_of([open_run(tmp_path / str(h)) for h in spacings])
    verdicts = [row[-2:] for row in items["Convergence of the constraints"].rows]
    assert verdicts == [[0.01, "no"], [2, "yes"]]
    orders = {row[0]: row[3:] for row in items["Overall order of fields"].rows}
    assert (orders["hamiltonian"], orders["Theta"]) == ([0.01] * 3, [2] * 3)
    order, limit = items["Richardson extrapolation"].rows[0][4:6]
    assert order == 0.4
    assert np.isnan(limit)


def test_an_overlay_gives_each_swept_key_its_own_means(tmp_path):
    settings = [
        {"grid.spacing": h, "formulation.plugin": name} for h in (3, 2) for name in ("ccz4", "z4c")
    ]
    names = [f"spacing-{h}_{name}" for h, name in map(dict.values, settings)]
    runs = [
        write_merger(tmp_path / name, each["grid.spacing"], name)
        for name, each in zip(names, settings, strict=True)
    ]
    assert list(overlay(runs, settings).values()) == [
        ("ccz4, h = 1107 m", 0, 0),
        ("z4c, h = 1107 m", 1, 0),
        ("ccz4, h = 738.3 m", 0, 1),
        ("z4c, h = 738.3 m", 1, 1),
    ]


def test_the_report_reads_runs_only_through_the_public_interface():
    # These do arithmetic, make text or write a file. None reads a run.
    allowed = ("report", "analysis", "arrays", "text", "errors", "output.files", "waveform.summary")
    for file in (Path(folia_tools.__file__).parent / "report").glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                assert not {each.name for each in node.names} & {"h5py", "folia_tools"}
            elif isinstance(node, ast.ImportFrom) and node.module.startswith("folia_tools"):
                for name in (f"{node.module}.{each.name}"[12:] for each in node.names):
                    assert name in folia_tools.__all__ or name.startswith(allowed), (file, name)


def test_numbers_read_as_in_print():
    shown = [number(x, 3) for x in (7.905e14, -1.5e-7, 1.44, float("nan"))]
    assert shown == ["7.9×10¹⁴", "-1.5×10⁻⁷", "1.44", "n/a"]
