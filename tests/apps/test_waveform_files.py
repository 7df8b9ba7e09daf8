"""The files of `folia waveform`, read as their users would."""

import json

import h5py
import numpy as np
import pytest
from folia_tools import BadInputError, open_run
from folia_tools.waveform.command import waveform
from made_up_waves import MASS, known_strain, mismatch, write_run
from scipy.interpolate import make_interp_spline

MASSES = (1.53, 1.2)  # The heavier body is the run's second.
TOTAL = sum(MASSES)


def export(folder, catalogue, masses=None):
    assert waveform(folder, catalogue, None, None, None, None, masses) == 0


def describe(folder, **initial_data):
    description = json.loads((folder / "run.json").read_text())
    (folder / "run.json").write_text(json.dumps(description | {"initial_data": initial_data}))


@pytest.fixture
def folder(tmp_path):
    return write_run(tmp_path, known_strain(), radii=(300, 500, 800), faults=0)


def test_the_core_format_and_folias_own(folder):
    export(folder, "core")
    exact = known_strain()
    with h5py.File(folder / "strain.h5") as file:
        assert len(file) == 12
        time, real, imaginary = file["l3_m-3"][:].T
    assert mismatch(real + 1j * imaginary, exact[3, -3](time)) < 1e-4
    results = json.loads((folder / "waveform.json").read_text())
    assert len(results["kick"]) == len(results["errors"]["kick"]) == 3

    with h5py.File(folder / "core" / "data.h5") as file:
        h, psi4 = file["rh_22/Rh_l2_m2_rInf.txt"][:], file["rpsi4_22/Rpsi4_l2_m2_rInf.txt"][:]
        energetics = file["energy/EJ_rInf.txt"][:]
    row = np.searchsorted(time, 1500)
    value, rate, second = (exact[2, 2](time[row], n) / TOTAL for n in range(3))
    omega = -TOTAL * np.imag(rate / value)
    wanted = [time[row] / TOTAL, value.real, value.imag, omega, abs(value)]
    assert h[row, :5] == pytest.approx(wanted, abs=3e-4)
    assert h[:, 4] * np.exp(-1j * h[:, 5]) == pytest.approx(h[:, 1] + 1j * h[:, 2])
    assert psi4[row, 1] + 1j * psi4[row, 2] == pytest.approx(second, rel=1e-3)
    product, energy = np.prod(MASSES), results["radiated_energy"]
    assert energetics[0, 0] == pytest.approx(7.3 / product)
    assert energetics[-1, 1] == pytest.approx((MASS - energy - TOTAL) * TOTAL / product)
    lines = (folder / "core" / "metadata.txt").read_text().splitlines()
    metadata = dict(map(str.strip, line.split("=")) for line in lines)
    assert (float(metadata["id_mass"]), float(metadata["id_mass_starA"])) == (TOTAL, 1.53)


def test_lalsuite_generates_folias_polarisations_from_the_lvk_file(folder):
    simulation = pytest.importorskip("lalsimulation", reason="`make tools` installs lalsuite")
    lal = pytest.importorskip("lal")
    describe(folder, plugin="black_hole_binary", holes=[{"spin": [0, 0, s]} for s in (0.3, -0.1)])
    export(folder, "lvk")
    path = str(folder / "strain_lvk.h5")
    with h5py.File(path) as file:
        attributes, start = dict(file.attrs), file["amp_l2_m2/X"][0] * TOTAL
    own = open_run(folder).waveform()

    # The heavier body starts at x > 0, and h22 = -A exp(-2 i phi) turns through two phi.
    time = np.linspace(0, start + own.merger_time.value, 200)
    angle = -np.unwrap(np.angle(-known_strain()[2, 2](time)))[-1] / 2
    direction = attributes["nhatx"] + 1j * attributes["nhaty"]
    assert direction == pytest.approx(np.exp(1j * angle), abs=0.02)

    parameters = lal.CreateDict()
    simulation.SimInspiralWaveformParamsInsertNumRelData(parameters, path)
    distance, inclination, phase = 1e8 * lal.PC_SI, 1.1, 0.6
    lowest = attributes["f_lower_at_1MSUN"] / TOTAL
    masses = (attributes[name] * TOTAL * lal.MSUN_SI for name in ("mass1", "mass2"))
    theirs = simulation.SimInspiralChooseTDWaveform(
        *masses, 0, 0, -0.1, 0, 0, 0.3, distance, inclination, phase, 0, 0, 0,
        1 / 65536, lowest, lowest, parameters, simulation.NR_hdf5,
    )  # fmt: skip
    # LAL's observer is at pi / 2 - phase from the heavier body.
    ours = own.polarisations(inclination, np.angle(direction) + np.pi / 2 - phase)
    for series, polarisation in zip(theirs, ours, strict=True):
        seconds = float(series.epoch) + series.deltaT * np.arange(series.data.length)
        wanted = make_interp_spline(*polarisation, k=5)(
            seconds / lal.MTSUN_SI + own.merger_time.value
        )
        found = series.data.data * distance / lal.MRSUN_SI
        assert seconds[0] / lal.MTSUN_SI == pytest.approx(start, abs=1e-3)
        assert np.abs(found - wanted).max() < 5e-5 * np.abs(wanted).max()


def test_unknown_masses_are_asked_for_unless_the_bodies_are_equal(tmp_path, capsys):
    for odd in (0.1, 0):
        write_run(tmp_path, known_strain(odd=odd), radii=[800], faults=0)
        with h5py.File(tmp_path / "series.h5", "r+") as file:
            del file["initial_data/body_1"], file["initial_data/body_2"]
        if odd:
            with pytest.raises(BadInputError, match="--masses"):
                export(tmp_path, "lvk")
            assert not (tmp_path / "strain.h5").exists()
    export(tmp_path, "lvk")
    assert "each is taken as 1.35" in capsys.readouterr().err
    export(tmp_path, "lvk", [1, 3])
    with h5py.File(tmp_path / "strain_lvk.h5") as file:
        assert (file.attrs["mass1"], file.attrs["eta"]) == (0.75, 3 / 16)


def test_a_precessing_binary_is_refused(folder):
    describe(folder, plugin="black_hole_binary", holes=[{"spin": [0.5, 0, 0]}, {}])
    with pytest.raises(BadInputError, match="spins along z"):
        export(folder, "lvk")


def test_kuibit_finds_the_same_strain_of_a_merger_on_a_sphere(tmp_path):
    simdir = pytest.importorskip("kuibit.simdir", reason="`make tools` installs kuibit")
    write_run(tmp_path, {(2, 2): known_strain()[2, 2]}, radii=[600])
    own = open_run(tmp_path).waveform(order=0)
    detector = simdir.SimDir(str(tmp_path)).gravitationalwaves[600.0]
    theirs = detector.get_strain_lm(2, 2, 1 / own.cutoff).y
    assert mismatch(theirs, own.strain[2, 2].values) < 2e-7
