"""CSV, TSV and their relatives."""

import csv
import re
from collections.abc import Iterator

from radiolog.transcripts.columns import by_heading
from radiolog.transcripts.decoding import tidy
from radiolog.transcripts.model import ReadJob, Row
from radiolog.transcripts.plain import has_times
from radiolog.transcripts.stamps import is_time
from radiolog.transcripts.tables import HEADER_WITHIN, Record, has_headings, table_rows

_DELIMITERS = "\t;|,"
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\s]*', re.IGNORECASE)
_LONGEST_CELL_LINES = 40


def is_delimited(lines: list[str], job: ReadJob) -> bool:
    if job.options.columns or _headed_delimiter(lines, job):
        return True
    top = _top(lines)
    delimiter = _commonest_delimiter(lines)
    timed = [index for index, line in enumerate(top) if _has_time(_cells(line, delimiter))]
    if job.path.suffix.lower() in (".csv", ".tsv", ".tab"):
        return len(timed) * 2 > len(top) or not has_times(lines)
    if not timed or not all(delimiter in line for line in top[timed[0] :]):
        return False
    # Typed text has a space after each comma, and a program's output has none.
    return delimiter in "\t|" or all(re.search(rf"{delimiter}[^ \d]", top[i]) for i in timed)


def delimited_rows(lines: list[str], job: ReadJob) -> list[Row]:
    lines = _unwrapped(lines, job)
    delimiter = _headed_delimiter(lines, job) or _commonest_delimiter(lines)
    if _EXCEL_HINT.fullmatch(lines[0]):
        lines = ["", *lines[1:]]
    return table_rows(list(_records(lines, delimiter)), job, joiner=f"{delimiter} ")


def _headed_delimiter(lines: list[str], job: ReadJob) -> str | None:
    """The delimiter that makes a row of headings out of one of the first lines."""
    for line in _top(lines):
        for delimiter in _DELIMITERS:
            cells = [tidy(cell) for cell in _cells(line, delimiter)] if delimiter in line else []
            if len(cells) > 1 and has_headings(cells, job) and not _could_be_speech(line, cells):
                return delimiter
    return None


def _could_be_speech(line: str, cells: list[str]) -> bool:
    """As "Command, radio, message received" is, though two of its parts are headings."""
    named = by_heading(cells, {})
    return ", " in line and len(named) < len(cells) and not {"time", "text"} <= named.keys()


def _unwrapped(lines: list[str], job: ReadJob) -> list[str]:
    """A spreadsheet that opened the file as one column saves each whole row in quotes."""
    wrapped = [line.startswith('"') and len(_cells(line, ",")) == 1 for line in _top(lines)]
    if not (wrapped and all(wrapped)):
        return lines
    inner = [_cells(line, ",")[0] for line in lines]
    return inner if _headed_delimiter(inner, job) else lines


def _top(lines: list[str]) -> list[str]:
    return [line for line in lines[:1000] if line.strip(_DELIMITERS + " ")][:HEADER_WITHIN]


def _commonest_delimiter(lines: list[str]) -> str:
    """The one that sets a time apart on the most lines. Commas in speech prove nothing."""
    top = _top(lines)

    def score(delimiter: str) -> tuple[int, int]:
        split = [_cells(line, delimiter) for line in top if delimiter in line]
        return sum(map(_has_time, split)), len(split)

    return max(reversed(_DELIMITERS), key=score)


def _has_time(cells: list[str]) -> bool:
    return len(cells) > 1 and any(is_time(tidy(cell)) for cell in cells[:6])


def _records(lines: list[str], delimiter: str) -> Iterator[Record]:
    index = 0
    while index < len(lines):
        last = _end_of_record(lines, index, delimiter)
        yield Record(f"line {index + 1}", _cells(" ".join(lines[index : last + 1]), delimiter))
        index = last + 1


def _end_of_record(lines: list[str], first: int, delimiter: str) -> int:
    """A quoted cell may span lines, but a quote left open must not swallow the rows below."""
    if lines[first].count('"') % 2 == 0:
        return first
    for last in range(first + 1, min(first + _LONGEST_CELL_LINES, len(lines))):
        if _has_time(lines[last].partition('"')[0].split(delimiter)):
            break
        if lines[last].count('"') % 2:
            return last if _quoted_cells(" ".join(lines[first : last + 1]), delimiter) else first
    return first


def _cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(delimiter)
    unpadded = re.sub(rf'"[ \xa0]+(?={re.escape(delimiter)}|$)', '"', line)
    return _quoted_cells(unpadded, delimiter) or [c.strip('" ') for c in line.split(delimiter)]


def _quoted_cells(line: str, delimiter: str) -> list[str] | None:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
