"""Posting Maydays and overdue reminders to an address that the user gave."""

import json
import threading
import time
import urllib.request
from collections.abc import Iterator
from dataclasses import dataclass, field
from http.client import HTTPException
from typing import Any, Self
from urllib.error import HTTPError
from urllib.parse import urlsplit

from radiolog.board.views.models import Mayday, Overview
from radiolog.common.errors import InputError
from radiolog.common.times import iso, now

_TIMEOUT_S = 5
_LONGEST_WAIT_S = 30
_GIVE_UP_AFTER_S = 3600


@dataclass(order=True)
class _Delivery:
    """Ordered so that a Mayday goes before any reminder."""

    is_reminder: bool
    made_s: float
    next_try_s: float
    wait_s: float
    body: dict[str, Any] = field(compare=False)


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *_: object, **__: object) -> None:
        """The log's contents go to the given address and nowhere else."""


class Webhook:
    """Sends each event once it is first seen, and again until it is answered with a 2xx."""

    def __init__(self, url: str, *, first_wait_s: float = 1) -> None:
        self._url, self._first_wait_s = url, first_wait_s
        self._seen: set[str] = set()
        self._pending: list[_Delivery] = []
        self._wake = threading.Condition()
        self._stopped = False
        self.trouble: str | None = None

    def __enter__(self) -> Self:
        threading.Thread(target=self._deliver, name="webhook", daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        with self._wake:
            self._stopped = True
            self._wake.notify()

    def notice(self, overview: Overview) -> None:
        events = {event["id"]: event for event in _events(overview)}
        with self._wake:
            for id, event in events.items():
                if id not in self._seen:
                    body, made_s = {**event, "time": iso(now())}, time.monotonic()
                    self._pending.append(
                        _Delivery("reminder" in event, made_s, made_s, self._first_wait_s, body)
                    )
            self._seen = set(events)
            self._wake.notify()

    def _deliver(self) -> None:
        while delivery := self._next():
            cause = self._post(delivery.body)
            self.trouble = cause and f"The webhook is failing: {cause}"
            if cause and time.monotonic() - delivery.made_s < _GIVE_UP_AFTER_S:
                delivery.next_try_s = time.monotonic() + delivery.wait_s
                delivery.wait_s = min(delivery.wait_s * 2, _LONGEST_WAIT_S)
                with self._wake:
                    self._pending.append(delivery)

    def _next(self) -> _Delivery | None:
        with self._wake:
            while not self._stopped:
                now_s = time.monotonic()
                if ready := [each for each in self._pending if each.next_try_s <= now_s]:
                    first = min(ready)
                    self._pending = [each for each in self._pending if each is not first]
                    return first
                self._wake.wait(min((e.next_try_s - now_s for e in self._pending), default=None))
        return None

    def _post(self, body: dict[str, Any]) -> str | None:
        """Returns the cause of a failure, without the address, which may hold a secret."""
        headers = {"Content-Type": "application/json", "User-Agent": "radiolog"}
        request = urllib.request.Request(self._url, json.dumps(body).encode(), headers)
        try:
            urllib.request.build_opener(_NoRedirects).open(request, timeout=_TIMEOUT_S).close()
        except HTTPError as error:
            error.close()
            return f"it answered {error.code}"
        except (OSError, HTTPException, ValueError) as error:
            return f"it cannot be reached ({type(getattr(error, 'reason', error)).__name__})"
        return None


def check_address(url: str) -> None:
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or not url.isascii() or " " in url:
        raise InputError("the webhook must be an address that starts with http:// or https://")
    if parts.username:
        raise InputError("the webhook's address cannot hold a user name; put a secret in its path")


def _events(overview: Overview) -> Iterator[dict[str, Any]]:
    """IDs are the same after a restart, so that a receiver can drop repeats."""
    for mayday in overview.maydays:
        event = "possible_mayday" if mayday.suspected else "mayday"
        yield {
            "id": f"{event}/{mayday.id}/{iso(mayday.called)}",
            "event": event,
            "text": _mayday_text(mayday),
            "mayday": mayday.model_dump(mode="json"),
        }
    for incident in overview.incidents:
        for reminder in incident.overdue:
            due = reminder.snoozed_until or reminder.due
            yield {
                "id": f"reminder/{incident.id}/{reminder.key}/{iso(due)}",
                "event": "reminder",
                "text": f"{incident.title}: {reminder.missing}",
                "incident": incident.model_dump(mode="json", include={"id", "title", "address"}),
                "reminder": reminder.model_dump(mode="json"),
            }


def _mayday_text(mayday: Mayday) -> str:
    details = [mayday.unit or "unit unknown", mayday.location, mayday.problem]
    alarm = "POSSIBLE MAYDAY" if mayday.suspected else "MAYDAY"
    return (
        f"{alarm} at {' or '.join(mayday.incidents.values())}: {', '.join(filter(None, details))}"
    )
