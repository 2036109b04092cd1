"""Which column of a table holds what."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

from radiolog.common.errors import InputError
from radiolog.transcripts.dates import is_date
from radiolog.transcripts.model import quoted
from radiolog.transcripts.speakers import is_call_sign, is_channel
from radiolog.transcripts.stamps import is_time

Columns = dict[str, int]  # A field of Row, and the index of its cell.

# The likeliest heading comes first, and wins when a table has several.
_HEADINGS = {
    "text": "text, transcript, transcription, transcript text, message, message text, utterance,"
    " words, speech, dialogue, dialog, radio traffic, traffic, transmission, content,"
    " said, what was said, transcribed text, caption, subtitle, sentence, msg,"
    " communication, audio text, spoken text, narrative, remarks, comments, comment,"
    " notes, description, details",
    "time": "time, timestamp, date time, date and time, start time, start, call time, local"
    " time, event time, utc time, time utc, time local, clock time, clock, time of day,"
    " begin, begin time, started, started at, start timestamp, received, time received,"
    " received at, recorded at, created at, when, ts, utc, epoch, unix time, timecode,"
    " start timecode, in, elapsed, elapsed time, offset, start offset, seconds, secs,"
    " sec, start seconds, start sec, start s, time s, start ms, time ms, offset ms,"
    " elapsed ms, elapsed s, elapsed seconds, t, hour, hours",
    "date": "date, call date, start date, incident date, day",
    "zone": "time zone, tz, zone name, utc offset",
    "end": "end, end time, stop, stop time, ended, end timecode, out, end seconds, end sec, end"
    " s, end ms",
    "duration": "duration, duration s, duration sec, duration seconds, length, call length",
    "channel": "channel, channel name, radio channel, radio ch, talkgroup name, talkgroup tag,"
    " talkgroup, chan, ch, tg, tgid, talkgroup id, tac, net, frequency, freq",
    "speaker": "speaker, speaker name, speaker label, from, unit, call sign, unit name, talker,"
    " who, caller, sender, alias, radio alias, unit alias, voice, speaker id, unit id,"
    " name",
    "radio_id": "radio id, rid, radio, source id, src, uid, subscriber id",
}
FIELDS = tuple(_HEADINGS)
_WORD = re.compile(r"[^\W\d]{2,}")
# Headings that tables of any other kind have too.
_VAGUE = frozenset({"notes", "description", "details", "comment", "comments", "remarks", "content"})


@lru_cache(maxsize=1024)
def heading_key(heading: str) -> str:
    """A heading without its case, spacing, punctuation or remark in brackets."""
    return re.sub(r"[(\[][^()\[\]]*[)\]]|[\W_]", "", heading[:100].casefold())


_RANKED = {
    heading_key(name): (field, rank)
    for field, names in _HEADINGS.items()
    for rank, name in enumerate(names.split(", "))
}


def by_heading(cells: Sequence[str], overrides: Mapping[str, str]) -> Columns:
    """The columns that these headings name, with the user's choices in place of ours."""
    keys = [heading_key(cell) for cell in cells]
    by_name = {
        field: keys.index(heading_key(name))
        for field, name in overrides.items()
        if not name.isdecimal() and heading_key(name) in keys
    }
    known = sorted((*_RANKED[key], index) for index, key in enumerate(keys) if key in _RANKED)
    columns: Columns = {}
    for field, _, index in known:
        columns.setdefault(field, index)
    return overridden(columns, by_name)


def chosen(overrides: Mapping[str, str], headings: Sequence[str], width: int) -> Columns:
    """The columns that the user chose by number, once every choice is known to exist."""
    for field, name in overrides.items():
        if name.isdecimal() and not 1 <= int(name) <= width:
            raise InputError(f"it has no column {name} for {field}; they run from 1 to {width}")
        if not name.isdecimal() and heading_key(name) not in map(heading_key, headings):
            known = ", ".join(map(quoted, headings)) or "none"
            raise InputError(f"it has no column {name!r} for {field}; its headings: {known}")
    return {field: int(name) - 1 for field, name in overrides.items() if name.isdecimal()}


def overridden(columns: Columns, choices: Columns) -> Columns:
    return {f: index for f, index in columns.items() if index not in choices.values()} | choices


def is_vague(heading: str) -> bool:
    return heading_key(heading) in _VAGUE


def by_content(sample: Sequence[Sequence[str]], taken: Columns) -> Columns:
    """Find, by what the cells look like, the columns that no heading named."""
    width = max(map(len, sample), default=0)
    free = {
        index: filled
        for index in range(width)
        if index not in taken.values()
        and (filled := [cells[index] for cells in sample if index < len(cells) and cells[index]])
    }
    columns = dict(taken)

    def claim(field: str, index: int | None) -> None:
        if field not in columns and index is not None:
            columns[field] = index
            del free[index]

    def mostly(test: Callable[[str], bool]) -> int | None:
        return next(
            (i for i, cells in free.items() if sum(map(test, cells)) * 2 > len(cells)), None
        )

    claim("date", mostly(lambda cell: is_date(cell) and not is_time(cell)))
    claim("time", mostly(is_time))
    claim("time", 0 if 0 in free and _are_rising_times(free[0]) else None)
    claim("end", mostly(is_time))
    claim("channel", mostly(is_channel))
    words = {i: sum(len(_WORD.findall(cell)) for cell in cells) for i, cells in free.items()}
    spoken = [i for i in free if words[i] and not all(map(is_call_sign, free[i]))]
    claim("text", max(spoken, key=words.__getitem__, default=None))
    before_text = range(columns.get("text", 0))
    speaker = mostly(is_call_sign)
    claim("speaker", speaker if speaker in before_text else None)
    claim("channel", next((i for i in free if i in before_text and _repeats(free[i])), None))
    return columns


def _are_rising_times(cells: list[str]) -> bool:
    """Seconds or 24-hour times go up by uneven steps, unlike row numbers."""
    if not all(re.fullmatch(r"\d{1,6}(?:\.\d+)?", cell) for cell in cells):
        return False
    steps = [float(after) - float(before) for before, after in pairwise(cells)]
    return sum(step > 1 for step in steps) * 2 > len(steps)


def _repeats(cells: list[str]) -> bool:
    return len(set(cells)) <= max(1, len(cells) // 3)
