from pathlib import Path
from typing import Annotated

import typer

from radiolog.cli.options import DEFAULT_DB, Db
from radiolog.cli.terminal import out, plain


def pairs(
    folder: Annotated[Path, typer.Argument(help="A new or empty folder.")], db: Db = DEFAULT_DB
) -> None:
    """Export corrected transmissions as audio and text, for fine-tuning or `evaluate`.

    Example: radiolog pairs training/ --db fire.db
    """
    from radiolog.evaluation.training_pairs import export_pairs
    from radiolog.state.log import Log

    with Log(db) as log:
        count = export_pairs(log, folder)
    out.print(plain(f"Pairs written to {folder}: {count}."), soft_wrap=True)
