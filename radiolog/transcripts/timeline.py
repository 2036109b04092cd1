"""Gives each row an instant, from its stamp, the rows around it and what the user said."""

from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from itertools import pairwise

from radiolog.common.evidence import TimeBasis
from radiolog.transcripts.dates import (
    EXCEL_DAYS,
    EXCEL_EPOCH,
    find_date,
    heading_date,
    read_date,
    settle_order,
)
from radiolog.transcripts.model import ReadJob, Row, quoted, some_places
from radiolog.transcripts.stamps import DAY_S, HOUR_S, Stamp, read_stamp, read_stamps
from radiolog.transcripts.zones import read_zone

_DAY = timedelta(days=1)
_HALF_DAY = _DAY / 2
_HOUR = timedelta(hours=1)
_LONGEST_STEP_BACK = 6 * _HOUR  # Further back than this, the clock has passed midnight.
_JITTER = timedelta(minutes=2)  # Rows may be this far out of order in a repeated hour.


@dataclass(slots=True)
class Timed:
    row: Row
    stamp: Stamp | None
    day: date | None = None
    time: datetime = datetime.min.replace(tzinfo=UTC)  # noqa: RUF009 (immutable)
    basis: TimeBasis = "stated"
    duration_s: float | None = None


def place_in_time(rows: list[Row], job: ReadJob) -> list[Timed]:
    """The rows, oldest first, each with a time in UTC."""
    stamps = read_stamps([row.time or "" for row in rows])
    items = [Timed(row, stamp) for row, stamp in zip(rows, stamps, strict=True)]
    _read_dates_and_zones(items, job)
    elapsed = _is_elapsed(items, job)
    _measure(items, elapsed)
    for item in items:
        if item.stamp and item.stamp.form == ("clock" if elapsed else "elapsed"):
            item.stamp = None
    if not any(item.stamp for item in items):
        return _in_order_only(items, job)
    _report_missing(items, job)
    if _is_newest_first(items):
        items.reverse()
        job.note("the newest row comes first, so it was read from the bottom")
    stamped = [(item, item.stamp) for item in items if item.stamp]
    (_from_start if elapsed else _by_the_clock)(stamped, job)
    neighbour = stamped[0][0]
    for item in items:
        if item.stamp:
            neighbour = item
        else:
            item.time, item.basis = neighbour.time, "guessed"
    return items


def _saved(job: ReadJob) -> datetime:
    return datetime.fromtimestamp(int(job.path.stat().st_mtime), UTC)


def _start(job: ReadJob) -> datetime | None:
    start = job.options.start
    return start and (start.astimezone(UTC) if start.tzinfo else _utc(start, job.options.zone))


def _utc(wall: datetime, zone: tzinfo | None) -> datetime:
    return wall.replace(tzinfo=zone).astimezone(UTC)


def _wall(instant: datetime, zone: tzinfo | None) -> datetime:
    return instant.astimezone(zone).replace(tzinfo=None)


def _date_cell(text: str) -> str:
    """A date column may hold a spreadsheet's day number, or a date with a time."""
    whole = text.partition(".")[0]
    if len(whole) == 5 and whole.isdecimal() and int(whole) in EXCEL_DAYS:
        return (EXCEL_EPOCH + int(whole) * _DAY).date().isoformat()
    stamp = read_stamp(text) if ":" in text else None
    return stamp.date if stamp else text


def _read_dates_and_zones(items: list[Timed], job: ReadJob) -> None:
    spellings = [(item.stamp and item.stamp.date) or _date_cell(item.row.date) for item in items]
    order = settle_order(spellings, job)
    year = _wall(_start(job) or _saved(job), job.options.zone).year
    for item, spelling in zip(items, spellings, strict=True):
        if item.stamp and spelling:
            item.day = read_date(spelling, order, year)
            if item.day and not find_date(spelling):
                job.note(f"the dates have no year; {year} was assumed")
            if item.day is None:
                item.stamp = None
        if item.stamp and item.row.zone and item.stamp.zone is None:
            zone = read_zone(item.row.zone)
            item.stamp = replace(item.stamp, zone=zone) if zone else None


def _is_elapsed(items: list[Timed], job: ReadJob) -> bool:
    stamps = [item.stamp for item in items if item.stamp]
    forms = [stamp.form for stamp in stamps]
    clocks = sum(bool(item.stamp and (item.day or item.stamp.form == "clock")) for item in items)
    if forms.count("elapsed") > clocks and (forms.count("elapsed") > 1 or len(forms) == 1):
        return True
    if clocks or not stamps:
        return False
    # "00:02:10" could be either. A recording begins near zero, and a clock near the start given.
    first = stamps[-1 if _is_newest_first(items) else 0]
    start = _start(job)
    wall = start and _wall(start, job.options.zone)
    if wall is None or wall.time() == time.min:
        elapsed = first.elapsed_s < (60 if first.two_part else 300)
    else:
        start_s = (wall - datetime.combine(wall, time.min)).total_seconds()
        apart_s = abs((first.seconds - start_s + DAY_S / 2) % DAY_S - DAY_S / 2)
        elapsed = first.seconds < min(apart_s, 10 * HOUR_S if first.two_part else HOUR_S)
    if first.two_part:
        job.note(f"times were read as {'minutes:seconds' if elapsed else 'hours:minutes'}")
    return elapsed


def _measure(items: list[Timed], elapsed: bool) -> None:
    ends = read_stamps([item.row.end for item in items])
    for item, end in zip(items, ends, strict=True):
        if item.row.duration:
            length = read_stamp("+" + item.row.duration)
            item.duration_s = length.elapsed_s if length else None
        elif item.stamp and end:
            begin = item.stamp
            span_s = end.elapsed_s - begin.elapsed_s if elapsed else end.seconds - begin.seconds
            item.duration_s = round(span_s % DAY_S, 3) if span_s % DAY_S < HOUR_S else None


def _report_missing(items: list[Timed], job: ReadJob) -> None:
    for row in (item.row for item in items if item.stamp is None and item.row.time is not None):
        written = " ".join(filter(None, (row.date, row.time, row.zone)))
        cause = f"cannot read the time {quoted(written)}" if row.time else "it has no time"
        job.problem(row.place, f"{cause}; kept, with the time of the row beside it")
    if untimed := [item.row.place for item in items if item.row.time is None]:
        job.note(f"no time on {some_places(untimed)}; given the time of the line beside it")


def _in_order_only(items: list[Timed], job: ReadJob) -> list[Timed]:
    for row in (item.row for item in items if item.row.time):
        job.problem(row.place, f"cannot read the time {quoted(f'{row.date} {row.time}'.strip())}")
    job.note("it has no times, so the order of events is known but timing cannot be judged")
    start = _start(job) or _saved(job) - timedelta(seconds=len(items))
    for index, item in enumerate(items):
        item.time, item.basis = start + timedelta(seconds=index), "order"
    return items


def _is_newest_first(items: list[Timed]) -> bool:
    stamped = [(item.day, item.stamp) for item in items if item.stamp]
    forward = backward = 0
    for (day, stamp), (next_day, next_stamp) in pairwise(stamped):
        step_s = next_stamp.seconds - stamp.seconds
        if day and next_day:
            step_s += (next_day - day).total_seconds()
        elif "elapsed" not in (stamp.form, next_stamp.form):
            step_s = (step_s + DAY_S / 2) % DAY_S - DAY_S / 2
        forward += step_s > 0
        backward += step_s < 0
    return backward > max(2 * forward, 1)


def _from_start(stamped: list[tuple[Timed, Stamp]], job: ReadJob) -> None:
    start = _start(job)
    basis: TimeBasis = "stated" if start else "guessed"
    if start is None:
        start = _saved(job) - timedelta(seconds=int(max(stamp.elapsed_s for _, stamp in stamped)))
        job.note(
            "its times are elapsed, so the start is guessed from the file's date; give --start"
        )
    for item, stamp in stamped:
        item.time, item.basis = start + timedelta(seconds=stamp.elapsed_s), basis


def _by_the_clock(stamped: list[tuple[Timed, Stamp]], job: ReadJob) -> None:
    # Without AM, PM or an hour past 12, the clock may go round twice a day.
    twelve_hour = all(
        stamp.form == "either" and HOUR_S <= stamp.seconds < 13 * HOUR_S for _, stamp in stamped
    )
    wall, basis = _first_wall_time(stamped, twelve_hour, job)
    previous: datetime | None = None
    previous_day = stamped[0][0].day
    for item, stamp in stamped:
        if item.day and not (twelve_hour and item.day == previous_day):
            wall = _on(item.day, stamp)
        else:
            wall = _following(wall, stamp, twelve_hour)
        zone = stamp.zone or job.options.zone
        instant = _utc(wall, zone)
        if previous and instant < previous - _JITTER:
            instant = max(instant, _utc(wall.replace(fold=1), zone))  # The repeated hour.
        item.time, item.basis = instant, basis
        previous, previous_day = instant, item.day


def _on(day: date, stamp: Stamp) -> datetime:
    return datetime.combine(day, time.min) + timedelta(seconds=stamp.seconds)


def _following(wall: datetime, stamp: Stamp, twelve_hour: bool) -> datetime:
    """When the clock next shows this time, allowing for rows a little out of order."""
    step = (_on(wall, stamp) - wall + _LONGEST_STEP_BACK) % _DAY - _LONGEST_STEP_BACK
    if twelve_hour and abs(step - _HALF_DAY) < _HOUR:
        step -= _HALF_DAY
    return wall + step


def _first_wall_time(
    stamped: list[tuple[Timed, Stamp]], twelve_hour: bool, job: ReadJob
) -> tuple[datetime, TimeBasis]:
    first = stamped[0][1]
    zone = first.zone or job.options.zone
    date_in_title = any(map(heading_date, job.title))
    for item, stamp in stamped[:1] if date_in_title else stamped:
        if item.day:
            return _on(item.day, stamp) - timedelta(
                seconds=(stamp.seconds - first.seconds) % DAY_S
            ), "stated"
    if start := _start(job):
        wall = _wall(start, zone)
        if wall.time() == time.min:  # Only a date was given.
            return _on(wall, first), "stated"
        return _following(wall, first, twelve_hour), "stated"
    saved = _wall(_saved(job), zone)
    places = [("its title", line) for line in job.title] + [("its name", job.path.stem)]
    for where, text in sorted(places, key=lambda place: not heading_date(place[1])):
        spelling = find_date(text)
        if day := read_date(spelling, settle_order([spelling], job), saved.year):
            job.note(f"its times have no date; {day} was taken from {where}; --start gives another")
            # A date among other words may be the day of the export.
            return _on(day, first), "stated" if heading_date(
                text
            ) and text in job.title else "guessed"
    wall = _on(saved, first)
    if wall + timedelta(seconds=(stamped[-1][1].seconds - first.seconds) % DAY_S) > saved:
        wall -= _DAY  # It cannot have been saved before it was said.
    job.note(f"its times have no date; {wall.date()} is guessed from the file's date; give --start")
    return wall, "guessed"
