from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from radiolog.cli.options import DEFAULT_DB, Db
from radiolog.cli.terminal import note
from radiolog.common.errors import InputError, LogError
from radiolog.common.times import iso, parse_zone

if TYPE_CHECKING:
    from radiolog.state.log import Log

_MOST_LISTED = 20


def report(
    name: Annotated[
        str | None,
        typer.Argument(help="The incident's name, address or ID.", show_default="the only one"),
    ] = None,
    db: Db = DEFAULT_DB,
    format: Annotated[
        str | None,
        typer.Option(
            help="html, markdown, csv, json, ics201, ics214, ics309 or neris.",
            show_default="by the ending of --output, or html",
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="A file, instead of standard output.")
    ] = None,
    audio: Annotated[bool, typer.Option("--audio", help="Embed the audio in html.")] = False,
    unit: Annotated[
        str | None,
        typer.Option(help="The unit or position whose ics214 this is.", show_default="Command"),
    ] = None,
    timezone: Annotated[
        str | None,
        typer.Option(help="Show times in this zone: America/Chicago.", show_default="local"),
    ] = None,
) -> None:
    """Write an incident's after-action report, an ICS form or a NERIS fragment.

    Example: radiolog report Harrison --db fire.db --output harrison.html
    """
    from radiolog.review import render_report
    from radiolog.review.saving import format_of, save
    from radiolog.state.log import Log

    format = format.lower() if format else format_of(output) or "html"
    if audio and format != "html":
        raise InputError("--audio is for --format html")
    if unit and format != "ics214":
        raise InputError("--unit is for --format ics214")
    zone = parse_zone(timezone)
    with Log(db) as log:
        wanted = name or _only_incident(log)
        text = render_report(log, wanted, format, audio=audio, unit=unit, zone=zone, on_caveat=note)
    save(text, output)


def _only_incident(log: "Log") -> str:
    everything = log.incidents()
    found = [each for each in everything if not each.routine] or everything
    if not found:
        raise LogError(f"{log.path} has no incident to report on")
    if len(found) > 1:
        lines = [f"\n  {e.id}  {e.title}  {iso(e.opened.time)}" for e in found[-_MOST_LISTED:]]
        more = f"\n  and {len(found) - len(lines)} earlier" if len(found) > len(lines) else ""
        raise LogError(f"the log has several incidents; name one:{''.join(lines)}{more}")
    return found[0].id
