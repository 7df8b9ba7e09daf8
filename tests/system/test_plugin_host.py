"""Finding, loading and hosting plugins."""

import pytest
from driver import TEST_PLUGINS
from stand_ins import assert_accepted, assert_refused, check, install

CONSERVED, AUXILIARY, DERIVED, INITIAL = 1, 2, 3, 4
SYMMETRIC = 2

DAMAGE = {
    "text": (lambda library: b"INPUT(libc.so.6)\n" * 10, "not a shared library"),
    "empty": (lambda library: b"", "not a shared library"),
    "truncated": (lambda library: library[:5000], "truncated"),
    "processor": (lambda library: library[:18] + b"\x08\0" + library[20:], "kind of processor"),
    "foreign": (lambda library: library.replace(b"folia_plugin", b"other_symbol"), "folia_plugin"),
    # Bound lazily, this would end the process when it is first called.
    "unresolved": (lambda library: library.replace(b"snprintf", b"vanished"), "symbol: vanished"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_library_stops_only_a_run_that_uses_it(folia, damage):
    change, cause = DAMAGE[damage]
    file = install(folia.folder, "damping", change=change)
    assert_refused(check(folia, damping={"plugin": "damping"}), "damping.plugin", file, cause)
    assert check(folia).stderr == ""
    assert_refused(check(folia, {"formulation.plugin": "toy_wav"}), 'did you mean "toy_wave"?')


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("damping-future-short", "ABI version 2, but this Folia has version 1"),
        ("damping-short", "too small a size"),
        ("damping-null", "returned null"),
        ("damping-renamed", "must be called original.so"),
        ("opacity", 'its kind "opacity" is not'),
        ("damping-idle", "must offer the interface folia.damping.1"),
        ("analysis-idle", "must offer the interface folia.observer.1"),
        ("damping-greedy", "may not offer the interface folia.formulation.1"),
        ("damping-hollow", "null function"),
        ("damping-bad_default", "invalid default [1]"),
        ("damping-bad_former", "invalid former value [1]"),
        ("damping-former_alone", "needs a default"),
        ("damping-stunted", "an option has too small a size"),
        ("damping-bad_unit", "a unit other than"),
        ("damping-twice", "declared twice"),
    ],
)
def test_a_wrong_declaration_is_named_with_its_file(folia, name, cause):
    file = install(folia.folder, name)
    assert_refused(check(folia, damping={"plugin": name}), file, cause)


def test_a_plugin_with_a_longer_struct_loads(folia):
    install(folia.folder, "analysis-grown")
    assert_accepted(check(folia, analysis=[{"plugin": "analysis-grown"}]))


def test_an_option_of_the_released_size_is_not_read_beyond_its_end(folia):
    install(folia.folder, "analysis-released")
    assert_accepted(check(folia, analysis=[{"plugin": "analysis-released", "x": 1}]))


def test_a_counter_is_a_series_of_a_plugin_that_completes_cells(folia):
    install(folia.folder, "matter")
    counting = {"plugin": "matter", "counters": ["/repairs"]}
    user = {"plugin": "analysis", "need": ["/repairs"]}
    assert_accepted(check(folia, matter=[counting], analysis=[user]))
    assert_refused(check(folia, matter=[counting] * 2), "/repairs is already provided")
    assert_refused(check(folia, matter=[counting | {"counters": ["repairs"]}]), "with a slash")
    assert_refused(check(folia, analysis=[counting | {"plugin": "analysis"}]), "have counters")


def test_the_first_of_two_plugins_with_one_name_is_used_and_both_are_named(folia):
    other = TEST_PLUGINS / "toy_wave.so"
    first = install(folia.folder, "toy_wave", change=lambda _: other.read_bytes())
    assert check(folia).stderr == ""
    first.write_bytes(other.read_bytes() + b"\0")
    assert_accepted(check(folia), f"using {first}, which is found before {other}")
    twin = install(folia.folder, "Toy_Wave")
    assert_refused(check(folia, formulation={"plugin": "TOY_WAVE"}), first, twin)


def test_the_working_directory_is_not_searched(folia):
    install(folia.folder, "eos").rename(folia.folder / "eos.so")
    for name in ("eos", "./eos", "../eos"):
        assert_refused(check(folia, eos={"plugin": name}), "there is no plugin")


def test_options_reach_the_plugin(folia):
    options = {"position": ["1.476625 km", 2, 3], "size": 5, "on": True, "mode": "RADIAL"}
    show = ["count", "position", "position.0", "size.2", "on", "mode", "show", "density"]
    result = check(folia, analysis=[{"plugin": "analysis", "show": show} | options])
    assert_accepted(result)
    assert [line.removeprefix("info: analysis: ") for line in result.stderr.splitlines()] == [
        'count is 8 "" 0',
        'position is 0 "" 3',
        'position.0 is 1 "" 0',
        'size.2 is 5 "" 0',
        'on is 1 "" 0',
        'mode is 0 "radial" 0',
        'show is 0 "" 8',
    ]


def test_a_plugins_refusal_gets_the_key_and_the_value_as_written(folia):
    plugin = {"plugin": "analysis", "density": "1 g/cm3", "size": 2}
    for key, shown in [
        ("density", 'density = "1 g/cm3"'),
        ("size.1", "size = 2"),
        ("count", "count = 8 (the default)"),
    ]:
        result = check(folia, analysis=[plugin | {"blame": key}])
        assert_refused(result, f"analysis.0.{shown}: this will not do")


@pytest.mark.parametrize(
    ("name", "field", "cause"),
    [
        ("matter", {"name": "u"}, '"u" is already declared by toy_wave'),
        ("matter", {"name": "slope_y"}, '"slope_y" is already declared'),
        ("matter", {"name": "alpha"}, "an ADM variable's"),
        ("matter-careless", {"name": "K_xy"}, "an ADM variable's"),
        ("matter", {"name": "phi", "reach": 9}, "must be 0 to 8"),
        ("matter", {"name": "a/b"}, "only letters"),
        ("matter", {"name": "phi", "kind": INITIAL}, "only initial_data"),
        ("matter", {"name": "phi", "kind": DERIVED}, "folia.deriver.1"),
        ("analysis", {"name": "phi", "kind": AUXILIARY}, "only formulation, hydro and matter"),
        ("formulation", {"name": "phi", "kind": CONSERVED}, "only hydro and matter"),
        ("formulation-deriving", {"name": "alpha", "kind": DERIVED}, "an ADM variable's"),
    ],
)
def test_a_field_that_breaks_a_rule_is_refused(folia, name, field, cause):
    file = install(folia.folder, name)
    kind, entry = name.split("-")[0], {"plugin": name, "fields": [field]}
    assert_refused(check(folia, {kind: entry if kind == "formulation" else [entry]}), file, cause)


def test_a_formulation_may_store_the_adm_variables(folia):
    install(folia.folder, "formulation")
    fields = [{"name": "alpha"}, {"name": "gamma", "tensor": SYMMETRIC, "reach": 8}]
    assert_accepted(check(folia, formulation={"plugin": "formulation", "fields": fields}))


def test_needs_are_checked_against_what_any_plugin_provides(folia):
    user = {"plugin": "analysis", "need": ["/horizon_1/area", "slope_x", "beta"]}
    provider = {"plugin": "analysis", "provide": ["/horizon_1/area"]}
    assert_accepted(check(folia, analysis=[user, provider]))
    assert_refused(check(folia, analysis=[user]), "analysis.so", 'needs "/horizon_1/area"')
    assert_refused(check(folia, analysis=[provider] * 2), "analysis.1", "already provided")


def test_initial_fields_are_provided_only_to_what_starts_from_them(folia):
    install(folia.folder, "hydro")
    star = {"plugin": "initial_data", "fields": [{"name": "rho", "kind": INITIAL}]}
    asking = [{"plugin": "analysis", "ask": ["rho"]}]
    result = check(folia, initial_data=star, analysis=asking)
    assert_accepted(result, "analysis: rho provided: 0", "no hydro or matter plugin")
    fluid = {"plugin": "hydro", "ask": ["rho"], "fields": [{"name": "rho", "kind": AUXILIARY}]}
    result = check(folia, initial_data=star, hydro=fluid, analysis=asking)
    assert_accepted(result, "hydro: rho provided: 1", "analysis: rho provided: 1")
    assert "warning" not in result.stderr


def test_a_service_that_nobody_asks_for_is_ignored(folia):
    install(folia.folder, "damping", "eos")
    services = {"damping": {"plugin": "damping"}, "eos": {"plugin": "eos"}}
    assert_accepted(
        check(folia, **services), "toy_wave has no damping", "eos plugin eos is ignored"
    )
    user = {"plugin": "analysis", "use": ["folia.damping.1", "folia.eos.1"]}
    assert check(folia, analysis=[user], **services).stderr == ""
    assert_refused(check(folia, analysis=[user]), "analysis.0.plugin", "an interface is missing")


def test_instances_end_before_those_that_they_may_call(folia):
    install(folia.folder, "eos-loud", "analysis-loud")
    user = {"plugin": "analysis-loud", "use": ["folia.eos.1"]}
    result = check(folia, eos={"plugin": "eos-loud"}, analysis=[user])
    assert result.stderr == "info: analysis-loud: destroyed\ninfo: eos-loud: destroyed\n"
