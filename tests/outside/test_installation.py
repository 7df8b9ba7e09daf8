"""An installed Folia finds its files, and refuses a processor that it would crash on."""

import platform
import re
import shutil
from pathlib import Path

import pytest
from driver import BUILD, ROOT
from outsider import attempt, succeed

needs_x86 = pytest.mark.skipif(platform.machine() != "x86_64", reason="x86-64 instruction sets")


def test_the_main_example_runs_and_gets_its_report(user):
    examples = user.prefix / "share" / "folia" / "examples"
    output = user.run(examples / "tov.json", {"time.end": 1, "grid.spacing": 3.2})
    summary = output.summary()
    assert summary["status"] == "finished"
    assert all(Path(plugin["file"]).is_relative_to(user.prefix) for plugin in summary["plugins"])
    user.folia("report", output.folder)
    assert "<html" in (output.folder / "report.html").read_text()
    assert (examples / "data" / "bns_gamma2_mb1779_45km.resu").is_file()
    assert "--masses" in succeed(examples / "data" / "compute_binary.py", "--help")


def test_nothing_installed_refers_to_the_checkout(prefix):
    binaries = [prefix / "bin" / "folia", *prefix.rglob("*.so")]
    texts = [file.read_text() for file in (prefix / "lib" / "cmake" / "Folia").iterdir()]
    for text in [*texts, succeed("readelf", "--dynamic", *binaries)]:
        assert str(ROOT) not in text
        assert str(BUILD) not in text
    assert not [file for file in prefix.rglob("*") if file.is_symlink()]


def test_the_sdk_includes_only_the_standard_library(prefix):
    """But for math.hpp, which needs SLEEF, and which no other header includes."""
    files = (prefix / "include" / "folia").iterdir()
    headers = "".join(file.read_text() for file in files if file.name != "math.hpp")
    included = set(re.findall(r'#include [<"](.*)[>"]', headers))
    assert "folia/math.hpp" not in included
    foreign = {name for name in included if "." in name and not name.startswith("folia/")}
    assert foreign == {"emmintrin.h", "immintrin.h", "stddef.h", "stdint.h"}


@needs_x86
def test_the_executable_refuses_an_older_processor_or_runs_on_it(user):
    result = attempt("qemu-x86_64", "-cpu", "Nehalem", user.executable, "--version")
    needs = succeed("readelf", "--string-dump=.folia.needs", user.executable)
    if " avx " in needs:
        assert result.returncode == 1
        assert "was built for a processor with avx" in result.stderr
    else:
        assert result.returncode == 0, result.stderr


@needs_x86
def test_a_plugin_for_another_processor_is_refused_before_it_runs(user):
    project = shutil.copytree(Path(__file__).parent / "c_damping", user.folder / "c_damping")
    with (project / "c_damping.c").open("a") as source:
        source.write("__attribute__((constructor)) static void die(void) { __builtin_trap(); }\n")
    # No processor has both of these.
    flags = "-DCMAKE_C_FLAGS=-march=x86-64 -mfma4 -mavx512f"
    user.build(project, f"-DFolia_ROOT={user.prefix}", flags, language="C")
    succeed("strip", project / "build" / "c_damping.so")
    result = attempt(user.executable, "plugins", "--verify", project / "build" / "c_damping.so")
    assert result.returncode == 1
    assert re.search(
        "c_damping.so: it was built for a processor with (avx512f|fma4)", result.stdout
    )
