"""The entry point of `folia report`."""

import math
import warnings
from pathlib import Path

from folia_tools import Campaign, open_campaign, open_run, units
from folia_tools.errors import FINISHED, BadInputError


def report(folder: Path, cutoff_hz: float) -> int:
    """A cut-off of zero is chosen from the data."""
    if not 0 <= cutoff_hz < math.inf:
        raise BadInputError(f"--cutoff must be a frequency above 0, in Hz, not {cutoff_hz:g}")
    cutoff = cutoff_hz / units.HZ or None
    # A name in a script that the font lacks is drawn as boxes; the page has it as text.
    warnings.filterwarnings("ignore", message="Glyph .* missing")
    output = open_campaign(folder) if (folder / ".campaign").is_dir() else open_run(folder)

    # A refusal need not wait for matplotlib and scipy to load.
    from folia_tools.report.campaign_page import campaign_page
    from folia_tools.report.page_file import write_page
    from folia_tools.report.run_page import run_page

    page = (
        campaign_page(output, cutoff) if isinstance(output, Campaign) else run_page(output, cutoff)
    )
    print(f"Report: {write_page(page, folder).resolve()}")
    return FINISHED
