"""The API's routes for corrections, with a model for each that knows how to make it."""

from abc import abstractmethod
from typing import Annotated, Any, Literal

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, Field

from radiolog.board.api.parameters import Limit, time_or_none
from radiolog.common.errors import CorrectionError
from radiolog.common.times import now
from radiolog.state.log import Correction, Corrector, Log

Id = Annotated[int, Field(ge=1, lt=2**63, strict=True)]


class _Request(BaseModel):
    model_config = ConfigDict(extra="forbid")

    author: str = Field(max_length=80, description="Who makes it.")
    at: str | None = Field(
        None, description="When it takes effect, if that is before now; ISO 8601."
    )

    @abstractmethod
    def make(self, corrector: Corrector) -> Correction: ...


class Words(_Request):
    """Replace a transmission's words. What was heard is kept."""

    action: Literal["words"]
    transmission: Id
    text: str

    def make(self, corrector: Corrector) -> Correction:
        return corrector.words(self.transmission, self.text)


class Speaker(_Request):
    """Say who spoke."""

    action: Literal["speaker"]
    transmission: Id
    speaker: str

    def make(self, corrector: Corrector) -> Correction:
        return corrector.speaker(self.transmission, self.speaker)


class Verdict(_Request):
    """Vouch for a message, or strike it out."""

    action: Literal["confirm", "reject"]
    message: str = Field(description="Its ID, such as 17.1.")

    def make(self, corrector: Corrector) -> Correction:
        judge = corrector.confirm if self.action == "confirm" else corrector.reject
        return judge(self.message)


class AddWords(_Request):
    """Enter facts as they would be said on the radio."""

    action: Literal["add"]
    text: str
    incident: str | None = Field(None, description="An ID, or `new`.")

    def make(self, corrector: Corrector) -> Correction:
        return corrector.add(self.text, incident=self.incident)


class AddFact(_Request):
    """Enter one fact as a kind of message and its fields."""

    action: Literal["add_fact"]
    kind: str
    fields: dict[str, Any] = Field(default_factory=dict)
    incident: str | None = Field(None, description="An ID, or `new`.")

    def make(self, corrector: Corrector) -> Correction:
        return corrector.add_fact(self.kind, self.fields, incident=self.incident)


class Move(_Request):
    """Move a transmission to another incident."""

    action: Literal["move"]
    transmission: Id
    incident: str = Field(description="An ID, or `new`.")

    def make(self, corrector: Corrector) -> Correction:
        return corrector.move(self.transmission, self.incident)


class Merge(_Request):
    """Make one incident of two. It keeps the ID of the earlier."""

    action: Literal["merge"]
    incident: str
    other: str

    def make(self, corrector: Corrector) -> Correction:
        return corrector.merge(self.incident, self.other)


class Close(_Request):
    """End an incident whose termination was not heard."""

    action: Literal["close"]
    incident: str

    def make(self, corrector: Corrector) -> Correction:
        return corrector.close(self.incident)


class Silence(_Request):
    """Quiet a reminder for a while, or for good."""

    action: Literal["snooze", "dismiss"]
    incident: str
    reminder: str = Field(description="Its key.")
    minutes: float = Field(5, description="How long a snooze lasts.")

    def make(self, corrector: Corrector) -> Correction:
        if self.action == "dismiss":
            return corrector.dismiss(self.reminder, incident=self.incident)
        return corrector.snooze(self.reminder, self.minutes, incident=self.incident)


class AttendMayday(_Request):
    """Say that a person has seen a Mayday's alarm, or that the Mayday is over."""

    action: Literal["acknowledge_mayday", "clear_mayday"]
    mayday: str = Field(description="Its ID.")

    def make(self, corrector: Corrector) -> Correction:
        if self.action == "clear_mayday":
            return corrector.clear_mayday(self.mayday)
        return corrector.acknowledge_mayday(self.mayday)


class Undo(_Request):
    """Take back a correction. It stays in the record."""

    action: Literal["undo"]
    correction: Id

    def make(self, corrector: Corrector) -> Correction:
        return corrector.undo(self.correction)


CorrectionRequest = Annotated[
    Words
    | Speaker
    | Verdict
    | AddWords
    | AddFact
    | Move
    | Merge
    | Close
    | Silence
    | AttendMayday
    | Undo,
    Field(discriminator="action"),
]


def correction_router(log: Log) -> APIRouter:
    router = APIRouter(prefix="/corrections")

    @router.get("")
    def corrections(limit: Limit = 100) -> list[dict[str, Any]]:
        """What people have changed, newest first."""
        return [each.to_json() for each in reversed(log.corrections()[-limit:])]

    @router.post("", status_code=201)
    def correct(request: CorrectionRequest) -> dict[str, Any]:
        """Make a correction. The answer has its `id`, by which it can be undone."""
        present = max(now(), log.present())
        at = time_or_none(request.at) or present
        if at > present:
            raise CorrectionError("a correction cannot take effect in the future")
        return request.make(log.correct(request.author, at=at)).to_json()

    return router
