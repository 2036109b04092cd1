"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from radiolog.asr.choice import DecoderName, ModelChoice
from radiolog.common.errors import InputError

DEFAULT_DB = Path("radiolog.db")

Db = Annotated[Path, typer.Option("--db", envvar="RADIOLOG_DB", help="The SQLite log.")]
ProfileName = Annotated[
    str | None,
    typer.Option(
        "--profile",
        help="A department: generic, san-francisco, san-diego, college-place, manhattan, "
        "heartland, or a TOML file. A log remembers its profile.",
    ),
]
ModelName = Annotated[
    str,
    typer.Option(
        "--model", envvar="RADIOLOG_MODEL", help="A Whisper size, a hub name or a folder."
    ),
]
NoAdapter = Annotated[
    bool,
    typer.Option(
        "--no-adapter",
        envvar="RADIOLOG_NO_ADAPTER",
        help="Plain Whisper, without the radio adapter.",
    ),
]
Decoding = Annotated[
    DecoderName | None,
    typer.Option(
        "--decoder",
        envvar="RADIOLOG_DECODER",
        help="stock is faster-whisper's: for graphics cards, and models that ours cannot load.",
        show_default="own",
    ),
]
Threads = Annotated[
    int | None,
    typer.Option("--threads", min=1, help="Threads for transcription.", show_default="all cores"),
]
BrokerUrl = Annotated[
    str | None,
    typer.Option(
        "--broker",
        envvar="RADIOLOG_BROKER",
        metavar="URL",
        help="The Redis server through which `radiolog worker` processes get the clips.",
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
IncidentName = Annotated[
    str | None, typer.Option("--incident", help="An incident's name, address or ID.")
]
At = Annotated[
    str | None,
    typer.Option(
        "--at",
        help="A time, such as 2026-03-14T02:25.",
        show_default="now, or the end of an old log",
    ),
]


def model_choice(name: str, no_adapter: bool, decoder: DecoderName | None) -> ModelChoice:
    return ModelChoice(name, not no_adapter, decoder or "own")


def pairs(settings: list[str]) -> dict[str, str]:
    """Read arguments of the form name=value."""
    for setting in settings:
        if "=" not in setting:
            raise InputError(f"{setting!r} should be written name=value")
    return dict(setting.split("=", 1) for setting in settings)
