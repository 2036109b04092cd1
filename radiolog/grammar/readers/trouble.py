"""Maydays, and firefighters in trouble who do not say the word."""

from itertools import pairwise

from radiolog.grammar.clauses import ASKED, CONDITIONAL, HEDGED, NEGATED, POSSIBLE
from radiolog.grammar.matching import Match, longest
from radiolog.grammar.names import is_strange
from radiolog.grammar.readers.people import actor, addressees, person_in, speaker
from radiolog.grammar.readers.reading import FieldValue, Reading, covered_by, first_of

_SPOKEN_OF = (("a", "mayday"), ("any", "mayday"))
_WELL_HEARD = 0.5
_SUREST_FIRST = (
    "mayday.for_another",
    "mayday.called",
    "mayday.own",
    "mayday.relayed",
    "mayday.word",
)


def maydays(reading: Reading, mayday_heard: float | None) -> None:
    cleared, acknowledged = reading.first("mayday_cleared"), reading.first("mayday_ack")
    call = None if mayday_heard == 0 and _is_other_talk(reading) else _call(reading)
    if call and call.rule.name == "mayday.called":
        cleared = None  # A call for help is never ended by the transmission that makes it.
    if cleared:
        unit, every = _unit_spoken_of(reading, cleared), bool(reading.meant("every_mayday"))
        reading.add("mayday_cleared", cleared, unit=unit, every=every)
    elif acknowledged:
        reading.add("mayday_ack", acknowledged, unit=_unit_spoken_of(reading, acknowledged))
    if call:
        misheard = all(word.repaired for word in reading.words if word.text == "mayday")
        is_unsure = misheard or reading.moods(call) & {ASKED, HEDGED, POSSIBLE}
        how = "suspected" if is_unsure else call.rule.fields["how"]
        is_own = call.rule.fields["how"] == "called"
        unit = _caller(reading, call.start) if is_own else _unit_spoken_of(reading, call)
        reading.add("mayday", call, reading.whole, unit=unit, **_details(reading), how=how)
    elif mayday_heard and not (cleared or acknowledged):
        fields = {"unit": _caller(reading, 0), **_details(reading), "how": "suspected"}
        reading.add_by_rule("mayday", "spotter", range(0), mayday_heard, fields)


def distress(reading: Reading) -> None:
    cues = _distress_cues(reading)
    if not cues or reading.has("mayday", "mayday_ack"):
        return
    cue = cues[0]
    location = reading.location_of(cue, areas=True) or reading.location(reading.body, areas=True)
    reading.add(
        "distress",
        cue,
        unit=_in_trouble(reading, cue),
        location=location or reading.division(),
        problem=_problem(reading, cues),
    )


def _distress_cues(reading: Reading) -> list[Match]:
    """Where a rule takes a bare name, that word must be no part of the wording."""
    return longest(
        cue
        for cue in reading.meant("distress")
        if all(is_strange(reading.utterance, at) for at in cue.taken("name") or ())
    )


def _call(reading: Reading) -> Match | None:
    """The cue that raises the alarm. Any use of the word does, unless it is known to be talk."""
    talk = [*reading.meant("mayday_ack.copied"), *reading.cues("mayday_cleared", "mayday_talk")]
    explained = covered_by(talk)
    for cue in reading.cues(*_SUREST_FIRST):
        is_talk = all(at in explained for at in cue.words if reading.words[at].text == "mayday")
        is_over = cue.rule.name == "mayday.word" and reading.first("mayday_cleared")
        if not (_is_dismissed(reading, cue) or is_talk or is_over):
            return cue
    return None


def _is_other_talk(reading: Reading) -> bool:
    """Sound-alikes that were well heard, in a sentence with no caller and no trouble."""
    alikes = [word for word in reading.words if word.text == "mayday"]
    return (
        all(word.repaired and word.probability >= _WELL_HEARD for word in alikes)
        and len(alikes) < len(reading.words)
        and not any(word.text in ("UNIT", "command") for word in reading.words)
        and not reading.cues("distress", "problem", "hostile_event", "rescue_need")
    )


def _is_dismissed(reading: Reading, cue: Match) -> bool:
    """Only "a mayday" can be denied or supposed: "if you can hear me, mayday" is a call."""
    moods = reading.moods(cue)
    words = [reading.utterance.text_at(at) for at in range(cue.start - 1, cue.end)]
    is_spoken_of = any(pair in _SPOKEN_OF for pair in pairwise(words))
    return is_spoken_of and bool(moods & {NEGATED, CONDITIONAL}) and not moods & {ASKED, POSSIBLE}


def _details(reading: Reading) -> dict[str, FieldValue | None]:
    air = next(iter(reading.cues("air")), None)
    need = reading.first("part.needs") or reading.first("rescue_need")
    problems = longest(reading.cues("distress", "problem", "hostile_event"))
    return {
        "person": person_in(reading, reading.whole),
        "location": reading.location(reading.whole, areas=True) or reading.division(),
        "problem": _problem(reading, problems) or _own_account(reading),
        "air": reading.text(air.words) if air else None,
        "needs": reading.text(reading.after(need)) if need else None,
    }


def _problem(reading: Reading, cues: list[Match]) -> FieldValue | None:
    """The clauses that tell of the trouble, without the Mayday and call signs before it."""
    stretches = []
    for cue in cues:
        around = reading.around(cue)
        before = range(around.start, cue.start + 1)
        signs = [at for at in before if reading.words[at].text in ("mayday", "UNIT")]
        stretches.append(range(signs[-1] + 1 if signs else around.start, around.stop))
    return reading.text(*stretches)


def _own_account(reading: Reading) -> FieldValue | None:
    """What the caller says has happened, when it holds no word that the rules know for trouble."""
    explained = covered_by(reading.cues("air", "part.needs", "part.location", "mayday"))
    own = (words for words in reading.clauses() if reading.words[words.start].text in ("i", "we"))
    return first_of(reading.text(words) for words in own if explained.isdisjoint(words))


def _caller(reading: Reading, start: int) -> FieldValue | None:
    troubled = reading.first("distress")
    if troubled and (named := reading.entity("unit", troubled.taken("unit"))):
        return named
    named = reading.entity("unit", range(start, len(reading.words)))
    return speaker(reading) or named or first_of(addressees(reading))


def _unit_spoken_of(reading: Reading, cue: Match) -> FieldValue | None:
    """The unit whose Mayday it is, when someone else speaks of it."""
    if named := reading.entity("unit", cue.taken("unit")):
        return named
    # Those sent to help are not in trouble. Nor is the unit that a Mayday is relayed to.
    own, called = speaker(reading), addressees(reading)
    rescuers = [actor(reading, task) for task in reading.meant("assignment")]
    helping = {unit.value for unit in rescuers if unit and unit not in called}
    helping |= {
        unit.value for unit in (own, *(called if cue.rule.kind == "mayday" else ())) if unit
    }
    others = (u for u in reading.entities("unit", reading.whole) if u.value not in helping)
    is_own = cue.taken("own") or (cue.rule.name == "mayday.word" and reading.first("distress"))
    return first_of(others) or (own if is_own else None)


def _in_trouble(reading: Reading, cue: Match) -> FieldValue | None:
    utterance = reading.utterance
    if named := reading.entity("unit", cue.words):
        return named
    named = reading.entity("unit", reading.after(cue))
    if named and utterance.text_at(named.words.start - 1) in ("from", "of", "off"):
        return named
    if cue.rule.fields.get("whose") != "nobody":
        return actor(reading, cue)
    # "The downed firefighter" is someone else's, and the speaker may be the rescuer.
    is_own = any(
        utterance.begins("own_crew", at) for at in range(reading.around(cue).start, cue.end)
    )
    return speaker(reading) if is_own and cue.rule.name != "distress.alarm" else None
