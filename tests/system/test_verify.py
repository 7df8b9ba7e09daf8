"""`folia plugins --verify` passes the bundled plugins, and names the fault of a broken one."""

import pytest
from driver import BUILD, ROOT, TEST_PLUGINS, set_arguments
from hot_tables import write_stellar_collapse

FAULTY = TEST_PLUGINS / "faulty" / "faulty.so"
BUNDLED = sorted((BUILD / "lib" / "folia" / "plugins").glob("*.so"))
HOLE = {"plugin": "punctures", "holes": [{"mass": 6}]}
STAR = {"central_density": 1e-3, "polytrope": {"K": 100, "gamma": 2}}
FLUID = {"density": 1e-3, "pressure": 1e-4}
DIPOLE = {"plugin": "magnetic_dipole", "field": [0, 0, 1e-3], "radius": 6}
SETTINGS = {
    "adm": {"analysis.0.radii": [12]},
    "ejecta": {"analysis.0.radii": [6]},
    "apparent_horizon": {"initial_data": HOLE, "grid.extent": 9, "grid.spacing": 0.75},
    "black_hole_binary": {
        "initial_data.separation": 14,
        "initial_data.holes": [{"mass": 1}] * 2,
        "initial_data.tolerance": 1e-4,
    },
    "cooling": {"source.0.time": 10},
    "fluid_mode": {
        "perturbation.0.m": 2,
        "perturbation.0.density": 0.1,
        "perturbation.0.radius": 9,
    },
    "hot_table": {"eos.file": "hot.h5"},
    "ideal_gas": {"eos.gamma": 2},
    "isolated_horizon": {
        "analysis": [{"plugin": "apparent_horizon"}, {"plugin": "isolated_horizon"}],
        "initial_data": HOLE,
        "grid.extent": 9,
        "grid.spacing": 0.75,
    },
    "lorene_binary": {
        "initial_data.file": str(ROOT / "tests" / "data" / "bns_unequal_corotating.resu"),
        "initial_data.allow_other_eos": True,
        "grid.symmetry": "bitant",
    },
    "magnetic_dipole": {"perturbation": [DIPOLE], "matter": [{"plugin": "maxwell"}]},
    "magnetisation": {"perturbation": [DIPOLE], "matter": [{"plugin": "maxwell"}]},
    "maxwell": {"perturbation": [DIPOLE]},
    "neutron_star_binary": {
        "initial_data.stars": [{"central_density": 1e-3}] * 2,
        "initial_data.polytrope": {"K": 100, "gamma": 2},
        "initial_data.separation": 30,
        "initial_data.resolution": 1,
    },
    "passive_scalar": {"matter.0.radius": 5},
    "piecewise_polytrope": {"eos.preset": "SLy"},
    "polytrope": {"eos.K": 100, "eos.gamma": 2},
    "psi4": {"analysis.0.radii": [10]},
    "puncture_tracker": {"initial_data": HOLE},
    "punctures": {"initial_data": HOLE},
    "rotating_star": {"initial_data": STAR | {"plugin": "rotating_star", "axis_ratio": 0.9}},
    "shock_tube": {"initial_data.left": FLUID, "initial_data.right": FLUID | {"density": 5e-4}},
    "tabulated": {"eos.file": "table.d"},
    "tov": {"initial_data.central_density": 1e-3, "initial_data.polytrope": {"K": 100, "gamma": 2}},
}


def write_table(file):
    """A LORENE table of p = 2e5 rho^2, in cgs units."""
    baryons = [10 ** (n / 20 - 13) for n in range(270)]
    densities = [(n, 1.66e15 * n) for n in baryons]
    rows = [f"1 {n} {rho + 2e5 * rho**2 / 2.99792458e10**2} {2e5 * rho**2}" for n, rho in densities]
    file.write_text("#\n" * 5 + f"{len(rows)}\n" + "#\n" * 3 + "\n".join(rows) + "\n")


@pytest.mark.parametrize("file", BUNDLED, ids=lambda file: file.stem)
def test_a_bundled_plugin_passes(folia, file):
    write_table(folia.folder / "table.d")
    if file.stem == "hot_table":
        write_stellar_collapse(folia.folder / "hot.h5")
    result = folia("plugins", "--verify", file, *set_arguments(SETTINGS.get(file.stem)))
    assert result.returncode == 0, result.stdout + result.stderr
    assert "passed   restart" in result.stdout


def verify_faulty(folia, monkeypatch, kind, fault):
    monkeypatch.setenv("FAULTY_KIND", kind)
    key = "matter.0" if kind in ("matter", "fieldless") else kind.removeprefix("hot_")
    settings = {f"{key}.fault": fault, "grid.extent": 9, "formulation.plugin": "fixed"}
    if kind == "gauge":
        settings["gauge.0.fault"] = settings.pop("gauge.fault")
    if kind in ("formulation", "gauge"):
        del settings["formulation.plugin"]
    return folia("plugins", "--verify", FAULTY, *set_arguments(settings))


@pytest.mark.parametrize(
    "kind",
    ["matter", "fieldless", "formulation", "eos", "hot_eos", "damping", "gauge", "initial_data"],
)
def test_the_faulty_plugin_is_otherwise_sound(folia, monkeypatch, kind):
    result = verify_faulty(folia, monkeypatch, kind, "none")
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize(
    ("kind", "fault", "check", "cause"),
    [
        ("matter", "reach", "reach of rates", "reads 1 cell beyond its declared reach of 1"),
        ("matter", "adm_reach", "reach of rates", "beyond what it asked of tile.adm"),
        ("matter", "parity", "parities of rates", "du_x should be even under reflection in x"),
        ("matter", "flat", "flat space", "u changes at the rate 1e-06"),
        ("matter", "vacuum", "flat space", "completes zeros to u = 1e-13"),
        ("matter", "tiling", "tiling of rates", "u depends on its place in the tile"),
        ("matter", "nan", "results of rates", "nan for u"),
        ("matter", "unset", "results of rates", "does not set du_x"),
        ("matter", "overrun", "results of rates", "writes outside its cells"),
        ("matter", "scribble", "results of rates", "writes to the tile's fields"),
        ("matter", "throw", "results of rates", "the diffusion has failed"),
        ("matter", "crash", "results of rates", "the plugin crashed"),
        ("matter", "memory", "restart", "/faulty/calls differs after a restart"),
        ("formulation", "flat", "flat space", "alpha changes at the rate 0.001"),
        ("formulation", "asymptote", "flat space", "alpha is 1, but its declared asymptote is 0"),
        ("formulation", "conversion", "round trip", "K_xx = "),
        ("eos", "range", "thermodynamics", "its range of density is -1 to 1"),
        ("eos", "no_floor", "thermodynamics", "eps = -inf"),
        ("eos", "newtonian_sound", "thermodynamics", "the pressure along an isentrope gives"),
        ("eos", "first_law", "thermodynamics", "the first law fails"),
        ("gauge", "sign", "signs", "alpha_squared_f is -0."),
        ("gauge", "parity", "parities of gauge", "shift_source_x should be odd"),
        ("gauge", "flat", "flat space", "lapse_source is -0.01"),
        ("hot_eos", "inverse", "hot matter", "but from that it finds T ="),
        ("hot_eos", "guess", "hot matter", "depends on the guess"),
        ("hot_eos", "no_hot_floor", "hot matter", "it moves T = 0 to 0"),
        ("hot_eos", "Y_e", "hot matter", "beta-equilibrium has Y_e = 0.1"),
        ("hot_eos", "hot_sound", "hot matter", "typically 0.5 times"),
        ("damping", "sign", "signs", "alpha_kappa1 is -0.02"),
        ("damping", "parity", "parities of damping", "even under reflection in z"),
        ("initial_data", "lapse", "metric", "the lapse is negative"),
    ],
)
def test_a_fault_is_named_first(folia, monkeypatch, kind, fault, check, cause):
    result = verify_faulty(folia, monkeypatch, kind, fault)
    assert result.returncode == 1, result.stdout + result.stderr
    first = next(line for line in result.stdout.splitlines() if line.startswith("FAULT"))
    assert first.startswith(f"FAULT    {check}: ")
    assert cause in first


def test_faults_of_declaration_are_named(folia):
    (folia.folder / "text.so").write_text("not a library")
    for file, cause in [(FAULTY, 'option "fault" has no help'), ("text.so", "no ELF header")]:
        result = folia("plugins", "--verify", file)
        assert result.returncode == 1
        assert result.stdout.startswith("FAULT    declarations")
        assert cause in result.stdout


@pytest.mark.parametrize(
    ("plugin", "words"),
    [("polytrope", ["eos.K", "--set"]), ("build/absent.so", ["absent.so"]), ("ccz5", ["ccz4"])],
)
def test_what_cannot_be_tried_is_bad_input(folia, plugin, words):
    result = folia("plugins", "--verify", plugin)
    assert result.returncode == 2
    assert all(word in result.stderr for word in words), result.stderr
