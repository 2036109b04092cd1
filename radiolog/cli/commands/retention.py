from typing import Annotated

import typer

from radiolog.cli.options import DEFAULT_DB, Db
from radiolog.cli.terminal import out
from radiolog.common.errors import InputError
from radiolog.common.times import now


def retention(
    days: Annotated[
        str | None, typer.Argument(help='Days to keep audio, or "off" to keep it for good.')
    ] = None,
    db: Db = DEFAULT_DB,
) -> None:
    """Show or set how long audio is kept. `prune`, `listen` and `serve` delete what is older.

    Example: radiolog retention 1095 --db fire.db
    """
    from radiolog.state.log import Log

    if days not in (None, "off") and not (days and days.isdecimal()):
        raise InputError(f'{days!r} is not a number of days, or "off"')
    with Log(db) as log:
        if days:
            log.upkeep.set_retention(None if days == "off" else int(days))
        kept, expired = log.upkeep.retention_days, len(log.upkeep.expired(now()))
    if kept is None:
        out.print("Audio is kept for good.")
    else:
        out.print(f"Audio is kept for {kept} days. Clips past that and not on hold: {expired}.")
