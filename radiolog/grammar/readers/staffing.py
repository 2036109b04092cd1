"""How many a crew has, and how it splits."""

from radiolog.grammar.matching import Match, longest
from radiolog.grammar.readers.people import actor
from radiolog.grammar.readers.reading import FieldValue, Reading


def check_ins(reading: Reading) -> None:
    if reading.has("par_report", "dispatch", "mayday") or _teams(reading):
        return
    seen: set[str | None] = set()
    for cue in sorted(reading.meant("check_in"), key=lambda cue: not cue.captures):
        unit = actor(reading, cue)
        name = unit.value if unit else None
        if name not in seen and (unit or cue.rule.fields.get("needs") != "unit"):
            seen.add(name)
            reading.add("check_in", cue, unit=unit, **_counts(reading, cue))


def crew_splits(reading: Reading) -> None:
    if not (cues := _teams(reading)):
        return
    limits = [*(cue.start for cue in cues[1:]), len(reading.words)]
    teams = [_team(reading, cue, limit) for cue, limit in zip(cues, limits, strict=True)]
    words = range(cues[0].start, cues[-1].end)
    unit = actor(reading, cues[0])
    reading.add("crew_split", cues[0], words, unit=unit, teams=FieldValue(teams, words))


def _counts(reading: Reading, cue: Match) -> dict[str, FieldValue | None]:
    officers = reading.number(cue.taken("officers"), otherwise=1)
    firefighters = reading.number(cue.taken("firefighters"))
    total = reading.number(cue.taken("total"))
    if officers and firefighters:
        total = FieldValue(officers.value + firefighters.value, cue.words)
    return {"officers": officers, "firefighters": firefighters, "total": total}


def _teams(reading: Reading) -> list[Match]:
    cues = longest(reading.meant("crew_split"))
    return cues if len(cues) > 1 or reading.first("splitting") else []


def _team(reading: Reading, cue: Match, limit: int) -> dict[str, object]:
    where = range((cue.taken("where") or cue.words).start, min(reading.around(cue).stop, limit))
    count = reading.number(cue.taken("count"))
    location = reading.location(where) or reading.text(where)
    return {"count": count and count.value, "location": location and location.value}
