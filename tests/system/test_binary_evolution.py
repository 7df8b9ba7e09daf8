"""A very coarse binary through regrids and the three stages of a merger's grid."""

import h5py
import numpy as np
import pytest
from binaries import PAPER_FILE, at_rest, needs_lorene
from driver import Folia, Output

pytestmark = needs_lorene

STEP, STEPS = 2.56, 11
MERGER_STEP, COLLAPSE_STEP = 8, 10  # after which each stage begins


def staged_binary():
    """The stages come on the orbital phase and the time, long before the stars would merge."""
    turned = {"quantity": "/binary/phase", "above": 0.175}
    moving = [
        {"radii": [11, 11], "centre": [x, 0, 0], "follow": star, "until": turned}
        for star, x in (("star_1", -15.2), ("star_2", 15.2))
    ]
    merger = {"radii": [[28, 16, 11], [25, 12, 9]], "from": turned}
    collapse = {"radii": [4, 4, 3], "from": {"time": COLLAPSE_STEP * STEP}}
    return at_rest(PAPER_FILE) | {
        "grid": {
            "extent": [64, 51.2, 44.8],
            "spacing": 6.4,
            "symmetry": "bitant_pi",
            "refinement": [*moving, merger, collapse],
        },
        "time": {"end": (STEPS - 0.5) * STEP, "courant": 0.4},
        "hydro": {"plugin": "valencia", "atmosphere_density": 1e-20},
        "output": {"fields": [{"names": ["rho", "alpha"], "every": 0}]},
        "checkpoint": {"enabled": True},
    }


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    return Folia(tmp_path_factory.mktemp("binary")).run(staged_binary())


def equator(output, step):
    """{(level, x, y of the box's first cell): (rho, alpha)} after a step."""
    with h5py.File(output.folder / "fields" / f"xy_{step:08}.h5") as file:
        boxes = [box for level in file.values() for box in level.values()]
        return {
            (box.attrs["level"], *box.attrs["origin"][:2]): (box["rho"][0], box["alpha"][0])
            for box in boxes
        }


def layout(output, step, level):
    boxes = equator(output, step).items()
    return [(place, rho.shape) for place, (rho, _) in boxes if place[0] == level]


def test_the_stars_set_off_anticlockwise_at_lorenes_angular_velocity(folia):
    # Ten cells to a star's radius: with five, truncation alone comes to 1%.
    series = folia.run(staged_binary(), {"grid.spacing": 3.2, "time.end": STEP}).series()
    time, phase = series["/binary/phase"][-1]
    assert phase / time == pytest.approx(0.009388, rel=0.01)
    assert series["/star_2/x"][1, 1] > 0
    assert series["/star_2/y"][1, 1] > 0


def test_a_zero_shift_leaves_the_rest_of_the_data_alone(folia):
    def initial_fields(zero_shift):
        fields = [{"names": ["beta_y", "K_xy", "S_y"], "every": 1}]
        settings = {"initial_data.zero_shift": zero_shift, "output.fields": fields}
        with h5py.File(
            folia.run(at_rest(PAPER_FILE), settings).folder / "fields/xy_00000000.h5"
        ) as file:
            return [file["level_0/box_0"][name][:] for name in fields[0]["names"]]

    (shift, *rest), (zeroed, *others) = initial_fields(False), initial_fields(True)
    assert np.abs(shift).max() > 0.02
    assert not zeroed.any()
    assert np.any(rest, axis=(1, 2, 3)).all()
    np.testing.assert_array_equal(others, rest)


def test_the_boxes_move_and_then_change_with_each_stage(reference):
    moving = [layout(reference, step, 2) for step in range(MERGER_STEP + 1)]
    assert all(len(boxes) == 2 for boxes in moving)
    assert len({tuple(boxes) for boxes in moving}) >= 3
    assert len(layout(reference, MERGER_STEP + 1, 2)) == 1
    assert not layout(reference, COLLAPSE_STEP, 3)
    assert layout(reference, COLLAPSE_STEP + 1, 3)


def test_baryon_mass_is_conserved(reference):
    mass = reference.series()["/hydro/baryon_mass"][:, 1]
    assert np.abs(mass[:MERGER_STEP] / mass[0] - 1).max() < 1e-14
    # Later, a trace of matter reaches the outer boundary.
    assert np.abs(mass / mass[0] - 1).max() < 1e-12


def test_pi_symmetry_agrees_with_the_half_space(folia, reference):
    half = folia.run(staged_binary(), {"grid.symmetry": "bitant"}).series()
    for name, rows in reference.series().items():
        np.testing.assert_allclose(half[name], rows, rtol=1e-10, atol=1e-13, err_msg=name)


def test_ranks_threads_and_a_restart_at_a_change_of_stage_alter_no_bit(folia, reference):
    first = folia.run(staged_binary(), {"time.end": (MERGER_STEP - 0.5) * STEP}, ranks=3)
    arguments = ("run", folia.write(staged_binary()), "--output", first.folder, "--resume")
    result = folia(*arguments, threads=2)
    assert result.returncode == 0, result.stdout + result.stderr

    resumed = Output(first.folder)
    assert resumed.summary()["resumes"] == 1
    np.testing.assert_equal(resumed.series(), reference.series())
    np.testing.assert_equal(equator(resumed, STEPS), equator(reference, STEPS))
