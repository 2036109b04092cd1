"""What the readers are told, what they hand to each other, and what comes out."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from pathlib import Path
from typing import Literal, TypeVar

from radiolog.common.errors import InputError
from radiolog.common.evidence import Line
from radiolog.common.limits import MAX_LINE_CHARS, MAX_TRANSCRIPT_ROWS

DateOrder = Literal["month_first", "day_first"]
_Item = TypeVar("_Item")


class NotATranscript(InputError):
    """The file can be read, but is evidently something else."""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    start: datetime | None = None  # Zero for elapsed times, and the date for clock times.
    channel: str | None = None  # For rows that name none.
    zone: tzinfo | None = None  # For times that name none. None is the local zone.
    date_order: DateOrder = "month_first"
    columns: Mapping[str, str] = field(default_factory=dict)  # Field to heading, or number from 1.
    encoding: str | None = None
    sheet: str | None = None
    named: bool = True  # False for a file found in a folder, which must show times to count.


@dataclass
class Transcript:
    lines: list[Line]
    problems: list[str]  # Rows that could not be read in full, each with its place and cause.
    notes: list[str]  # What was assumed.


@dataclass(kw_only=True, slots=True)
class Row:
    """One transmission as the file spells it."""

    place: str  # Such as "line 12".
    text: str
    time: str | None = None  # None where the format does not ask each row for a time.
    date: str = ""
    zone: str = ""
    end: str = ""
    duration: str = ""
    channel: str = ""
    speaker: str = ""
    radio_id: str = ""
    new_turn: bool = False  # Marked as another person's words, whoever that is.

    def add_words(self, words: str) -> None:
        if len(self.text) <= MAX_LINE_CHARS:  # Past that, the row is refused anyway.
            self.text = f"{self.text} {words}".strip()


@dataclass
class ReadJob:
    """One file being read, and what there is to say about it so far."""

    path: Path
    options: ReadOptions
    title: list[str] = field(default_factory=list)  # The lines above the first transmission.
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def set_title(self, placed_lines: list[tuple[str, str]]) -> None:
        self.title += [text for _, text in placed_lines]
        if placed_lines:
            places = some_places([place for place, _ in placed_lines])
            self.note(f"taken as a title, not as radio traffic: {places}")

    def problem(self, place: str, cause: str) -> None:
        self.problems.append(f"{self.path}, {place}: {cause}")

    def note(self, assumption: str) -> None:
        if (note := f"{self.path}: {assumption}") not in self.notes:
            self.notes.append(note)


def within_row_limit(items: Iterable[_Item]) -> Iterator[_Item]:
    for count, item in enumerate(items, 1):
        if count > MAX_TRANSCRIPT_ROWS:
            raise InputError(f"it has more than {MAX_TRANSCRIPT_ROWS:,} rows; split it")
        yield item


def quoted(text: str) -> str:
    """The start of a user's text, safe to print in a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def some_places(places: list[str]) -> str:
    more = f" and {len(places) - 5} more" if len(places) > 5 else ""
    return ", ".join(places[:5]) + more
