"""The entry point of `folia report`."""

import math
import warnings
from pathlib import Path

from folia_tools import units
from folia_tools.campaign.plan import PLAN_FILE, Plan
from folia_tools.errors import FINISHED, BadInputError
from folia_tools.output.run import Run


def report(folder: Path, cutoff_hz: float) -> int:
    """A cut-off of zero is chosen from the data."""
    if not 0 <= cutoff_hz < math.inf:
        raise BadInputError(f"--cutoff must be a frequency above 0, in Hz, not {cutoff_hz:g}")
    cutoff = cutoff_hz / 1e3 / units.ANGULAR_KHZ or None
    # A name in a script that the font lacks is drawn as boxes; the page has it as text.
    warnings.filterwarnings("ignore", message="Glyph .* missing")
    if not folder.is_dir():
        problem = "is a file" if folder.exists() else "does not exist"
        raise BadInputError(f"{folder} {problem}; name the output folder of a run or a campaign")
    is_campaign, run = (folder / PLAN_FILE).exists(), Run(folder)
    if not is_campaign and None in (run.setting("grid.spacing"), run.setting("time.end")):
        raise BadInputError(
            f"{folder} holds neither a run nor a campaign: it has no readable run.json "
            f"or {PLAN_FILE}"
        )

    # A refusal need not wait for matplotlib and scipy to load.
    from folia_tools.report.campaign_page import campaign_page
    from folia_tools.report.page_file import write_page
    from folia_tools.report.run_page import run_page

    page = campaign_page(Plan.load(folder), cutoff) if is_campaign else run_page(run, cutoff)
    print(f"Report: {write_page(page, folder).resolve()}")
    return FINISHED
