"""folia report on real output. tests/apps checks the numbers of made-up runs."""

import base64
import json
import re
import shutil
import signal
import subprocess
from html.parser import HTMLParser

import pytest
from campaigns import WAVE, case, summary_in, wait_until, write_campaign
from driver import BUILD, ROOT, command_line, environment
from folia_tools import open_campaign, open_run
from folia_tools.report.convergence_section import convergence_sections


class Page(HTMLParser):
    def __init__(self, folder):
        super().__init__()
        self.tags, self.sources, self.texts = set(), [], []
        self.feed((folder / "report.html").read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name == "src"]

    def handle_data(self, data):
        self.texts.append(data.strip())


def test_the_page_of_a_running_simulation_is_self_contained(folia):
    fields = [{"names": ["alpha"], "every": 1000}]
    output = {"series_every": 1, "fields": fields}
    file = folia.write(WAVE | {"time": {"end": 1e5}, "analysis": [], "output": output})
    folder = folia.folder / "out"
    command = command_line("run", file, "--output", folder)
    with subprocess.Popen(command, env=environment()) as process:
        try:
            wait_until(lambda: summary_in(folder).get("iteration"))
            process.send_signal(signal.SIGSTOP)  # It keeps its folder, and frees the core.
            result = folia("report", "out")
        finally:
            process.kill()
    assert (result.returncode, result.stderr) == (0, "")
    assert str(folder.resolve() / "report.html") in result.stdout
    page = Page(folder)
    assert {"running", "Minimum lapse", "Lapse in the xy plane"} <= set(page.texts)
    assert not {"script", "link"} & page.tags
    embedded = {
        base64.b64decode(each.removeprefix("data:image/png;base64,")) for each in page.sources
    }
    pictures = list((folder / "figures").glob("*.png"))
    assert embedded == {picture.read_bytes() for picture in pictures}
    assert all(each.with_suffix(".pdf").read_bytes().startswith(b"%PDF") for each in pictures)
    assert open_run(folder).status == "stopped"


def test_names_stay_text_on_a_campaigns_page(folia):
    names = ["<script>alert(1)</script>", r"$\bad{$ & _x", "_日本"]
    cases = [*map(case, names)]
    file = write_campaign(folia.folder, name="<b>", set={"analysis": []}, cases=cases)
    assert folia("campaign", file, "--output", "out").returncode == 0
    result = folia("report", "out")
    assert (result.returncode, result.stderr) == (0, "")
    page = Page(folia.folder / "out")
    assert {*names, "<b>"} <= set(page.texts)
    assert not {"script", "b"} & page.tags


def test_a_campaign_over_resolution_shows_fourth_order(folia):
    fields = [{"names": ["alpha", "gamma_xx"], "every": 0.125, "shape": "volume"}]
    common = {"time.end": 0.25, "output.fields": fields, "grid.extent": [0.5, 0.125, 0.125]}
    file = write_campaign(
        folia.folder, set=common, sweep={"grid.spacing": [1 / 16, 1 / 24, 1 / 32]}
    )
    result = folia("campaign", file, "--output", "out")
    assert (result.returncode, result.stderr) == (0, "")
    (section,) = convergence_sections(open_campaign(folia.folder / "out").resolution_sets, None)
    (table,) = (item for item in section.items if "Overall" in getattr(item, "title", ""))
    assert [row[:3] for row in table.rows] == [["alpha", "volume", 2], ["gamma_xx", "volume", 2]]
    assert [row[3:] for row in table.rows] == [pytest.approx([4] * 3, abs=0.3)] * 2


def test_a_dry_run_says_if_the_manuals_convergence_study_would_share_no_time(folia):
    manual = (ROOT / "docs" / "reports.md").read_text()
    study = json.loads(re.search(r"```json\n(.*?)```", manual, re.DOTALL)[1])
    study["base"] = str(ROOT / "examples" / study["base"])
    result = folia("campaign", folia.write(study), "--dry-run")
    assert (result.returncode, result.stderr) == (0, "")

    # The steps are 0.64, 0.512 and 0.32, and 19.2 is 37.5 of the second.
    study["set"]["output.fields"][0]["every"] = 19.2
    warning = folia("campaign", folia.write(study), "--dry-run").stderr
    assert "no common time" in warning
    assert "output.fields.0.every a multiple of 2.56" in warning


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["absent"], "does not exist"), (["."], "neither a run"), ([".", "--cutoff=-1"], "above 0")],
)
def test_bad_input_is_refused(folia, arguments, words):
    result = folia("report", *arguments)
    assert result.returncode == 2
    assert words in result.stderr


def test_a_python_that_will_not_do_is_named(folia, monkeypatch):
    monkeypatch.setenv("FOLIA_PYTHON", "/bin/false")
    result = folia("report", ".")
    assert result.returncode == 2
    assert "FOLIA_PYTHON is /bin/false" in result.stderr


def test_the_tools_are_found_beside_a_moved_executable(tmp_path):
    (tmp_path / "bin").mkdir()
    command = [shutil.copy(BUILD / "bin" / "folia", tmp_path / "bin"), "report", "absent"]
    assert b"incomplete" in subprocess.run(command, capture_output=True, check=False).stderr
    (tmp_path / "share").symlink_to(BUILD / "share")
    assert b"does not exist" in subprocess.run(command, capture_output=True, check=False).stderr
