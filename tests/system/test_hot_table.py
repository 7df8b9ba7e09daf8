"""`hot_table` gives back the analytic EOS that its table was made from, in every format."""

import re
import shutil

import h5py
import numpy as np
import pytest
from driver import BUILD, example
from hot_table import ROWS, HotTable, round_trips
from hot_tables import (
    Matter,
    table_axes,
    write_compose,
    write_compose_hdf5,
    write_spectre,
    write_stellar_collapse,
)
from scipy.integrate import solve_ivp

# With negative eps, radiation, and a composition that varies through a star.
RICH = Matter(thermal_gamma=5 / 3, binding=2e-3, radiation=2.5e-13, Y_thin=0.45, Y_dense=0.08)
SMALL = table_axes((9, 7, 4), temperature=(0.1, 100))


def loaded(eos):
    return HotTable(BUILD, eos["file"])


def analytic(matter, states):
    rho, temperature, Y_e = (states[name] for name in ("rho", "temperature", "Y_e"))
    press, eps, entropy, _ = matter.state(rho, temperature, Y_e)
    # Complex steps give the derivatives.
    by_rho = np.imag(matter.state(rho * (1 + 1e-20j), temperature, Y_e)) * 1e20
    by_T = np.imag(matter.state(rho, temperature * (1 + 1e-20j), Y_e)) * 1e20
    sound = (by_rho[0] - by_T[0] * by_rho[2] / by_T[2]) / (rho * (1 + eps) + press)
    return {"press": press, "eps": eps, "entropy": entropy, "sound_speed_squared": sound}


@pytest.mark.parametrize("stretch", [0, 0.4], ids=["uniform", "uneven"])
def test_values_converge_at_second_order(tmp_path, stretch):
    errors = []
    for n in (1, 2):
        x, t, y = (np.linspace(0, 1, n * intervals + 1) for intervals in (48, 32, 8))
        x, t, y = (s + stretch * s * (1 - s) for s in (x, t, y))
        axes = 1e-9 * 2e6**x, 0.1 * 500**t, 0.05 + 0.5 * y
        table = loaded(write_stellar_collapse(tmp_path / f"{n}.h5", RICH, axes))
        states = table.random_states(5000)
        exact = analytic(RICH, states)
        scale = exact | {"eps": exact["eps"] + 2 * RICH.binding}
        errors.append([np.mean(np.abs(states[k] - exact[k]) / scale[k]) for k in exact])
    assert np.log2(np.divide(*errors)) == pytest.approx([2] * 4, abs=0.05)
    assert np.all(np.array(errors[1]) < [6e-4, 7e-4, 2.5e-4, 2e-3])


def write_zip(folder, matter, axes):
    write_compose(folder, matter, axes)
    return {"file": shutil.make_archive(folder, "zip", folder.parent, folder.name)}


def write_typed_compose(folder, matter, axes):
    """As a Fortran program on Windows would, and from T = 0."""
    write_compose(folder, matter, (axes[0], np.r_[1e-3, axes[1]], axes[2]))
    for file in list(folder.iterdir()):
        text = (
            file.read_text().replace("E", "D").replace("\n0.001\n", "\n0.0\n", file.suffix == ".t")
        )
        file.unlink()
        file.with_name(file.name.upper()).write_text(text, "utf-8-sig", newline="\r\n")
    return {"file": folder / "EOS.THERMO"}


@pytest.mark.parametrize(
    "write", [write_compose, write_zip, write_typed_compose, write_compose_hdf5, write_spectre]
)
def test_the_formats_agree(tmp_path, write):
    reference = loaded(write_stellar_collapse(tmp_path / "reference.h5", RICH, SMALL))
    table = loaded(write(tmp_path / "table", RICH, SMALL))
    states = reference.random_states(500)
    found = table.evaluate_hot("temperature", states)
    for name in ROWS:
        np.testing.assert_allclose(found[name], states[name], rtol=1e-8, atol=0, err_msg=name)
    rho = states["rho"]
    assert table.beta_equilibrium(rho) == pytest.approx(reference.beta_equilibrium(rho), abs=1e-8)


def edited(file, name, change):
    with h5py.File(file, "r+") as table:
        values = change(table[name][:])
        del table[name]
        if values is not None:
            table[name] = values


def spoiled(values):
    """Noise that outweighs the heat of cold matter, one spike and one hole."""
    values = values * (1 + 1e-4 * np.random.default_rng(2).normal(size=values.shape))
    values[3, 20, 40] *= 1.2
    values[5, 0, 60] = np.nan
    return values


@pytest.mark.parametrize("flawed", [False, True], ids=["smooth", "flawed"])
def test_inverses_round_trip_whatever_the_guess(tmp_path, flawed):
    eos = write_stellar_collapse(tmp_path / "hot.h5", RICH)
    for name in ("logenergy", "logpress", "entropy") if flawed else ():
        edited(eos["file"], name, spoiled)
    table = loaded(eos)
    for finding in round_trips(table, 20000):
        assert finding.measured <= finding.highest, finding
    states = table.random_states(20000)
    assert np.all((states["sound_speed_squared"] > 0) & (states["sound_speed_squared"] < 1))
    log = "\n".join(table.log)
    assert ("the energy does not rise with the temperature" in log) == flawed
    assert ("the pressure is not a positive number at 1 of" in log) == flawed
    if not flawed:
        found = table.evaluate_hot("eps", states | {"temperature": 0})
        assert found["temperature"] == pytest.approx(states["temperature"], rel=1e-7)
        assert np.array_equal(found["eps"], states["eps"])


def test_a_spike_in_the_energy_spoils_no_other_point(tmp_path):
    eos = write_stellar_collapse(tmp_path / "hot.h5")
    rho, temperature, Y_e = table_axes()
    column = {"rho": np.full(51, rho[40]), "temperature": temperature, "Y_e": Y_e[3]}
    before = loaded(eos).evaluate_hot("temperature", column)["eps"]
    edited(eos["file"], "logenergy", lambda x: x + (np.arange(51) == 20)[:, None])
    after = loaded(eos).evaluate_hot("temperature", column)["eps"]
    assert np.delete(after / before, 20) == pytest.approx(1, abs=1e-12)
    assert after[19] < after[20] < after[21]


def test_states_are_moved_into_range_and_a_nan_shows(tmp_path):
    table = loaded(write_stellar_collapse(tmp_path / "hot.h5", RICH, SMALL))
    state = {"rho": np.full(5, 1e-4), "Y_e": 0.2, "temperature": np.nan}
    for given in ("eps", "entropy", "press", "temperature"):
        found = table.evaluate_hot(given, state | {given: [-np.inf, -5, 1e30, np.inf, np.nan]})
        ends = table.evaluate_hot("temperature", found)
        assert list(found["temperature"][:4]) == list(np.repeat(table.ranges[1], 2))
        assert found[given][:4] == pytest.approx(ends[given][:4], rel=1e-13)
        assert np.isnan([found[name][4] for name in ROWS[2:]]).all()


def test_the_cold_slice_is_in_beta_equilibrium_and_never_warm(tmp_path):
    axes = table_axes((201, 11, 12), temperature=(0.01, 100))
    table = loaded(write_stellar_collapse(tmp_path / "hot.h5", RICH, axes))
    rho = np.geomspace(1e-13, 3e-3, 3001)
    Y_e = table.beta_equilibrium(rho)
    assert Y_e == pytest.approx(RICH.Y_beta(rho), abs=1e-4)
    cold = table.evaluate({"rho": rho, "eps": -np.inf})
    assert np.all(
        table.evaluate_hot("eps", cold | {"Y_e": Y_e})["temperature"] == table.ranges[1, 0]
    )
    assert cold["eps"] == pytest.approx(100 * rho - RICH.binding, abs=4e-4)
    heated = {"rho": rho, "Y_e": Y_e, "eps": cold["eps"] + 0.01}
    assert table.evaluate(heated)["press"] == pytest.approx(
        table.evaluate_hot("eps", heated)["press"], rel=3e-4
    )


def checked(folia, eos):
    star = {"plugin": "tov", "central_density": 1.28e-3}
    return folia("check", folia.write(example("tov") | {"initial_data": star, "eos": eos}))


def isothermal_star(matter, temperature):
    """The mass and baryon mass, by the TOV equations in ln rho, down to where matter is thin."""

    def rates(log_rho, state):
        rho, (r, m, _) = np.exp(log_rho + 1e-20j), state
        press, eps, *_ = matter.state(rho, temperature, matter.Y_beta(rho))
        slope, rho, press, energy = 1e20 * press.imag, rho.real, press.real, (rho * (1 + eps)).real
        dr = -slope * r * (r - 2 * m) / ((energy + press) * (m + 4 * np.pi * r**3 * press))
        shell = 4 * np.pi * r**2 * dr
        return dr, energy * shell, rho * shell / np.sqrt(1 - 2 * m / r)

    centre = [1e-3, 4.2e-9 * 1.28e-3, 0]
    return solve_ivp(rates, np.log([1.28e-3, 1e-11]), centre, rtol=1e-9, atol=1e-14).y[1:, -1]


# The slice's eps leaves out T ds, which at 0.1 MeV is 1.5e-4 in this gas.
@pytest.mark.parametrize(
    ("matter", "coldest", "tolerance"),
    [(Matter(), 1e-4, 1e-6), (Matter(radiation=2.5e-13, Y_thin=0.45), 0.1, 7e-4)],
    ids=["cold", "radiation outside"],
)
def test_the_table_gives_the_star_of_its_matter(folia, matter, coldest, tolerance):
    axes = table_axes((241, 11, 45), rho=(1e-15, 1e-2), temperature=(coldest, 100))
    log = checked(folia, write_stellar_collapse(folia.folder / "hot.h5", matter, axes)).stderr
    found = re.search(r"mass ([\d.]+), baryon mass ([\d.]+)", log)
    assert found, log
    masses = [float(mass) for mass in found.groups()]
    assert masses == pytest.approx(list(isothermal_star(matter, coldest)), abs=tolerance)
    assert "rho from 617.6 to 6.176e+15 g/cm^3" in log
    assert f"temperature from {coldest} to 100 MeV, Y_e from 0.05 to 0.6" in log
    assert "warning" not in log


def expect_refusal(folia, eos, words):
    result = checked(folia, eos)
    assert result.returncode == 2
    assert "eos.file" in result.stderr
    assert words in result.stderr


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        ("logrho", lambda x: None, "is no table of stellarcollapse.org"),
        ("muhat", lambda x: None, 'cannot read "muhat"'),
        ("logpress", np.transpose, "has the shape (9, 7, 4), but the axes give (4, 7, 9)"),
        ("logtemp", np.flip, "each temperature must be finite, not negative, and above"),
        ("ye", lambda x: x[:1], "only one electron fraction"),
        ("logenergy", lambda x: np.where(x > 20, np.nan, x), "the energy has no valid value"),
        ("entropy", lambda x: x / (np.arange(7) != 2)[:, None], "not a finite number at 36 of 252"),
        ("energy_shift", lambda x: 100 * x, "the energy density is not positive"),
    ],
)
@pytest.mark.filterwarnings("ignore:divide by zero")
def test_a_faulty_hdf5_table_is_refused(folia, name, change, words):
    eos = write_stellar_collapse(folia.folder / "hot.h5", axes=SMALL)
    edited(eos["file"], name, change)
    expect_refusal(folia, eos, words)


@pytest.mark.parametrize(
    ("name", "pattern", "replacement", "words"),
    [
        ("eos.thermo", r"272 1", "272 0", "line 1: the table leaves out the electrons"),
        ("eos.thermo", r".*\n", "", "line 1: expected the neutron's mass"),
        ("eos.thermo", r".*\n$", "", "has 251 rows, but its 7 temperatures"),
        ("eos.thermo", r"... 0\n$", "", "line 253: the number of further quantities is missing"),
        ("eos.thermo", r"\n0 1 4", "\n0 1 3", "line 3: a second row"),
        ("eos.thermo", r"\n0 1 4 \S+", "\n0 1 4 NaN", "line 3: expected CompOSE's three indices"),
        ("eos.yq", r"3\n", "4\n", "line 2: the index of the charge fraction is not in"),
        ("eos.t", r"0\n6\n", "", "should hold a first and last index"),
    ],
)
def test_a_faulty_compose_table_is_refused(folia, name, pattern, replacement, words):
    eos = write_compose(folia.folder / "table", axes=SMALL)
    file = folia.folder / "table" / name
    file.write_text(re.sub(pattern, replacement, file.read_text(), count=1))
    expect_refusal(folia, eos, words)


def test_a_broken_download_is_refused(folia):
    eos = write_stellar_collapse(folia.folder / "hot.h5", axes=SMALL)
    write_zip(folia.folder / "table", None, SMALL)
    (folia.folder / "table" / "eos.yq").unlink()
    shutil.make_archive(folia.folder / "part", "zip", folia.folder / "table")
    for file in (folia.folder / "hot.h5", folia.folder / "table.zip"):
        file.write_bytes(file.read_bytes()[:-200])
    (folia.folder / "hot.h5.bz2").write_bytes(b"BZh9")
    for name, words in {
        "hot.h5": "truncated file",
        "hot.h5.bz2": "unpack it",
        "table": "eos.yq: No such file",
        "table.zip": "Not a zip archive",
        "part.zip": "should hold one eos.yq",
    }.items():
        expect_refusal(folia, eos | {"file": name}, words)
