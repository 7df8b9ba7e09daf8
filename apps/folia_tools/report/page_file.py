"""Writes a page as one HTML file that needs nothing else, with its figures beside it."""

import base64
import re
from html import escape
from pathlib import Path
from urllib.parse import quote

from folia_tools.output.files import replace_text
from folia_tools.report import figures
from folia_tools.report.content import (
    Cell,
    Chart,
    Drawing,
    Item,
    Link,
    Listing,
    Note,
    Page,
    Status,
    Table,
)
from folia_tools.text import number


def _status(word: str) -> str:
    return f'<span class="status {escape(word)}">{escape(word)}</span>'


def _cell(cell: Cell) -> str:
    match cell:
        case Link(text, path):
            return f'<td><a href="{quote(path)}">{escape(text)}</a></td>'
        case Status(word):
            return f"<td>{_status(word)}</td>"
        case bool():
            return f"<td>{str(cell).lower()}</td>"
        case int() | float():
            return f"<td>{number(cell)}</td>"
    return f"<td>{escape(cell or '')}</td>"


def _table(table: Table) -> str:
    header = "".join(f"<th>{escape(title)}</th>" for title in table.header)
    rows = "\n".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in table.rows)
    return (
        f'<div class="card{" wide" * table.wide}"><h3>{escape(table.title)}</h3>'
        f'<div class="scroll"><table>{header and f"<thead><tr>{header}</tr></thead>"}'
        f"<tbody>{rows}</tbody></table></div><p>{escape(table.caption)}</p></div>"
    )


class _Items:
    """Turns items into HTML, giving each figure its own pair of files."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder / "figures"
        self._stems: set[str] = set()

    def _figure(self, item: Chart | Drawing) -> str:
        stem = re.sub(r"[^A-Za-z0-9_-]", "_", item.name)[:100]
        while stem in self._stems:
            stem += "_"
        self._stems.add(stem)
        self._folder.mkdir(exist_ok=True)
        png = base64.b64encode(figures.save(item, self._folder / stem)).decode()
        wide = isinstance(item, Drawing) and item.wide
        return (
            f'<figure class="card{" wide" * wide}"><h3>{escape(item.title)}<span class="files">'
            f'<a href="figures/{stem}.png">PNG</a><a href="figures/{stem}.pdf">PDF</a></span></h3>'
            f'<img alt="{escape(item.title)}" src="data:image/png;base64,{png}">'
            f"<figcaption>{escape(item.caption)}</figcaption></figure>"
        )

    def html(self, item: Item) -> str:
        match item:
            case Table():
                return _table(item)
            case Note(text):
                return f'<p class="note wide">{escape(text)}</p>'
            case Listing(title, text):
                return (
                    f'<details class="card wide"><summary>{escape(title)}</summary>'
                    f"<pre>{escape(text)}</pre></details>"
                )
        return self._figure(item)


def write_page(page: Page, folder: Path) -> Path:
    items = _Items(folder)
    sections = list(enumerate(section for section in page.sections if section.items))
    links = "".join(f'<a href="#s{n}">{escape(section.title)}</a>' for n, section in sections)
    alerts = "".join(f'<p class="alert">{escape(alert)}</p>' for alert in page.alerts)
    facts = "".join(
        f"<div><dt>{escape(label)}</dt><dd>{escape(value)} <small>{escape(unit)}</small></dd></div>"
        for label, value, unit in page.facts
    )
    body = "\n".join(
        f'<section id="s{n}"><h2>{escape(section.title)}</h2><div class="cards">\n'
        + "\n".join(map(items.html, section.items))
        + "</div></section>"
        for n, section in sections
    )
    file = folder / "report.html"
    replace_text(
        file,
        f"""<!DOCTYPE html>
<html lang="en-GB"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(page.title)} · Folia</title>
<style>{Path(__file__).with_name("style.css").read_text(encoding="utf-8")}</style></head><body>
<header><p class="kind">Folia {escape(page.kind)}</p>
<h1>{escape(page.title)} {_status(page.status)}</h1><p>{escape(page.subtitle)}</p></header>
<nav>{links}</nav>
<main>{alerts}<dl>{facts}</dl>
{body}
</main></body></html>
""",
    )
    return file
