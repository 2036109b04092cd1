"""Excel workbooks and Word documents. Their libraries load only when one is read."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import islice
from typing import Any

from radiolog.common.errors import InputError
from radiolog.common.limits import MAX_UNZIPPED_BYTES, MEGABYTE
from radiolog.transcripts.decoding import split_lines, tidy
from radiolog.transcripts.model import NotATranscript, ReadJob, Row, quoted, within_row_limit
from radiolog.transcripts.plain import has_times, plain_rows
from radiolog.transcripts.tables import HEADER_WITHIN, Record, table_rows

_EXCEL_ROWS = 1_048_576
_MOST_COLUMNS = 100
_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_WORD_MARKS = {f"{_W}tab": "\t", f"{_W}br": "\n", f"{_W}cr": "\n", f"{_W}noBreakHyphen": "-"}

_Part = Callable[[ReadJob], list[Row]]  # A sheet, a table, or a document's paragraphs.


def office_rows(data: bytes, job: ReadJob) -> list[Row]:
    with _as_input_error(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        # No member is ever inflated past the size that it declares here.
        if sum(member.file_size for member in archive.infolist()) > MAX_UNZIPPED_BYTES:
            limit = MAX_UNZIPPED_BYTES // MEGABYTE
            raise InputError(f"unzipped, it is over the limit of {limit} MB; split it")
        folders = {name.partition("/")[0] for name in archive.namelist()}
        if not folders & {"xl", "word"}:
            raise NotATranscript("it is neither a workbook nor a Word document; save it as one")
        parts = _sheets(data, job) if "xl" in folders else _document_parts(data, job)
    return _transcript_parts(parts, job)


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles and such, which go unread.
            yield
    except InputError:
        raise
    except Exception as error:  # The zip and XML libraries raise dozens of kinds.
        raise InputError(f"it is damaged or cut short ({quoted(str(error))})") from None


def _transcript_parts(parts: dict[str, _Part], job: ReadJob) -> list[Row]:
    """Every part that is evidently a transcript. Failing that, the longest that could be one."""
    found, failure = _try_parts(parts, job, named=False)
    if not found and job.options.named:
        found, failure = _try_parts(parts, job, named=True)
        found = dict(sorted(found.items(), key=lambda part: -len(part[1][0]))[:1])
    if not found:
        raise failure
    rows: list[Row] = []
    for part_rows, trial in found.values():
        rows += part_rows
        job.title += trial.title
        job.problems += trial.problems
        job.notes += trial.notes
    if len(parts) > 1 and (others := [name for name in parts if name not in found]):
        job.note(f"read {', '.join(found)}; not {', '.join(others[:10])}")
    return rows


def _try_parts(
    parts: dict[str, _Part], job: ReadJob, named: bool
) -> tuple[dict[str, tuple[list[Row], ReadJob]], InputError]:
    found = {}
    failures = []
    for name, read in parts.items():
        trial = ReadJob(job.path, replace(job.options, named=named))
        try:
            if rows := read(trial):
                found[name] = rows, trial
        except InputError as error:
            failures.append(error)
    return found, failures[0] if failures else NotATranscript("it holds no transmissions")


def _sheets(data: bytes, job: ReadJob) -> dict[str, _Part]:
    import openpyxl

    sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
    if (wanted := job.options.sheet) is None:
        chosen = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    else:
        known = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
        known |= {sheet.title.strip().casefold(): sheet for sheet in sheets}
        if wanted.strip().casefold() not in known:
            titles = ", ".join(quoted(sheet.title) for sheet in sheets)
            raise InputError(f"it has no sheet {wanted!r}; its sheets: {titles}")
        chosen = [known[wanted.strip().casefold()]]
    parts: dict[str, _Part] = {}
    for sheet in chosen:
        name = f"sheet {quoted(sheet.title)}"
        records = within_row_limit(_sheet_records(sheet, f"{name} " if len(sheets) > 1 else ""))
        parts[name] = _table_part(list(records))
    return parts


def _table_part(records: list[Record]) -> _Part:
    if any(sum(map(bool, record.cells)) > 1 for record in records):
        return partial(table_rows, records)
    lines = [" ".join(record.cells).strip() for record in records]
    if lines and lines[0].casefold() in ("text", "transcript", "message"):
        return partial(table_rows, records)
    return partial(plain_rows, lines)  # Lines of text, pasted into one column.


def _sheet_records(sheet: Any, prefix: str) -> Iterator[Record]:
    sheet.reset_dimensions()  # Some programs write a wrong size, which would hide rows.
    for number, cells in enumerate(islice(sheet.iter_rows(), _EXCEL_ROWS), 1):
        texts = [_cell_text(cell) for cell in cells[:_MOST_COLUMNS]]
        if any(texts):
            yield Record(f"{prefix}row {number}", texts)


def _cell_text(cell: Any) -> str:
    match cell.value:
        case None:
            return ""
        case datetime() as value if value.year < 1905:  # A time alone, on the sheet's day zero.
            return value.time().isoformat()
        case datetime() as value if (
            value.time() == time.min and "h" not in cell.number_format.lower()
        ):
            return value.date().isoformat()
        case date() | time() as value:
            return value.isoformat()
        case timedelta() as span:
            minutes, seconds = divmod(round(span.total_seconds(), 3), 60)
            return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
        case float() as value if value.is_integer():
            return str(int(value))
    return str(cell.value).replace("_x000D_", " ")  # Excel's escape for a carriage return.


def _document_parts(data: bytes, job: ReadJob) -> dict[str, _Part]:
    import docx

    body = docx.Document(io.BytesIO(data)).element.body
    paragraphs = (p for p in body.iter(f"{_W}p") if next(p.iterancestors(f"{_W}tc"), None) is None)
    lines = split_lines("\n".join(map(_paragraph_text, within_row_limit(paragraphs))))
    # A long table is often split into several of the same width, with headings on the first.
    tables: dict[int, list[Record]] = {}
    for number, table in enumerate(body.iter(f"{_W}tbl"), 1):
        records = [
            Record(f"table {number} row {index}", [*map(_table_cell_text, row.iter(f"{_W}tc"))])
            for index, row in enumerate(within_row_limit(table.iter(f"{_W}tr")), 1)
        ]
        tables.setdefault(max((len(r.cells) for r in records), default=0), []).extend(records)
    parts = {f"the {width}-column table": _table_part(table) for width, table in tables.items()}
    if parts:
        job.title += filter(None, map(tidy, lines[:HEADER_WITHIN]))
    if parts and not has_times(lines) and len(lines) <= sum(map(len, tables.values())):
        return parts
    return parts | {"the paragraphs": partial(plain_rows, lines)}


def _table_cell_text(cell: Any) -> str:
    return " ".join(map(_paragraph_text, cell.iter(f"{_W}p")))


def _paragraph_text(paragraph: Any) -> str:
    """As Word shows it with tracked changes accepted. The library's own text omits insertions."""
    return "".join(
        (piece.text or "") if piece.tag == f"{_W}t" else _WORD_MARKS.get(piece.tag, "")
        for run in paragraph.iter(f"{_W}r")
        if run.getparent().tag != f"{_W}moveFrom"
        for piece in run
    )
