import json
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from itertools import count

import pytest

from radiolog import Log
from radiolog.common.evidence import Line, Origin
from radiolog.review import render_report

START = datetime(2026, 2, 7, 23, 50, tzinfo=UTC)
OPENING = """
0:00 Dispatch, Engine 4 on scene at 90 Alder Street, two story house, smoke showing, working fire.
0:20 Dispatch, Engine 4 is establishing Alder Command.
"""


class Fire:
    """A log made from lines of `minutes:seconds words`, which follow the opening."""

    def __init__(self, log):
        self.log = log
        self._positions = count()

    def add(self, script, start=START, **origin):
        rows = [line.split(maxsplit=1) for line in script.splitlines() if line.strip()]
        lines = []
        for (offset, text), position in zip(rows, self._positions, strict=False):
            known = {"source": "script", "position": position, "fingerprint": str(position)}
            lines.append(Line(Origin(time=self.at(offset, start), **known, **origin), text))
        self.log.add_lines(lines)
        return self

    @staticmethod
    def at(offset, start=START):
        minutes, seconds = map(int, offset.split(":"))
        return start + timedelta(minutes=minutes, seconds=seconds)

    def render(self, format, **options):
        return render_report(self.log, "Alder", format, **options)

    def json(self):
        return json.loads(self.render("json"))

    def checks(self, rule):
        return next(item for item in self.json()["procedure"] if item["rule"] == rule)["checks"]

    def verdicts(self, rule):
        return [check["verdict"] for check in self.checks(rule)]


@pytest.fixture
def fire(tmp_path):
    numbers = count()
    with ExitStack() as logs:

        def make(script="", *, profile="generic", opening=OPENING, **origin):
            log = Log(tmp_path / f"{next(numbers)}.db", profile=profile, create=True)
            return Fire(logs.enter_context(log)).add(opening + script, **origin)

        yield make


@pytest.fixture
def whole_fire(fire):
    """It crosses midnight."""
    return fire(
        """
        1:00 Command, Truck 2 on scene.
        1:30 Truck 2 from Command, primary search on the second floor.
        2:00 Engine 6 from Command, you are RIC.
        3:00 Dispatch, Alder Command, the 360 is complete.
        6:30 Dispatch, Alder Command, we have water on the fire.
        8:00 Command, Truck 2, we have high heat and zero visibility.
        11:00 Mayday, mayday, mayday. Truck 2, second floor, I am lost and low on air.
        11:12 Truck 2, Command copies your mayday.
        15:00 All units from Command, the mayday is cleared.
        18:00 Dispatch, Alder Command, primary search is all clear. The fire is under control.
        25:00 Dispatch, Alder Command, Truck 2 is released and back in service.
        40:00 Dispatch, Alder Command is terminated.
        """,
        channel="Tac 1",
    )
