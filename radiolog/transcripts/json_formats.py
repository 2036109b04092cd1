"""JSON Lines, a JSON list of transmissions, and what Whisper and its ports write."""

import json
import re
from collections.abc import Iterator

from radiolog.common.errors import InputError
from radiolog.transcripts.columns import by_heading
from radiolog.transcripts.decoding import tidy
from radiolog.transcripts.model import NotATranscript, ReadJob, Row, within_row_limit
from radiolog.transcripts.tables import Record, table_rows

_Object = dict[str, object]
_OPENING = re.compile(r'\s*(?:(?://|#).*\n\s*){0,5}(?:\{\s*["}]|\[\s*[{\]])')
_MEMBER = re.compile(r'"(\w{1,40})" ?: ?"((?:[^"\\]|\\.)*)')
_UNTIMED_KEYS = {"text", "language", "duration", "task", "usage"}
_SENTENCE_END = re.compile(r"(?<=[.?!])(?<!Lt\.)(?<!St\.) ")
_MOST_KEYS = 60
_UNREADABLE = (ValueError, RecursionError)


def is_json(text: str) -> bool:
    return bool(_OPENING.match(text))


def json_rows(lines: list[str], job: ReadJob) -> list[Row]:
    lines = ["" if line.lstrip().startswith(("//", "#")) else line for line in lines]
    try:
        document = json.loads("\n".join(lines), strict=False)
    except _UNREADABLE as error:
        openings = [line for line in lines[:100] if line.lstrip().startswith("{")]
        if len(openings) < 2 or not any(map(_object, openings)):
            raise InputError(f"it is not valid JSON: {error}") from None
        return _rows(list(_line_objects(lines, job)), job)
    if items := _transmissions(document, job):
        numbered = enumerate(within_row_limit(items), 1)
        return _rows([(f"item {number}", item) for number, item in numbered], job)
    if job.options.named and isinstance(document, dict) and document.keys() <= _UNTIMED_KEYS:
        sentences = _SENTENCE_END.split(tidy(str(document.get("text") or "")))
        return [
            Row(place=f"sentence {n}", text=s)
            for n, s in enumerate(within_row_limit(sentences), 1)
            if s
        ]
    # A lone object in a folder is more likely a recorder's sidecar than a transcript.
    if _has_words(document, job) and (job.options.named or job.path.suffix.lower() != ".json"):
        return _rows([("line 1", document)], job)
    raise NotATranscript("it holds no list of transmissions or segments with text")


def _object(line: str) -> _Object | None:
    try:
        value = json.loads(re.sub(r", ?}$", "}", line.strip().removesuffix(",")), strict=False)
    except _UNREADABLE:
        return None
    return value if isinstance(value, dict) else None


def _line_objects(lines: list[str], job: ReadJob) -> Iterator[tuple[str, object]]:
    for number, line in enumerate(lines, 1):
        if not tidy(line):
            continue
        item = _object(line)
        if item is None:  # Often the last line, cut short. What can be made out is kept.
            item = dict(_MEMBER.findall(line))
            kept = _has_words(item, job)
            job.problem(
                f"line {number}", "not a valid JSON object" + "; its words were kept" * kept
            )
            if not kept:
                continue
        yield f"line {number}", item


def _has_words(item: object, job: ReadJob) -> bool:
    return isinstance(item, dict) and "text" in by_heading(list(_flat(item)), job.options.columns)


def _transmissions(document: object, job: ReadJob, depth: int = 0) -> list[object]:
    """The list of objects that have words, at the top or a level or two down."""
    if isinstance(document, list):
        return document if any(_has_words(item, job) for item in document[:20]) else []
    if not isinstance(document, dict) or depth > 2:
        return []
    keys = sorted(document, key=lambda key: (key == "words", key != "segments"))
    return next(filter(None, (_transmissions(document[key], job, depth + 1) for key in keys)), [])


def _flat(item: _Object) -> dict[str, str]:
    match item:
        case {"offsets": {"from": start, "to": end}}:  # whisper.cpp
            item = {**item, "start_ms": start, "end_ms": end}
        case {"timestamp": [start, end]}:  # The Transformers pipeline
            item = {**item, "start": start, "end": end}
    return {
        key: "" if value is None else str(value)
        for key, value in item.items()
        if not isinstance(value, list | dict)
    }


def _rows(items: list[tuple[str, object]], job: ReadJob) -> list[Row]:
    flat = []
    for place, item in items:
        if isinstance(item, dict):
            flat.append((place, _flat(item)))
        else:
            job.problem(place, "not a JSON object")
    keys = list(dict.fromkeys(key for _, item in flat for key in item))[:_MOST_KEYS]
    records = [Record(place, [item.get(key, "") for key in keys]) for place, item in flat]
    return table_rows([Record("the keys", keys), *records], job)
