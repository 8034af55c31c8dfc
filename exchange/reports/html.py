"""The report as one HTML file that needs no other."""

import base64
from collections.abc import Iterable, Iterator
from html import escape

from acquisition.bench.settings import Laboratory
from core.base.version import VERSION
from exchange.files.text import printable
from exchange.presentation.table import Table
from exchange.reports.document import SIGNATURES, TITLE, Chapter, Pictures, logo_png

_HEAD = f"""<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{TITLE}</title>
<style>
body {{ font: 14px/1.4 system-ui, sans-serif; color: #1a1a1a; background: #fff;
  max-width: 54em; margin: 2em auto; padding: 0 1em }}
header {{ display: flex; gap: 1em; align-items: center; border-bottom: 1px solid #444; padding-bottom: .5em }}
header img {{ max-height: 3.5em; max-width: 9em }} header div:last-child {{ margin-left: auto; text-align: right }}
h1 {{ font-size: 1.3em; margin: 0 }} h2 {{ font-size: 1.05em; margin: 1.2em 0 .3em }}
article + article {{ margin-top: 4em; break-before: page }}
.caution {{ background: #ffe8be; font-weight: bold; text-align: center; padding: .4em }}
.scroll {{ overflow-x: auto }}
table {{ border-collapse: collapse; margin-top: .4em; font-variant-numeric: tabular-nums }}
td, th {{ padding: .1em .8em .1em 0; text-align: left; vertical-align: top; overflow-wrap: break-word }}
table.data {{ width: 100% }} .data td {{ border-top: 1px solid #ddd }}
th {{ background: #eef1f5 }} .n {{ text-align: right }}
figure {{ display: flex; justify-content: space-around; margin: 1em 0 }} small, footer {{ color: #555 }}
.sign {{ display: flex; gap: 3em; margin: 4em 0 1em }} .sign div {{ flex: 1; border-top: 1px solid #444 }}
.sign span {{ float: right; margin-right: 4em }}
</style>"""


def _text(text: str | None) -> str:
    return escape(printable(text or ""))


def _source(data: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def _table(table: Table) -> Iterator[str]:
    if table.title:
        yield f"<h2>{_text(table.title)}</h2>"
    yield f'<div class="scroll"><table class="{"data" if table.headings else "facts"}">'
    for tag, row in (("th", table.headings), *(("td", row) for row in table.rows)):
        classes = (
            ' class="n"' if table.headings and n >= table.text_columns else ""
            for n in range(len(row))
        )
        cells = "".join(
            f"<{tag}{kind}>{_text(cell)}</{tag}>" for kind, cell in zip(classes, row, strict=True)
        )
        yield f"<tr>{cells}</tr>" if row else ""
    yield f"</table></div><small>{_text(table.note)}</small>"


def _pictures(pictures: Pictures) -> Iterator[str]:
    yield "<figure>"
    for words, svg in pictures.images:
        yield f'<img alt="{words}" style="width: {100 * pictures.width:.0f}%" src="{_source(svg, "svg+xml")}">'
    yield "</figure>"


def html_report(chapters: Iterable[Chapter], lab: Laboratory, day: str) -> bytes:
    logo = f'<img alt="" src="{_source(png, "png")}">' if (png := logo_png(lab)) else ""
    lines = [_HEAD]
    for chapter in chapters:
        lines.append(
            f"<article><header>{logo}<div><b>{_text(lab.name)}</b><br>{_text(lab.address)}</div>"
        )
        lines.append(f"<div><h1>{TITLE}</h1>{_text(chapter.subject)}</div></header>")
        lines += [f'<p class="caution">{_text(" · ".join(chapter.cautions))}</p>'] * bool(
            chapter.cautions
        )
        for block in chapter.blocks:
            lines += _table(block) if isinstance(block, Table) else _pictures(block)
        if chapter.tested_by is not None:
            names = zip(SIGNATURES, (chapter.tested_by, ""), strict=True)
            lines += [
                '<div class="sign">',
                *(f"<div>{role} {_text(name)}<span>Date</span></div>" for role, name in names),
                "</div>",
            ]
        lines.append("</article>")
    lines.append(
        f"<footer>Computed by soilbench {VERSION} on {day}. A dash: the data do not give it.</footer></html>"
    )
    return "\n".join(lines).encode()
