"""Settings for Sphinx, which `make docs` uses to build docs/ as a site that needs no network."""

import shutil
from pathlib import Path

from pygments.lexers.javascript import JavascriptLexer
from sphinx.application import Sphinx
from sphinxcontrib import katex

# From Debian's libjs-katex. The extension would otherwise link to a copy on the web.
KATEX = Path("/usr/share/javascript/katex")

project = "Folia"
html_title = "Folia manual"
html_theme = "furo"
html_show_copyright = False

extensions = ["myst_parser", "sphinx_external_toc", "sphinxcontrib.katex"]
external_toc_path = str(Path(__file__).with_name("navigation.yml"))
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
highlight_language = "text"

# Equations are typeset during the build, so that one with a mistake fails it.
katex_prerender = True
katex.KATEX_DEFAULT_OPTIONS["throwOnError"] = True
katex_js_path = str(KATEX / "katex.js")
katex_css_path = "katex/katex.min.css"


def copy_katex(app: Sphinx) -> None:
    shutil.copytree(KATEX, app.outdir / "_static" / "katex", dirs_exist_ok=True)


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", copy_katex)
    app.add_lexer("jsonc", JavascriptLexer)
