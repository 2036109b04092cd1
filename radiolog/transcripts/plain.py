"""Transcripts typed as lines of text, with a time on each line, on some or on none."""

import re
from dataclasses import dataclass
from itertools import pairwise

from radiolog.common.limits import MAX_LINE_CHARS
from radiolog.transcripts.dates import DATE, FULL_DATE, find_date, heading_date
from radiolog.transcripts.decoding import tidy
from radiolog.transcripts.model import NotATranscript, ReadJob, Row
from radiolog.transcripts.sentences import breaks_off, is_finished
from radiolog.transcripts.speakers import UNIT_WORDS, is_call_sign, is_channel, split_label
from radiolog.transcripts.stamps import MERIDIEM
from radiolog.transcripts.zones import ZONE

_SAMPLE_LINES = 500
_OFFSET = r"[+-](?:0\d|1[0-4])(?::?(?:00|30|45))?(?![\d:])"
_AFTER = rf"(?: ?{MERIDIEM})?(?: ?(?:hrs?|hours)\b\.?)?(?:(?<=:\d\d:\d\d){_OFFSET})?(?: ?{ZONE})?"
_DATE_FIRST = rf"{DATE}(?:T|,? at |,? (?:- )?|_)"
# Loose on purpose: a mistyped time is to be reported, and not taken for words.
_CLOCK = r"(?:T?\+)?(?:\d[\dO]{0,2}|\?\?|xx|--)(?::[\dO?x-][\dO?x]){1,2}(?:[.,]\d{1,9})?"
_BARE = r"\d{4}(?:\d\d)?|\d\d?\.\d\d(?:\.\d\d)?|\d\d?h\d\d"


def _dated_or_not(clock: str) -> str:
    return rf"(?:{_DATE_FIRST}(?:{clock})(?: ?{_OFFSET})?|{clock}){_AFTER}"


def _leading(time: str, until: str) -> re.Pattern[str]:
    return re.compile(
        rf"(?:[-*\u2022] |\d{{1,5}}[.)]? )??[\[(]?(?P<time>{time})(?:{until}(?P<end>{time}))?"
        r"(?:[\])]|(?=[ ,:|\u2013\u2014-])|$)(?: ?[-\u2013\u2014:|,>])? ?(?P<text>.*)",
        re.IGNORECASE,
    )


_TIME = _dated_or_not(_CLOCK)
_SECONDS = r"(?<=\[)\d+\.\d+s?(?= -)|(?<=> )\d+\.\d+s?(?=\])"
_NAME = r"(?-i:[A-Z][\w.'-]{0,20}(?: [A-Z\d][\w.'-]{0,20}){0,3})|\w[\w .'-]{0,39}?(?=:? [\[(])"
# A file keeps to one style, so that "1250 Valencia" or a time that is spoken stays words.
_STYLES = (
    _leading(rf"{_TIME}(?: {FULL_DATE})?|{_SECONDS}", until=r" ?(?:--?>|[-\u2013\u2014]|to) ?"),
    re.compile(  # Engine 7 (02:13): words, or a name and a time above the words.
        rf"(?P<speaker>{_NAME}):? (?:- )?(?P<open>[\[(])?(?P<time>{_TIME})"
        r"(?(open)[\])]:? ?|(?:: |:?$))(?P<text>.*)",
        re.IGNORECASE,
    ),
    re.compile(rf"(?P<text>.*) [\[(](?P<time>{_TIME})[\])]$", re.IGNORECASE),
)
_BARE_STYLE = _leading(_dated_or_not(_BARE), until="-")
_COLUMN_GAP = re.compile(r"\s{0,20}[\t|]\s*|\s{2,}")
_FURNITURE = re.compile(
    r"[\W_]*(?:page \d+(?: of \d+)?|end(?: of)?(?: \w+)? (?:transcript|recording|log|tape)"
    r"|transcribed by \S+)?[\W_]*",
    re.IGNORECASE,
)
_RADIO_TALK = re.compile(rf"\b(?:{UNIT_WORDS}|command|dispatch|mayday|scene|copy|fire)\b", re.I)
_PROGRAM_LOG = re.compile(r"\W?(?:\d+ )?(?:debug|info|warn|warning|error|trace)\b", re.IGNORECASE)
_TITLE = re.compile(
    r"(?:date|incident|channel|talk ?group|title|location|address) ?:|.{0,80}\btranscript", re.I
)
_SPEECH = re.compile(rf"may ?day\W+may ?day|\b(?:{UNIT_WORDS}) \d.{{0,200}}[.?!]$", re.IGNORECASE)


@dataclass
class _Typed:
    place: str
    text: str
    indented: bool
    width: int
    after_blank: bool


def plain_rows(lines: list[str], job: ReadJob) -> list[Row]:
    typed = _typed_lines(lines)
    style = _style(typed[:_SAMPLE_LINES])
    rows = _gather(typed, style, job)
    if not job.options.named and not _is_evident_transcript(rows):
        raise NotATranscript("it is not timed radio traffic")
    return rows


def has_times(lines: list[str]) -> bool:
    return _style(_typed_lines(lines[:_SAMPLE_LINES])) is not None


def _typed_lines(lines: list[str]) -> list[_Typed]:
    typed = []
    after_blank = False
    for number, line in enumerate(lines, 1):
        text = _with_columns_as_labels(line.replace("**", "").strip())
        if len(text) < 80 and _FURNITURE.fullmatch(text):
            after_blank = True
            continue
        typed.append(_Typed(f"line {number}", text, line[0] in " \t", len(line), after_blank))
        after_blank = False
    return typed


def _with_columns_as_labels(line: str) -> str:
    """A channel or speaker set apart by tabs or spaces is a label, as if it had a colon."""
    *fields, rest = map(tidy, _COLUMN_GAP.split(line, maxsplit=4))
    labelled = [
        f"{f}:" if not f.isdigit() and (is_channel(f) or is_call_sign(f)) else f for f in fields
    ]
    return " ".join(filter(None, [*labelled, rest]))


def _style(typed: list[_Typed]) -> re.Pattern[str] | None:
    texts = [line.text for line in typed]
    counts = {style: sum(bool(style.match(text)) for text in texts) for style in _STYLES}
    best = max(counts, key=counts.__getitem__)
    bare = [found["time"] for text in texts if (found := _BARE_STYLE.match(text))]
    if len(bare) > max(counts[best], len(texts) / 5) and _are_times(bare):
        return _BARE_STYLE
    return best if counts[best] * (20 if best is _STYLES[0] else 6) > len(texts) else None


def _are_times(numbers: list[str]) -> bool:
    """Some departments' call signs are four digits too, but those come in no order."""
    if any(not number.isdigit() or number[0] == "0" for number in numbers):
        return True
    steps = [after > before for before, after in pairwise(numbers) if before != after]
    return len(steps) > 1 and max(steps.count(True), steps.count(False)) >= 0.85 * len(steps)


def _gather(typed: list[_Typed], style: re.Pattern[str] | None, job: ReadJob) -> list[Row]:
    widest = max((line.width for line in typed), default=0)
    rows: list[Row] = []
    title: list[tuple[str, str]] = []
    next_day = ""
    in_block = was_full = False
    for line in typed:
        found = style.match(line.text) if style else None
        if found and not (style is _BARE_STYLE and _is_wrapped_number(line, found, rows)):
            rows.append(_timed_row(line.place, found, next_day))
            next_day, in_block = "", _awaits_words(rows[-1])
        elif rows and style and (day := heading_date(line.text)):
            next_day = day
        elif rows and _continues(rows[-1], line, in_block, was_full):
            rows[-1].text += ":" if is_call_sign(rows[-1].text) else ""
            rows[-1].add_words(line.text)
        elif not rows and _is_title(line.text, timed=style is not None):
            title.append((line.place, line.text))
        else:
            rows.append(Row(place=line.place, text=line.text))
        # Where lines wrap, one that reaches the margin may go on even after a full stop.
        at_margin = 40 <= widest <= 132 and line.width > widest - 12
        was_full = at_margin or (line.width >= 50 and not is_finished(line.text))
    job.set_title(title)
    return rows


def _timed_row(place: str, found: re.Match[str], day: str) -> Row:
    parts = found.groupdict(default="")
    row = Row(place=place, text=parts["text"], time=parts["time"], date=day)
    row.end, row.speaker = parts.get("end", ""), parts.get("speaker", "")
    if row.time and "->" in found[0][: found.start("text")] and not find_date(row.time):
        row.time, row.end = f"+{row.time.lstrip('+')}", f"+{row.end.lstrip('+')}"
    return row


def _is_wrapped_number(line: _Typed, found: re.Match[str], rows: list[Row]) -> bool:
    """An address or a call sign that wrapped to the start of a line, hours from the last time."""
    last = (rows[-1].time or "")[:4] if rows else ""
    if not (last.isdecimal() and found["time"].isdecimal()) or line.after_blank:
        return False
    hours_apart = (int(found["time"][:2]) - int(last[:2]) + 1) % 24
    return hours_apart > 2 and (line.indented or not is_finished(rows[-1].text))


def _awaits_words(row: Row) -> bool:
    """A time, and perhaps a name, on a line above the words."""
    return not split_label(row.text)[1] or is_call_sign(row.text)


def _continues(row: Row, line: _Typed, in_block: bool, was_full: bool) -> bool:
    if not split_label(row.text)[1]:
        return True
    too_long = len(row.text) + len(line.text) >= MAX_LINE_CHARS
    if too_long or line.after_blank or is_call_sign(split_label(line.text)[0]):
        return False
    wrapped = bool(row.time) and (in_block or line.indented or was_full)
    return wrapped or breaks_off(row.text, line.text)


def _is_title(text: str, timed: bool) -> bool:
    if _TITLE.match(text) or heading_date(text):
        return True
    return timed and not (is_call_sign(split_label(text)[0]) or _SPEECH.search(text))


def _is_evident_transcript(rows: list[Row]) -> bool:
    timed = [row.text for row in rows if row.time]
    return (
        len(timed) * 2 > len(rows)
        and sum(bool(_PROGRAM_LOG.match(text)) for text in timed) * 2 < len(timed)
        and any(_RADIO_TALK.search(text) for text in timed)
    )
