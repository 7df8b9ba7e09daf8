"""Importing LORENE's binaries: good files, bad files, and the EOS that goes with them."""

import bz2
import gzip
import lzma
import re
import struct

import h5py
import numpy as np
import pytest
from binaries import DATA, PAPER_FILE, at_rest, needs_lorene
from driver import ROOT, example

pytestmark = needs_lorene

# From examples/data/compute_binary.py, far too coarse to evolve and stopped before convergence:
#   --masses 1.5 1.7 --separation 60 --corotating --points 9 7 8
#   --masses 1.5 1.5 --separation 50 --eos examples/data/par_eos_sly.d --points 17 5 4
COROTATING_FILE = DATA / "bns_unequal_corotating.resu"
SLY_FILE = DATA / "bns_sly.resu"
SLY = {"plugin": "piecewise_polytrope", "preset": "SLy"}


def check(folia, description):
    result = folia("check", folia.write(description))
    return result.returncode, result.stdout + result.stderr


def check_bytes(folia, contents, **roles):
    file = folia.folder / "resu.d"
    file.write_bytes(contents)
    return check(folia, at_rest(file) | roles)


def logged_baryon_masses(log):
    return [float(mass) for mass in re.findall(r"baryon mass ([\d.]+) at", log)]


def test_the_papers_binary_arrives_on_the_grid(folia):
    grid = {"extent": 32, "spacing": 0.8, "symmetry": "bitant_pi"}
    output = folia.run(at_rest(PAPER_FILE), {"grid": grid})
    start = {name: rows[0, 1] for name, rows in output.series().items()}

    assert start["/hydro/baryon_mass"] == pytest.approx(2 * 1.779, rel=1e-3)
    # No cell lies at a star's centre, and the tide moves the barycentre from it.
    assert 0.97 < start["/hydro/rho_max"] / 1.228917e-3 < 1
    assert start["/star_1/x"] == pytest.approx(-15.2379, abs=0.1)
    assert start["/star_2/x"] == pytest.approx(-start["/star_1/x"], rel=1e-14)
    assert logged_baryon_masses(output.log) == [pytest.approx(1.779, abs=2e-5)] * 2
    assert "ADM mass 3.251" in output.log
    assert "constants" not in output.log
    assert start["/initial_data/adm_mass"] == pytest.approx(3.251117, abs=1e-4)
    assert start["/initial_data/angular_momentum"] == pytest.approx(10.12981, abs=1e-4)
    assert start["/initial_data/angular_velocity"] == pytest.approx(0.009388, abs=1e-8)
    for body in (1, 2):
        assert start[f"/initial_data/body_{body}/mass"] == pytest.approx(1.6437, abs=5e-5)
    assert "irrotational, made with a polytrope with gamma = 2 and K = 123.5331" in output.log


def constraints_in_the_cores(folia, spacing):
    """The RMS of the Hamiltonian and momentum constraints on the equator, within 4 of a centre."""
    settings = {
        "grid": {"extent": [25.6, 6.4, 6.4], "spacing": spacing, "symmetry": "bitant_pi"},
        "analysis": [{"plugin": "constraints"}],
        "output.fields": [{"names": ["hamiltonian", "momentum"], "every": 1}],
    }
    output = folia.run(at_rest(PAPER_FILE), settings)
    with h5py.File(output.folder / "fields" / "xy_00000000.h5") as file:
        box = file["level_0/box_0"]
        squares = box["hamiltonian"][0] ** 2, sum(box[f"momentum_{c}"][0] ** 2 for c in "xyz")
        y, x = np.indices(squares[0].shape) * spacing + box.attrs["origin"][1::-1, None, None]
    core = np.hypot(abs(x) - 15.24, y) < 4
    return np.sqrt([square[core].mean() for square in squares])


def test_constraints_converge_to_the_accuracy_of_the_file(folia):
    coarse, fine = (constraints_in_the_cores(folia, spacing) for spacing in (1.6, 0.8))
    assert np.log2(coarse[0] / fine[0]) > 3.3
    assert fine[1] < coarse[1] / 3
    # Their source terms, 16 pi E and 8 pi S, are about 0.07 and 0.02.
    assert fine[0] < 1e-3 * 0.07
    assert fine[1] < 1e-3 * 0.02


def test_the_tracker_parts_unequal_stars(folia):
    grid = {"extent": 38.4, "spacing": 1.6, "symmetry": "bitant"}
    output = folia.run(at_rest(COROTATING_FILE), {"grid": grid})
    start = {name: rows[0, 1] for name, rows in output.series().items()}

    centres = [float(x) for x in re.findall(r"at x = (\S+), corotating", output.log)]
    assert centres[1] - centres[0] == pytest.approx(60 / 1.4766, rel=5e-3)
    assert centres[0] < -1.05 * centres[1]
    assert [start["/star_1/x"], start["/star_2/x"]] == pytest.approx(centres, abs=0.1)


def test_unequal_stars_have_no_pi_symmetry(folia):
    description = at_rest(COROTATING_FILE)
    description["grid"]["symmetry"] = "bitant_pi"
    code, log = check(folia, description)
    assert code == 2
    assert "symmetry" in log


@pytest.mark.parametrize("name", ["paper", "eccentric", "spinning"])
def test_examples_pass_the_check(folia, name):
    result = folia("check", ROOT / "examples" / f"bns_{name}.json")
    assert result.returncode == 0, result.stdout + result.stderr
    assert example(f"bns_{name}")["name"] == f"bns_{name}"


def polytrope_records(contents):
    return list(re.finditer(rb"\0\0\0\x01Polytrope.{123}", contents, re.DOTALL))


def with_records(file, record):
    """The file's bytes, with `record(old)` in place of each record of the polytrope."""
    contents = file.read_bytes()
    for found in reversed(polytrope_records(contents)):
        contents = contents[: found.start()] + record(found[0]) + contents[found.end() :]
    return contents


def with_byte(contents, offset, value):
    return contents[:offset] + bytes([value]) + contents[offset + 1 :]


BAD_FILES = {
    "empty": (lambda good: b"", "truncated"),
    "cut in the header": (lambda good: good[:30], "truncated"),
    "cut in the middle": (lambda good: good[: len(good) // 2], "truncated"),
    "one byte short": (lambda good: good[:-1], "truncated"),
    "too long": (lambda good: good + bytes(16), "more follows the binary"),
    "gzip": (gzip.compress, "compressed with gzip"),
    "bzip2": (bz2.compress, "compressed with bzip2"),
    "xz": (lambda good: lzma.compress(good[:999]), "compressed with xz"),
    "text": (lambda good: b"<html>Not found</html>", "not a resu.d file"),
    "unknown eos": (
        lambda good: with_byte(good, polytrope_records(good)[0].start() + 3, 99),
        "unknown type of EOS",
    ),
    "newtonian": (
        lambda good: with_byte(good, polytrope_records(good)[2].start() - 1, 0),
        "Newtonian",
    ),
    "diverged": (lambda good: good[:-16] + struct.pack(">dd", np.nan, 0), "NaN"),
}


@pytest.mark.parametrize("fault", BAD_FILES)
def test_a_bad_file_is_refused_with_its_cause(folia, fault):
    spoil, cause = BAD_FILES[fault]
    code, log = check_bytes(folia, spoil(COROTATING_FILE.read_bytes()))
    assert code == 2, log
    assert cause in log
    assert "resu.d" in log


@pytest.mark.parametrize(("name", "cause"), [("absent.d", "no such file"), (".", "not a file")])
def test_a_path_without_a_file_is_refused(folia, name, cause):
    code, log = check(folia, at_rest(folia.folder / name))
    assert code == 2
    assert cause in log.lower()


@pytest.mark.parametrize(("option", "value"), [("velocity_scale", 20), ("spin", 50)])
def test_a_variant_faster_than_light_is_refused(folia, option, value):
    description = at_rest(SLY_FILE) | {"eos": SLY}
    description["initial_data"][option] = value
    code, log = check(folia, description)
    assert code == 2
    assert option in log
    assert "faster than light" in log


@pytest.mark.parametrize(
    ("file", "eos"),
    [
        (COROTATING_FILE, {"plugin": "ideal_gas", "gamma": 1.8}),
        (COROTATING_FILE, {"plugin": "polytrope", "K": 100, "gamma": 2}),
        (SLY_FILE, {"plugin": "ideal_gas", "gamma": 2}),
        (SLY_FILE, SLY | {"preset": "APR4"}),
    ],
)
def test_a_contradicting_eos_needs_consent(folia, file, eos):
    description = at_rest(file) | {"eos": eos}
    code, log = check(folia, description)
    assert code == 2
    assert "allow_other_eos" in log

    description["initial_data"]["allow_other_eos"] = True
    code, log = check(folia, description)
    assert code == 0
    assert "out of equilibrium" in log


def test_nuclear_matter_meets_its_preset(folia):
    code, log = check(folia, at_rest(SLY_FILE) | {"eos": SLY})
    assert code == 0
    assert "out of equilibrium" not in log
    assert logged_baryon_masses(log) == [pytest.approx(1.5, rel=2e-3)] * 2


def write_polytrope_tables(folder, baryon_mass, first_row=1):
    """The data's polytrope in both formats, with a baryon of `baryon_mass` times LORENE's."""
    rho = np.geomspace(1e-9, 20, 400)  # in LORENE's nuclear density, 1.66e14 g/cm^3
    press, baryons = 0.0332 * rho**2, 0.1 * rho / baryon_mass
    baryons[0] *= first_row
    grams, c2 = 1.66e14, 2.99792458e10**2
    rows = np.transpose([range(400), baryons, (rho + press) * grams, press * grams * c2])
    header = "#\n" * 5 + "400\n" + "#\n" * 2 + "#"
    np.savetxt(folder / "matter.d", rows, fmt="%d %.15e %.15e %.15e", header=header, comments="")

    mev, neutron = grams * c2 / 1.602176565e33, 939.565
    np.savetxt(folder / "matter.nb", baryons, header="1\n400", comments="")
    per_baryon = zip(press * mev / baryons, (rho + press) * mev / baryons, strict=True)
    lines = (
        f"1 {n + 1} 1 {p} 0 0 0 0 0 {e / neutron - 1} 0" for n, (p, e) in enumerate(per_baryon)
    )
    (folder / "matter.thermo").write_text(f"{neutron} 938.272 1\n" + "\n".join(lines) + "\n")


# Since 2019 LORENE has added the table's format to the record.
@pytest.mark.parametrize(
    ("stored", "ending", "table_format"),
    [("matter.d", "", b""), ("matter.d", "", bytes(4)), ("matter", ".thermo", b"\0\0\0\x01")],
)
def test_a_table_is_found_beside_the_data(folia, stored, ending, table_format):
    record = struct.pack(">i100s160s", 17, b"Table", f"/home/author/{stored}".encode())
    contents = with_records(COROTATING_FILE, lambda _: record + table_format)
    code, log = check_bytes(folia, contents)
    assert code == 2
    assert f"put a copy named {stored}{ending} beside the data file" in log

    write_polytrope_tables(folia.folder, baryon_mass=1.008)
    eos = {"plugin": "tabulated", "file": str(folia.folder / (stored + ending))}
    code, log = check_bytes(folia, contents, eos=eos)
    assert code == 0, log
    assert "out of equilibrium" not in log
    polytrope_masses = logged_baryon_masses(check(folia, at_rest(COROTATING_FILE))[1])
    assert len(polytrope_masses) == 2
    assert logged_baryon_masses(log) == pytest.approx(polytrope_masses, rel=2e-4)


def test_eos_consistent_takes_its_enthalpy_from_the_pressure(folia):
    # LORENE's other tables count the enthalpy from the first row's (e + p) / n.
    write_polytrope_tables(folia.folder, baryon_mass=1, first_row=1.0064)

    def check_as(eos_type):
        record = struct.pack(">i100s160si", eos_type, b"Table", b"matter.d", 0)
        return check_bytes(folia, with_records(PAPER_FILE, lambda _: record))

    code, log = check_as(20)
    assert code == 0, log
    assert logged_baryon_masses(log) == [pytest.approx(1.779, abs=2e-5)] * 2
    code, log = check_as(17)
    assert code == 2
    assert "less mass than the file's own fields give it" in log


def test_the_constants_of_a_later_lorene_are_recognised(folia):
    # The same fields solve the equations with a larger G rho_nuc, if kappa is larger by as much.
    G, nuclear_density = 6.6743 / 6.6738, 1.6605390666 / 1.66

    def with_larger_kappa(record):
        (kappa,) = struct.unpack_from(">d", record, 112)
        return record[:112] + struct.pack(">d", kappa * G * nuclear_density) + record[120:]

    code, log = check_bytes(folia, with_records(PAPER_FILE, with_larger_kappa))
    assert code == 0
    assert "constants from 2023 on" in log
    # The unit of mass is G M_sun.
    assert logged_baryon_masses(log) == [pytest.approx(1.779 / G, abs=2e-5)] * 2
