"""The shapes that the API returns. Their descriptions become the OpenAPI document."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, Field, PlainSerializer, WithJsonSchema

from radiolog.common.times import iso
from radiolog.live.health import ModelState, SourceHealth
from radiolog.state.log import Transmission
from radiolog.state.worksheet import UnitStatus

Time = Annotated[
    datetime,
    PlainSerializer(iso, when_used="json"),
    WithJsonSchema({"type": "string", "format": "date-time"}),
]
Standing = Literal["open", "stale", "closed"]


class Fact(BaseModel):
    """Something heard, with the transmission that said it."""

    value: str
    time: Time
    transmission: int
    doubt: str | None = Field(None, description="The ID of its message, if that is doubtful.")


class Reminder(BaseModel):
    """Something that the procedure asks for and that has not been heard."""

    key: str = Field(description="Names it to `snooze` and `dismiss`.")
    rule: str
    missing: str
    since: Fact = Field(description="What started its clock.")
    due: Time
    snoozed_until: Time | None
    source: str = Field(description="The procedure that asks for it.")


class Mayday(BaseModel):
    """A firefighter in trouble. Repeats and relays of a call are one Mayday."""

    id: str
    incidents: dict[str, str] = Field(description="Titles by ID; several if it is unassigned.")
    suspected: bool
    unit: str | None
    person: str | None
    location: str | None
    problem: str | None
    air: str | None
    needs: str | None
    last_known: str | None = Field(description="The unit's crew, place and task on the worksheet.")
    ric: str | None = Field(description="The incident's rapid intervention crew.")
    called: Time
    answered: Time | None = Field(description="When it was answered on the air.")
    seen_by: str | None = Field(description="Who acknowledged the alarm.")
    cleared: Time | None
    transmission: int
    words: str
    has_audio: bool


class Summary(BaseModel):
    """An incident in a few facts."""

    id: str
    title: str
    address: str | None
    nature: str | None
    standing: Standing
    routine: bool = Field(description="One company's run, which raises no reminders.")
    working: bool
    alarm: int
    commander: str | None
    strategy: str | None
    channels: list[str] = Field(description="Its tactical channels.")
    opened: Time
    clock_started: Time | None = Field(description="Null before arrival, or without real times.")
    last_heard: Time
    closed: Time | None
    units_on_scene: int
    open_maydays: int
    to_confirm: int = Field(description="How much good news is held until a person confirms it.")
    emergency: Fact | None = Field(description="A recent evacuation or hostile event.")
    overdue: list[Reminder] = Field(description="Most urgent first.")


class Overview(BaseModel):
    """All that is in hand now."""

    revision: int = Field(description="Grows with every change to the log.")
    department: str
    maydays: list[Mayday] = Field(description="The open ones, oldest first.")
    incidents: list[Summary] = Field(description="Those in progress, most urgent first.")
    unassigned: list[Transmission] = Field(description="Recent traffic that fits several.")
    latest: list[Transmission] = Field(description="The last few transmissions of any kind.")


class Health(BaseModel):
    """Whether the radio is being heard."""

    now: Time = Field(description="The server's clock.")
    sources: list[SourceHealth]
    model: ModelState = Field(description="How the speech model stands.")
    waiting: int = Field(description="Clips not transcribed yet.")
    alarms: list[str] = Field(description="Why traffic may be going unheard.")
    notices: list[str] = Field(description="Other trouble, such as a failing webhook.")
    problems: list[str] = Field(description="The latest bad files and uploads.")


class Unit(BaseModel):
    """A company, chief or other resource at an incident."""

    name: str
    short_name: str
    status: UnitStatus
    since: Fact = Field(description="What gave it its status.")
    roles: list[str]
    supervisor: str
    staffing: Fact | None
    task: Fact | None
    task_status: str | None
    location: Fact | None
    teams: list[Fact]
    conditions: Fact | None
    needs: Fact | None
    last_heard: Fact | None


class Group(BaseModel):
    """The units on one floor or side, or with one standing."""

    title: str
    kind: Literal["command", "level", "place", "group", "waiting", "released"]
    units: list[Unit]


class Benchmark(BaseModel):
    """A tactical goal, reached or not."""

    name: str
    title: str
    reached: Fact | None
    places: list[Fact] = Field(description="Floors or areas that it was reported for alone.")
    under_way: Fact | None


class Par(BaseModel):
    """The latest personnel accountability report."""

    begun: Fact = Field(description="What called for it.")
    called: bool
    waiting: list[str]
    short: list[Fact]
    answered: list[Fact]


class Note(BaseModel):
    """A hazard, event, request or unit's need."""

    kind: str
    fact: Fact


class Doubt(BaseModel):
    """A fact for a person to confirm or reject."""

    message: str
    fact: Fact
    held: bool = Field(description="True when it counts for nothing until it is confirmed.")


class Draft(BaseModel):
    """Words to read aloud."""

    title: str
    opening: str
    items: list[tuple[str, str | None]] = Field(description="Headings, and words where heard.")


class Board(BaseModel):
    """One incident's worksheet."""

    summary: Summary
    ends: Time = Field(description="The last moment that there is to replay.")
    facts: dict[str, Fact] = Field(description="Commander, strategy, command post and the like.")
    roles: dict[str, Fact]
    groups: list[Group]
    benchmarks: list[Benchmark]
    par: Par | None
    last_full_par: Fact | None
    notes: list[Note] = Field(description="Most serious first.")
    maydays: list[Mayday]
    doubts: list[Doubt]
    upcoming: list[Reminder] = Field(description="Not due yet, or snoozed; soonest first.")
    drafts: list[Draft]
    transcript: list[Transmission] = Field(description="Its latest transmissions, oldest first.")
    earlier: bool = Field(description="Whether there may be more before those.")


class Found(BaseModel):
    """Transmissions, oldest first."""

    transmissions: list[Transmission]
    titles: dict[str, str] = Field(description="Of their incidents, by ID.")


class Choices(BaseModel):
    """What may be entered and exported."""

    kinds: dict[str, tuple[str, ...]] = Field(description="Each kind of message, with its fields.")
    report_formats: dict[str, str] = Field(description="Titles by name.")


class Problem(BaseModel):
    """Why a request was refused. Nothing was changed."""

    detail: str
