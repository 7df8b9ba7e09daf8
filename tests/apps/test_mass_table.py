"""The bounds of validation/mass_table.py, against the stored runs with the paper's methods."""

import pytest
import study_summaries
from mass_table import ROWS, name_of


@pytest.mark.parametrize("row", ROWS, ids=name_of)
def test_the_papers_methods_miss_the_bound(row):
    figures = study_summaries.load(row.study)[row.case]["figures"]
    assert figures["mass_error"] > row.largest_error
