"""Splitting a report into location, conditions, actions, needs and hazards, labelled or not."""

from collections import defaultdict
from dataclasses import replace

from radiolog.grammar.clauses import ASKED, CONDITIONAL, NEGATED, ORDERED
from radiolog.grammar.matching import Match, longest
from radiolog.grammar.readers.reading import FieldValue, Reading
from radiolog.grammar.words import STOP

Parts = dict[str, list[range]]


def split_parts(reading: Reading) -> Parts:
    """The words of each part. "no_needs" holds those that say that nothing is needed."""
    parts: Parts = defaultdict(list)
    cues = _openers(reading)
    limits = [*(cue.start for cue in cues[1:]), len(reading.words)]
    for cue, limit in zip(cues, limits, strict=False):
        name = _part(cue)
        if cue.rule.kind == "label":
            start, end = cue.end, reading.rest_of_sentence(cue.end).stop
        else:
            start, end = cue.end if name == "needs" else cue.start, reading.around(cue).stop
        end = min(end, limit)
        if name == "needs":
            end = _list_end(reading, end, limit)
            if NEGATED in reading.moods(cue) or reading.utterance.begins("nothing", start):
                name = "no_needs"
        parts[name].append(range(start, end))
    return parts


def part_cues(reading: Reading) -> list[Match]:
    """The cues that may open a part. Questions, orders and conditions report nothing."""
    return [
        cue
        for cue in longest(reading.cues("label", "part"))
        if cue.end > reading.call.end
        and not reading.moods(cue) & {ASKED, CONDITIONAL, ORDERED} - cue.rule.allow
    ]


def hazards(reading: Reading, parts: Parts) -> FieldValue | None:
    noted = map(reading.around, reading.meant("hazard"))
    return reading.text(*parts["hazards"]) or reading.text(*noted)


def _openers(reading: Reading) -> list[Match]:
    """The cues that do not merely go on with the part before, as "fire" in "hitting the fire"."""
    kept: list[Match] = []
    all_labelled = len(reading.cues("label")) > 1
    for cue in part_cues(reading):
        last = kept[-1] if kept else None
        if not last or cue.rule.kind == "label":
            kept.append(cue)
        elif last.rule.kind == "label":
            if not _is_under_label(reading, last, cue, all_labelled):
                kept.append(cue)
        elif cue.start not in reading.rest_of_clause(last.end - 1):
            kept.append(cue)
        elif _part(cue) != _part(last):
            kept += [] if _is_object(reading, last, cue) else [cue]
        elif _part(cue) != "needs":
            kept[-1] = replace(last, end=cue.end)
    return kept


def _is_under_label(reading: Reading, label: Match, cue: Match, all_labelled: bool) -> bool:
    if cue.start not in reading.rest_of_sentence(label.end):
        return False
    if _part(cue) == _part(label):
        return True
    return all_labelled and (cue.start == label.end or _part(cue) != "needs")


def _is_object(reading: Reading, last: Match, cue: Match) -> bool:
    if _part(last) == "location" or _part(cue) == "needs":
        return False
    return cue.start == last.end or reading.utterance.follows("takes_a_noun", cue.start)


def _list_end(reading: Reading, end: int, limit: int) -> int:
    """Needs come in lists: "a saw, a hook and two more people"."""
    while end < limit and reading.words[end - 1].pause != STOP:
        if not reading.utterance.begins("list_item", end):
            break
        end = min(limit, reading.rest_of_clause(end).stop)
    return end


def _part(cue: Match) -> str:
    return str(cue.rule.fields["part"])
