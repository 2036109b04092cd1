from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from radiolog.cli.commands.serve import DEFAULT_PORT, Port
from radiolog.cli.options import AsJson, Decoding, ModelName, NoAdapter, Threads, model_choice


def demo(
    db: Annotated[
        Path | None, typer.Option(help="Keep the log in this file.", show_default="not kept")
    ] = None,
    model: ModelName = "small",
    no_adapter: NoAdapter = False,
    decoder: Decoding = None,
    threads: Threads = None,
    as_json: AsJson = False,
    board: Annotated[
        bool, typer.Option("--board", help="Play it onto the live board, in a browser.")
    ] = False,
    port: Port = DEFAULT_PORT,
) -> None:
    """Transcribe the sample fire and watch its radio traffic become a command log.

    Example: radiolog demo --db demo.db
    """
    from radiolog.cli.narration import narrate_sample
    from radiolog.common import sample
    from radiolog.state.log import Log

    if board and as_json:
        raise typer.BadParameter("--board and --json do not go together")
    choice = model_choice(model, no_adapter, decoder)
    with (
        TemporaryDirectory() as scratch,
        Log(db or Path(scratch, "demo.db"), profile=sample.PROFILE, create=True) as log,
    ):
        if board:
            from radiolog.cli.serving import demo_on_board

            demo_on_board(log, choice, threads, port)
        else:
            narrate_sample(log, choice, threads, as_json=as_json, kept=db is not None)
