"""The reference of options is generated, and must not fall behind the declarations."""

import os
import subprocess

from binaries import needs_lorene
from driver import EXECUTABLE, ROOT


@needs_lorene
def test_the_reference_of_options_is_current():
    bundled_only = {key: value for key, value in os.environ.items() if key != "FOLIA_PLUGIN_PATH"}
    command = [EXECUTABLE, "plugins", "--markdown"]
    generated = subprocess.check_output(command, env=bundled_only, text=True)
    hint = "run: build/bin/folia plugins --markdown > docs/options.md"
    assert (ROOT / "docs" / "options.md").read_text() == generated, hint
