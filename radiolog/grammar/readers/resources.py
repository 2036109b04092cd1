"""Sending units out, asking for more, and letting them go."""

from radiolog.grammar.matching import Match, longest
from radiolog.grammar.messages import COMMAND, DISPATCH
from radiolog.grammar.readers.people import actors
from radiolog.grammar.readers.reading import FieldValue, Reading, gather

_SCENE_KINDS = ("assignment", "staging", "role", "command", "command_post", "stories", "release")


def dispatch(reading: Reading) -> None:
    """A dispatch has two or more of: a word such as "respond", a nature, an address, units."""
    cue = min(reading.meant("dispatch"), key=_is_bare_address, default=None)
    if not cue or _is_from_the_scene(reading):
        return
    natures = reading.cues("nature.fire", "nature.other")
    address = reading.entity("address", reading.whole)
    units = gather(reading.entities("unit", reading.whole))
    if _is_bare_address(cue):
        about_scene = reading.cues("own_report") or (reading.cues(*_SCENE_KINDS) and not natures)
        if about_scene or not units:
            return
    elif not (natures or address or (units and cue.rule.fields.get("enough"))):
        return
    reading.add(
        "dispatch",
        cue,
        reading.whole,
        units=units or [],
        address=address,
        channel=reading.entity("channel", reading.whole),
        nature=reading.text(natures[0].words if natures else _unlisted_nature(reading, cue)),
        fire=bool(reading.cues("nature.fire")),
    )


def requests(reading: Reading) -> None:
    if any(message["how"] == "called" for message in reading.messages):
        return
    cues = reading.meant("resource_request")
    if reading.has("dispatch"):  # It asks for nothing, but may announce a greater alarm.
        cues = [c for c in cues if (alarm := reading.number(c.taken("alarm"))) and alarm.value > 1]
    starts = [taken.start for cue in cues if (taken := cue.taken("resource"))]
    wanted = [item for start in starts for item in _listed_resources(reading, start)]
    if not cues and reading.call.is_to(DISPATCH):
        # Whatever is asked of dispatch is a resource, though no list has it.
        cues = [cue for cue in reading.meant("part.needs") if _asks_for_something(reading, cue)]
        wanted = [item for cue in cues if (item := reading.text(reading.after(cue)))]
    if not cues:
        return
    alarms = filter(None, (reading.number(cue.taken("alarm")) for cue in cues))
    words = range(cues[0].start, max([cues[-1].end, *(item.words.stop for item in wanted)]))
    alarm = max(alarms, key=lambda found: found.value, default=None)
    reading.add("resource_request", cues[0], words, alarm=alarm, resources=gather(wanted) or [])


def releases(reading: Reading) -> None:
    cues = longest(reading.meant("release"))
    if not cues or reading.has("dispatch"):
        return
    units: list[FieldValue] = []
    for cue in cues:
        only_named = cue.rule.fields.get("whose") == "nobody"
        units += reading.entities("unit", cue.words) if only_named else actors(reading, cue)
    reading.add("release", cues[0], range(cues[0].start, cues[-1].end), units=gather(units) or [])


def _is_bare_address(cue: Match) -> bool:
    return cue.rule.name == "dispatch.address"


def _is_from_the_scene(reading: Reading) -> bool:
    call = reading.call
    arrived = reading.first("arrival") and not call.is_from(DISPATCH)
    in_trouble = reading.has("mayday")
    return bool(call.is_from(COMMAND) or call.is_to(COMMAND, DISPATCH) or arrived or in_trouble)


def _unlisted_nature(reading: Reading, cue: Match) -> range | None:
    """The words after "respond for", or else the first clause that names no unit or address."""
    if said := cue.taken("nature"):
        return reading.rest_of_clause(said.start)
    others = (words for words in reading.clauses() if cue.start not in words)
    return next((ws for ws in others if not any(reading.words[at].label for at in ws)), None)


def _asks_for_something(reading: Reading, cue: Match) -> bool:
    return bool(reading.after(cue)) and not reading.utterance.begins("nothing", cue.end)


def _listed_resources(reading: Reading, at: int) -> list[FieldValue]:
    """The items of "two engines, a truck and the gas company"."""
    begins, found = reading.utterance.begins, []
    sentence = reading.rest_of_sentence(at)
    while at in sentence and (end := begins("wanted_resource", at)):
        rest = range(end, reading.rest_of_clause(end - 1).stop)
        end = next((index for index in rest if begins("next_resource", index)), rest.stop)
        if item := reading.text(range(at, end)):
            found.append(item)
        at = begins("list_link", end) or end
    return found
