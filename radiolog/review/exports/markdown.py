"""A document as Markdown."""

import re
from collections.abc import Iterable, Iterator

from radiolog.common.text import printable
from radiolog.review.document import Block, Cell, Document, Paragraph, Table

_MARKUP = re.compile(r"[\\`*_\[\]|~$]|&(?=#?\w+;)|#(?!\d)|:(?=//)|(?<=www)\.|@")


def to_markdown(document: Document) -> str:
    parts = [f"# {_text(document.title)}", _text(document.subtitle)]
    for section in document.sections:
        if blocks := list(filter(None, map(_block, section.blocks))):
            parts += [f"{'#' * section.level} {_text(section.title)}", *blocks]
    return "\n\n".join(filter(None, parts)) + "\n"


def _block(block: Block) -> str:
    if isinstance(block, Table):
        return "\n".join(_table(block))
    if isinstance(block, Paragraph):
        return f"**{_text(block.text)}**" if block.style == "alarm" else _text(block.text)
    return ""  # Markdown has no charts.


def _table(table: Table) -> Iterator[str]:
    if not table.headings:
        yield from (
            f"- **{_cell(row.cells[0])}:** {_cell(row.cells[1])}".rstrip() for row in table.rows
        )
        return
    yield _line(map(_text, table.headings))
    yield _line("---" for _ in table.headings)
    yield from (_line(map(_cell, row.cells)) for row in table.rows)


def _line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _cell(cell: Cell) -> str:
    reference = f"#{cell.refers_to}" if cell.refers_to else ""
    notes = (f"*{text}*" for text in map(_text, cell.notes) if text)
    return " ".join(filter(None, (reference, _text(cell.text), *notes)))


def _text(text: str) -> str:
    escaped = _MARKUP.sub(r"\\\g<0>", printable(" ".join(text.split())))
    return escaped.replace("<", "&lt;").replace(">", "&gt;")
