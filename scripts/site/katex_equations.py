"""A Sphinx extension that typesets equations during the build, so that a mistake in one fails it.

sphinxcontrib-katex does so through a server with time limits, which a busy machine can miss.
"""

import json
import shutil
import subprocess
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError
from sphinx.writers.html5 import HTML5Translator

KATEX = Path("/usr/share/javascript/katex")  # from Debian's libjs-katex
TYPESET = """
const katex = require(process.argv[1]);
const equations = JSON.parse(require("fs").readFileSync(0));
const html = equations.map(([tex, displayMode]) => katex.renderToString(tex, {displayMode}));
console.log(JSON.stringify(html));
"""


def copy_styles_and_fonts(app: Sphinx) -> None:
    folder = app.outdir / "_static" / "katex"
    shutil.copytree(KATEX / "fonts", folder / "fonts", dirs_exist_ok=True)
    shutil.copy(KATEX / "katex.min.css", folder)


def typeset_page(_app: Sphinx, tree: nodes.document, page: str) -> None:
    equations = [*tree.findall(nodes.math), *tree.findall(nodes.math_block)]
    if not equations:
        return
    request = json.dumps([(node.astext(), node.tagname == "math_block") for node in equations])
    command = ["node", "--eval", TYPESET, str(KATEX / "katex.js")]
    result = subprocess.run(command, input=request.encode(), capture_output=True, check=False)
    if result.returncode != 0:
        # Node first prints the source line that threw, which is all of the minified KaTeX.
        raise ExtensionError(f"cannot typeset {page}.md: {result.stderr.decode()[-2000:]}")
    for node, html in zip(equations, json.loads(result.stdout), strict=True):
        node["html"] = html


def write_equation(writer: HTML5Translator, node: nodes.Element) -> None:
    writer.body.append(node["html"])
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("katex", (write_equation, None), (write_equation, None))
    app.add_css_file("katex/katex.min.css")
    app.connect("builder-inited", copy_styles_and_fonts)
    app.connect("doctree-resolved", typeset_page)
