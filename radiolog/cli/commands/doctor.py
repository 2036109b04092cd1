from dataclasses import asdict

import typer

from radiolog.cli.options import (
    DEFAULT_DB,
    AsJson,
    Db,
    Decoding,
    ModelName,
    NoAdapter,
    ProfileName,
    Threads,
    model_choice,
)
from radiolog.cli.terminal import Hanging, out, plain, print_json

_STYLES = {"ok": "green", "warning": "bold yellow", "failed": "bold red"}


def doctor(
    db: Db = DEFAULT_DB,
    profile: ProfileName = None,
    model: ModelName = "small",
    no_adapter: NoAdapter = False,
    decoder: Decoding = None,
    threads: Threads = None,
    as_json: AsJson = False,
) -> None:
    """Check the profile, log, disk, sound inputs, model and speed. Fetches the model if need be.

    Example: radiolog doctor --db fire.db --profile my-department.toml
    """
    from radiolog.cli.checkup import check_up

    failed = False
    for finding in check_up(db, profile, model_choice(model, no_adapter, decoder), threads):
        failed = failed or finding.verdict == "failed"
        if as_json:
            print_json(asdict(finding))
            continue
        label = plain(f"{finding.check:<8} {finding.verdict:<8} ", _STYLES[finding.verdict])
        out.print(Hanging(label, plain("\n".join(filter(None, (finding.text, finding.remedy))))))
    if failed:
        raise typer.Exit(1)
