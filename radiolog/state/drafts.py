"""Two drafts to read aloud: the progress report, and the briefing at a transfer of command."""

from collections.abc import Sequence
from dataclasses import dataclass

from radiolog.common.times import clock
from radiolog.profiles import Profile
from radiolog.state.facts.crews import role_title
from radiolog.state.worksheet import Incident, Unit, value_of

NOT_HEARD = "[not heard]"

_PROGRESS = {
    "water_on_fire": "water on the fire",
    "knockdown": "fire knocked down",
    "contained": "fire contained",
    "under_control": "fire under control",
    "fire_out": "fire out",
    "loss_stopped": "loss stopped",
}
_OBJECTIVES = {
    "primary search": ("primary_search",),
    "fire control": ("under_control", "fire_out"),
    "secondary search": ("secondary_search",),
}


@dataclass(frozen=True)
class DraftItem:
    heading: str
    words: str | None  # None is a gap for the reader to fill.


@dataclass(frozen=True)
class Draft:
    title: str
    opening: str
    items: tuple[DraftItem, ...]

    @property
    def text(self) -> str:
        lines = (f"{item.heading}: {item.words or NOT_HEARD}." for item in self.items)
        return "\n".join([self.opening, *lines])


def progress_report(incident: Incident, profile: Profile) -> Draft:
    command = f"{incident.name} Command" if incident.name else "Command"
    needs = [
        f"{name} needs {u.needs.value}"
        for name, u in incident.on_scene.items()
        if u.needs and not u.needs_answered
    ]
    items = [
        *_events(incident),
        DraftItem("Location", _building(incident)),
        DraftItem("Conditions", _conditions(incident)),
        DraftItem("Actions", _joined([incident.strategy, _actions(incident)])),
        DraftItem("Needs", _joined(needs)),
        DraftItem("Primary search", _search(incident, "primary_search")),
        DraftItem("Secondary search", _search(incident, "secondary_search")),
        DraftItem("Hazards", _notes(incident, "hazard", "exposure")),
    ]
    opening = f"{profile.radio.dispatch_names[0]}, {command} with a progress report."
    return Draft("Progress report", opening, tuple(items))


def transfer_briefing(incident: Incident) -> Draft:
    """In the order of San Francisco's Command Post Procedures."""
    assigned = {
        name: unit
        for name, unit in incident.on_scene.items()
        if unit.task or unit.location or name == incident.commander
    }
    spare = [
        f"{name} {unit.status.replace('_', ' ')}"
        for name, unit in incident.units.items()
        if name not in assigned and unit.status != "released"
    ]
    roles = [
        f"{role_title(key)}, {role.holder}" for key, role in incident.roles.items() if role.holder
    ]
    items = [
        DraftItem(
            "Size and location of the problem",
            _joined([_building(incident), _conditions(incident)]),
        ),
        DraftItem("Mode of operation", incident.strategy),
        DraftItem("Current objectives", _objectives(incident)),
        DraftItem("Actions deployed", _actions(incident)),
        DraftItem("Primary search", _search(incident, "primary_search")),
        DraftItem(
            "Accountability",
            _joined([*map(_whereabouts, assigned, assigned.values()), _par(incident)]),
        ),
        DraftItem("Unassigned resources", _joined(spare) or "none"),
        DraftItem("Hazards", _notes(incident, "hazard", "exposure", "hostile_event")),
        DraftItem("Division and group supervisors", _joined(roles)),
    ]
    opening = f"{incident.title}, briefing from {incident.commander or 'Command'}."
    return Draft("Transfer of command", " ".join([opening, *_open_maydays(incident)]), tuple(items))


def _events(incident: Incident) -> list[DraftItem]:
    maydays = [
        f"{each.unit or 'unit unknown'}{_at(each.location)}, {'OPEN' if each.open else 'cleared'}"
        for each in incident.maydays
    ]
    found = {
        "Mayday": _joined(maydays),
        "Events": _notes(incident, "injury", "hostile_event", "evacuation"),
    }
    return [DraftItem(heading, words) for heading, words in found.items() if words]


def _open_maydays(incident: Incident) -> list[str]:
    return [
        f"MAYDAY OPEN: {each.unit or 'unit unknown'}{_at(each.location)}."
        for each in incident.open_maydays
    ]


def _building(incident: Incident) -> str | None:
    said = incident.size_up
    stories = f"{said['stories']} story" if "stories" in said else None
    building = _joined([stories, said.get("construction"), said.get("occupancy")], " ")
    return _joined([incident.address, building], ", ")


def _conditions(incident: Incident) -> str | None:
    first = incident.size_up.get("conditions")
    beaten = incident.reached("knockdown", "under_control", "fire_out")  # Older reports are stale.
    reports = [
        f"{unit.conditions.value}{_at(value_of(unit.location))}"
        for unit in incident.on_scene.values()
        if unit.conditions and not (beaten and unit.conditions.mark.time < beaten.time)
    ]
    reached = [words for name, words in _PROGRESS.items() if name in incident.benchmarks]
    return _joined([first and f"on arrival, {first}", *reports, *reached[-1:]])


def _actions(incident: Incident) -> str | None:
    positions = {role_title(key) for key in incident.roles}
    return _joined(
        [
            f"{name}, {unit.task.value}"
            for name, unit in incident.on_scene.items()
            if unit.task
            and unit.task.value not in positions
            and unit.task_status in ("ordered", "working")
        ]
    )


def _objectives(incident: Incident) -> str | None:
    left = [words for words, names in _OBJECTIVES.items() if not incident.reached(*names)]
    return f"still to be reported, {', '.join(left)}" if incident.working and left else None


def _search(incident: Incident, search: str) -> str | None:
    if search in incident.benchmarks:
        return f"complete at {clock(incident.benchmarks[search].time)}"
    if places := incident.by_place.get(search):
        return f"complete on {' and '.join(places)} only"
    return "under way" if search in incident.under_way else None


def _whereabouts(name: str, unit: Unit) -> str:
    crew = f"{name} with {unit.staffing}" if unit.staffing else name
    place = " and ".join(team.value for team in unit.teams) or (value_of(unit.location))
    task = unit.task.value if unit.task else f"task {NOT_HEARD}"
    return f"{crew}, {place or f'location {NOT_HEARD}'}, {task}"


def _par(incident: Incident) -> str | None:
    if current := incident.open_par:
        return f"PAR waiting for {', '.join(current.waiting)}"
    last = incident.all_accounted_for
    return f"last full PAR at {clock(last.time)}" if last else None


def _notes(incident: Incident, *kinds: str) -> str | None:
    return _joined([note.words for note in incident.notes if note.kind in kinds])


def _at(location: str | None) -> str:
    return f" ({location})" if location else ""


def _joined(parts: Sequence[str | None], separator: str = "; ") -> str | None:
    return separator.join(dict.fromkeys(filter(None, parts))) or None
