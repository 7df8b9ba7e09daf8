"""The code in the documentation is code that the other tests compile."""

import re

from driver import ROOT


def words_of(code):
    return " ".join(code.split())


def test_each_listing_is_part_of_a_compiled_file(user):
    projects = [user.new_plugin("damping", "fading"), user.new_plugin("matter", "scalar_field")]
    projects.append(user.new_plugin("analysis", "curvature"))
    projects.append(ROOT / "tests" / "outside" / "c_damping")
    sources = [words_of(file.read_text()) for project in projects for file in project.iterdir()]
    sources.append(words_of((ROOT / "plugins" / "matter" / "passive_scalar.cpp").read_text()))
    manual = user.prefix / "share" / "doc" / "folia"
    pages = [manual / name for name in ("tutorial-plugin.md", "plugins.md", "abi.md")]
    text = "".join(page.read_text() for page in pages)
    listings = re.findall(r"```(?:c|cpp|cmake|json)\n(.*?)```", text, re.DOTALL)
    assert len(listings) > 5
    for listing in listings:
        assert any(words_of(listing) in source for source in sources), listing
