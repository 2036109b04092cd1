"""Rows from a table, whether it came from a CSV file, a spreadsheet or a document."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any, NamedTuple

from radiolog.transcripts import columns as naming
from radiolog.transcripts.columns import Columns
from radiolog.transcripts.dates import EXCEL_DAYS, is_date
from radiolog.transcripts.decoding import tidy
from radiolog.transcripts.model import NotATranscript, ReadJob, Row, quoted
from radiolog.transcripts.sentences import breaks_off
from radiolog.transcripts.speakers import is_call_sign
from radiolog.transcripts.stamps import is_time
from radiolog.transcripts.zones import ZONE

HEADER_WITHIN = 30  # How many filled rows a title block may take.
_SAMPLE_ROWS = 200
_GUARDED_FORMULA = re.compile(r"'+\s*[=+@-]")
_ZONE_IN_HEADING = re.compile(rf"(?<![A-Z]){ZONE}")
_MILLISECONDS = re.compile(r"(?:\b|_)(?:ms|millis\w*)\b", re.IGNORECASE)
_ELAPSED = re.compile(r"elapsed|offset|timecode|(?:\b|_)s(?:ecs?|econds)?\b", re.IGNORECASE)
_OFFSET = re.compile(r"(?!0\d)\d{1,8}(?:\.\d+)?")
_RANGE = re.compile(r"(\d[\d:.,]+) ?(?:-->|[-\u2013\u2014]|to) ?(\d+:[\d:.,]+)")


class Record(NamedTuple):
    place: str
    cells: list[str]


@dataclass(frozen=True)
class _Layout:
    columns: Columns
    headings: list[str]  # Empty when the table has none.
    first: int  # The index of the first record below the title and the headings.
    width: int

    def heading(self, field: str) -> str:
        index = self.columns.get(field, len(self.headings))
        return self.headings[index] if index < len(self.headings) else ""


def table_rows(records: Sequence[Record], job: ReadJob, joiner: str | None = None) -> list[Row]:
    """`joiner` is the delimiter of a text file, whose writer may have left it unquoted."""
    filled = [record for record in records if any(map(tidy, record.cells))]
    layout = _layout([[tidy(cell) for cell in r.cells] for r in filled[:_SAMPLE_ROWS]], job)
    title = filled[: layout.first - bool(layout.headings)]
    job.set_title([(place, tidy(" ".join(cells))) for place, cells in title])
    rows: list[Row] = []
    heading_date = ""
    for place, raw in filled[layout.first :]:
        cells = _fitted(raw, layout, joiner)
        written = [cell for cell in cells if cell]
        if len(written) == 1 and is_date(written[0]) and not is_time(written[0]):
            heading_date = written[0]
        elif not _repeats_headings(cells, layout) and (row := _row(place, cells, layout, job)):
            row.date, heading_date = row.date or heading_date, ""
            if rows and _continues(rows[-1], row):
                rows[-1].add_words(row.text)
            else:
                rows.append(row)
    _apply_time_heading(rows, layout)
    return rows


def has_headings(cells: Sequence[str], job: ReadJob) -> bool:
    columns = naming.by_heading(cells, job.options.columns)
    if any(map(is_time, cells)):
        return False
    if len(columns) > 1:  # "Date: | ... | Channel: | ..." is part of a title block.
        return bool(columns.keys() & {"text", "time"})
    return "text" in columns and sum(map(bool, cells)) == 1


def _layout(sample: list[list[str]], job: ReadJob) -> _Layout:
    first, headings = _find_start(sample, job)
    body = sample[first:]
    named = naming.by_heading(headings, job.options.columns)
    width = len(headings) or max(map(len, body), default=0)
    columns = naming.overridden(named, naming.chosen(job.options.columns, headings, width))
    if "time" not in columns and _mostly(is_time, body, columns.get("date")):
        columns["time"] = columns.pop("date")
    guessed = naming.by_content(body, columns)
    if not headings:
        columns = guessed
    for field in ("time", "text"):
        if field not in columns and (index := guessed.get(field, width)) < width:
            columns[field] = index
            job.note(f"the {field} was taken from the column {quoted(headings[index])}")
    # A "source" is a unit in some tables, and a file in others.
    source = next((i for i, heading in enumerate(headings) if heading.lower() == "source"), None)
    if source is not None and _mostly(is_call_sign, body, source):
        columns.setdefault("speaker", source)
    if "text" in columns and not any(headings[columns["text"] :][1:]):
        width = max(columns.values()) + 1
    layout = _Layout(columns, headings, first, width)
    _check(layout, named, body, job)
    return layout


def _find_start(sample: list[list[str]], job: ReadJob) -> tuple[int, list[str]]:
    top = sample[:HEADER_WITHIN]
    headed = [index for index, cells in enumerate(top) if has_headings(cells, job)]
    if max((sum(map(bool, top[i])) for i in headed), default=0) == 1 and _is_wide(top):
        headed = []  # "Transcript" alone above a wider table is its title.
    if headed:
        best = max(headed, key=lambda i: len(naming.by_heading(top[i], job.options.columns)))
        best = next(i for i in headed if top[i] == top[best])
        return best + 1, top[best]
    first = next((i for i, cells in enumerate(top) if any(map(is_time, cells))), 0)
    above = top[first - 1] if first else []
    if sum(map(bool, above)) > 1 and not any(c.isdigit() for cell in above for c in cell):
        return first, above
    while first and sum(map(bool, top[first - 1])) >= sum(map(bool, top[first])):
        first -= 1  # A row like the others, whose time is unreadable.
    return first, []


def _is_wide(sample: list[list[str]]) -> bool:
    return any(len(cells) > 1 and any(map(is_time, cells)) for cells in sample)


def _mostly(test: Callable[[str], bool], body: list[list[str]], index: int | None) -> bool:
    cells = [] if index is None else [c for cells in body for c in cells[index : index + 1] if c]
    return sum(map(test, cells)) * 2 >= len(cells) > 0


def _check(layout: _Layout, named: Columns, body: list[list[str]], job: ReadJob) -> None:
    columns = layout.columns
    if "text" not in columns:
        raise NotATranscript("no column holds the words; head one 'text', or name it with --column")
    sure = "text" in named and not naming.is_vague(layout.heading("text"))
    if "text" in job.options.columns or (sure and ("time" in columns or "speaker" in columns)):
        return
    phrases = "time" in columns and _mostly(lambda cell: " " in cell, body, columns["text"])
    if job.options.named and ("text" in named or phrases):
        return
    from_radio = "channel" in columns or "speaker" in columns
    if not (phrases and from_radio and _mostly(is_time, body, columns["time"])):
        raise NotATranscript("it has no columns of times and words; name them with --column")


def _fitted(raw: list[str], layout: _Layout, joiner: str | None) -> list[str]:
    """Tidy cells, with the words put together again where an unquoted delimiter split them."""
    if joiner and len(raw) > layout.width:
        filled = max(index for index, cell in enumerate(raw) if tidy(cell)) + 1
        text = layout.columns["text"]
        after = text + max(filled - layout.width, 0) + 1
        raw = [*raw[:text], joiner.join(raw[text:after]), *raw[after:]]
    cells = [tidy(cell) for cell in raw]
    if not joiner:  # A sheet leaves out empty cells at the end of a row.
        cells += [""] * (layout.width - len(cells))
    return [cell[1:] if _GUARDED_FORMULA.match(cell) else cell for cell in cells]


def _repeats_headings(cells: list[str], layout: _Layout) -> bool:
    """Headings come again on each page, or where files were joined. So may a ruled line."""
    return cells[: layout.width] == layout.headings or not "".join(cells).strip("-=:_ ")


def _row(place: str, cells: list[str], layout: _Layout, job: ReadJob) -> Row | None:
    values: dict[str, Any] = {
        field: cells[i] if i < len(cells) else "" for field, i in layout.columns.items()
    }
    row = Row(place=place, **values)
    if row.time and (span := _RANGE.fullmatch(row.time)) and ":" in span[1]:
        row.time, row.end = span.groups()
    if row.text or (layout.columns["text"] < len(cells) and is_time(row.time or "")):
        return row
    # The row is short or shifted. Whatever words it has may matter, so they are kept.
    words = " ".join(cell for cell in cells if cell and not is_time(cell))
    if len(words.split()) < 2 and "mayday" not in words.casefold():
        job.problem(place, f"it has no words in column {layout.columns['text'] + 1}")
        return None
    job.problem(place, f"its cells do not fit the columns; kept as {quoted(words)}")
    return Row(place=place, text=words, time=row.time if is_time(row.time or "") else None)


def _continues(above: Row, row: Row) -> bool:
    """On a form, a long message runs on into the next row."""
    only_words = row.time == "" and not (row.speaker or row.channel)
    return only_words and breaks_off(above.text, row.text)


def _apply_time_heading(rows: list[Row], layout: _Layout) -> None:
    """A heading such as "Time (UTC)" or "Elapsed" says how to read the cells below it."""
    heading = layout.heading("time")
    zone = _ZONE_IN_HEADING.search(heading.upper().replace("_", " "))
    spans = [
        (float(row.time or 0), float(row.end))
        for row in rows[:_SAMPLE_ROWS]
        if _OFFSET.fullmatch(row.time or "") and _OFFSET.fullmatch(row.end)
    ]
    # Whisper's TSV is in milliseconds and does not say so, but nobody talks for 300 seconds.
    in_ms = bool(spans) and median(end - start for start, end in spans) >= 300
    per_second = 1000 if in_ms or _MILLISECONDS.search(heading) else 1
    elapsed = per_second > 1 or _ELAPSED.search(heading) or (spans and spans[0][0] < EXCEL_DAYS[0])
    for row in rows:
        if zone and not row.zone:
            row.zone = zone[0]
        if elapsed and row.time:
            row.time, row.end = _as_elapsed(row.time, per_second), _as_elapsed(row.end, per_second)


def _as_elapsed(cell: str, per_second: int) -> str:
    if _OFFSET.fullmatch(cell):
        return f"+{float(cell) / per_second:.3f}"
    return f"+{cell}" if re.fullmatch(r"\d+[:,][\d:.,]+", cell) else cell
