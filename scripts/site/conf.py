"""Settings for Sphinx, which `make docs` uses to build docs/ as a site that needs no network."""

import sys
from pathlib import Path

from pygments.lexers.javascript import JavascriptLexer
from sphinx.application import Sphinx

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE))

project = "Folia"
html_title = "Folia manual"
html_theme = "furo"
html_show_copyright = False
html_math_renderer = "katex"

extensions = ["myst_parser", "sphinx_external_toc", "katex_equations"]
external_toc_path = str(HERE / "navigation.yml")
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
highlight_language = "text"


def setup(app: Sphinx) -> None:
    app.add_lexer("jsonc", JavascriptLexer)
