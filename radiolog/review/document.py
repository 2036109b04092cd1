"""A report as headings, paragraphs and tables of plain text, for HTML and Markdown to set."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from radiolog.review.chart import Chart

_MOST_LISTED = 20


@dataclass(frozen=True, slots=True)
class Cell:
    text: str = ""
    notes: Sequence[str] = ()  # In smaller type, under the text.
    refers_to: int | None = None  # A transmission, named before the text.
    style: str = ""
    audio: bytes | None = None  # FLAC.


@dataclass(frozen=True, slots=True)
class ReportRow:
    cells: Sequence[Cell]
    style: str = ""
    anchor: int | None = None  # The transmission that references lead to.


@dataclass(frozen=True)
class Table:
    """Without headings, each row is a label and its value."""

    name: str
    headings: Sequence[str]
    rows: Sequence[ReportRow]


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = ""


Block = Table | Paragraph | Chart


@dataclass(frozen=True)
class ReportSection:
    title: str
    blocks: Sequence[Block] = field(default_factory=list)
    level: int = 2


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    footer: str
    sections: Sequence[ReportSection]


def row(*cells: Cell | str | None, style: str = "", anchor: int | None = None) -> ReportRow:
    return ReportRow([c if isinstance(c, Cell) else Cell(c or "") for c in cells], style, anchor)


def listed(texts: Iterable[str], joiner: str = "; ") -> str:
    """Each once, and no more than a few lines can hold."""
    distinct = list(dict.fromkeys(texts))
    more = len(distinct) - _MOST_LISTED
    return joiner.join(distinct[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")
