"""From rows as the file spells them to the lines that the log keeps."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator

from radiolog.common.evidence import Line, Origin
from radiolog.common.limits import MAX_LINE_CHARS
from radiolog.transcripts.model import ReadJob, Row, some_places
from radiolog.transcripts.sentences import join_split_sentences
from radiolog.transcripts.speakers import take_labels
from radiolog.transcripts.timeline import Timed, place_in_time

_CHANNEL_IN_TITLE = re.compile(r"(?:radio )?(?:channel|talk ?group) ?: ?(.{1,40})", re.IGNORECASE)
_NOT_WORDS = re.compile(r"[\W_]+")


def to_lines(rows: list[Row], job: ReadJob) -> list[Line]:
    rows = [row for row in rows if _fits(row, job)]
    if not rows:
        return []
    items = join_split_sentences(place_in_time(rows, job))
    take_labels([item.row for item in items])
    if wordless := [item.row.place for item in items if not item.row.text]:
        job.note(f"no words on {some_places(wordless)}")
    titled = (found[1] for line in job.title if (found := _CHANNEL_IN_TITLE.fullmatch(line)))
    channel = job.options.channel or next(titled, "")
    for item in items:
        item.row.channel = item.row.channel or channel
    return [
        Line(
            Origin(
                time=item.time,
                source=str(job.path),
                fingerprint=fingerprint,
                channel=item.row.channel or None,
                time_basis=item.basis,
                position=position,
                duration_s=item.duration_s,
                radio_id=item.row.radio_id or None,
                speaker_label=item.row.speaker or None,
            ),
            item.row.text,
        )
        for position, (item, fingerprint) in enumerate(
            zip(items, _fingerprints(items), strict=True)
        )
    ]


def _fits(row: Row, job: ReadJob) -> bool:
    longest = max(map(len, (row.text, row.channel, row.speaker, row.radio_id)))
    if longest > MAX_LINE_CHARS:
        job.problem(
            row.place, f"left out: {longest:,} characters, over the {MAX_LINE_CHARS:,} limit"
        )
    return longest <= MAX_LINE_CHARS


def _fingerprints(items: list[Timed]) -> Iterator[str]:
    """Made only of what survives saving again: never the path, the file's date or punctuation."""
    stated = any(item.basis == "stated" for item in items)
    seen: Counter[str] = Counter()
    previous = ""
    for item in items:
        if stated:
            when = str(int(item.time.timestamp()))
        elif item.basis == "order":
            when = previous  # Nothing else tells this "Copy" from one in another file.
        else:
            when = f"{_gist(items[0].row.text)}+{int((item.time - items[0].time).total_seconds())}"
        key = f"{when}|{_gist(item.row.channel)}|{_gist(item.row.text)}"
        seen[key] += 1
        previous = hashlib.sha256(f"{key}|{seen[key]}".encode()).hexdigest()[:32]
        yield previous


def _gist(text: str) -> str:
    return _NOT_WORDS.sub("", text.casefold())
