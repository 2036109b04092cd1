"""Large logs for the benchmarks: a county's made-up traffic, two fires at a time."""

import heapq
import shutil
from datetime import UTC, datetime, timedelta
from itertools import count, islice

from platformdirs import user_cache_path

from radiolog import Log
from radiolog.common.evidence import Line, Origin

PROFILE = "san-francisco"
START = datetime(2026, 1, 1, tzinfo=UTC)
FIRE_EVERY = timedelta(minutes=25)
SECONDS_BETWEEN_CALLS = 70
STREETS = ("Bryant", "Fulton", "Irving", "Judah", "Lombard", "Noriega", "Pacific", "Turk", "Union")

# "C" is the control channel, and "T" the fire's tactical channel.
FIRE = """\
C Reported building fire, {address}. {one}, {two}, {three}, {truck}, {chief}. Tac channel {tac}.
C Control, {one} on scene at {address}, two story wood frame house, smoke showing, working fire.
T {one} is taking a line to the second floor, going offensive.
T {truck} on scene.
C Control, {chief} on scene. {chief} will be {street} Command. Command post is in front.
T Command, {two}, 1 and 3.
T {two} from Command, take a backup line to the second floor.
T {two} copies, backup line to the second floor.
T {truck} from Command, primary search on the first floor.
T Command, {one}, we have water on the fire.
C Control, {street} Command, we have water on the fire.
C {medic}, respond for a fall, {number} Minna Street.
T {three}, Command, you are RIC on the Alpha side.
T {one} from Command, give me a CAN report.
T Command, {one}. Second floor, light smoke, low heat, opening the ceiling, we need a hook.
T {one} from Command, copy, a hook is coming.
C {medic} on scene.
T All units from Command, wires down on the Bravo side.
T Command, {truck}, primary search on the first floor is all clear.
T {truck} from Command, do we have an all clear on the whole building?
T Affirmative.
T All units from Command, stand by for a PAR.
T {one} has PAR with four.
T {two} has PAR with four.
T {truck} has PAR.
T {three} has PAR.
C Control, {street} Command with a progress report. Two lines operating, primary is all clear.
C {medic} is back in service.
T Command, {one}, the fire is knocked down.
C Control, {street} Command, the fire is under control.
T Go ahead.
T Command, {truck}, secondary search is complete, nothing found.
C Control, {street} Command, {two} and {three} can go back in service.
C Control, {street} Command is terminated.
""".splitlines()


def traffic(length):
    """Rows of time, channel and text, in radio order."""
    fires = (_fire(number) for number in range(length // len(FIRE) + 3))
    return islice(heapq.merge(*fires), length)


def as_lines(rows, first_position=0):
    for position, (time, channel, text) in zip(count(first_position), rows):
        origin = Origin(
            time=time,
            channel=channel,
            source="made up",
            position=position,
            fingerprint=str(position),
        )
        yield Line(origin, text)


def build_log(path, transmissions):
    """A large log takes minutes to build, so a copy is kept for the next benchmark."""
    kept = user_cache_path("radiolog-benchmarks", ensure_exists=True) / f"{transmissions}.db"
    if kept.exists():
        shutil.copyfile(kept, path)
        return
    with Log(path, profile=PROFILE, create=True) as log:
        log.add_lines(as_lines(traffic(transmissions)))
        log.upkeep.back_up(kept)


def _fire(number):
    street, station = STREETS[number % len(STREETS)], number % 12
    names = {
        "street": street,
        "number": 100 + number % 900,
        "address": f"{100 + 7 * (number % 300)} {street} Street",
        "tac": f"A{7 + number % 10}",
        "one": f"Engine {3 * station + 1}",
        "two": f"Engine {3 * station + 2}",
        "three": f"Engine {3 * station + 3}",
        "truck": f"Truck {station + 1}",
        "chief": f"Battalion {number % 10 + 1}",
        "medic": f"Medic {50 + station}",
    }
    time = START + number * FIRE_EVERY
    for line in FIRE:
        time += timedelta(seconds=5 if len(line) < 16 else SECONDS_BETWEEN_CALLS)
        yield time, "A2" if line[0] == "C" else names["tac"], line[2:].format(**names)
