from radiolog.cli.options import DEFAULT_DB, Db
from radiolog.cli.terminal import err, out
from radiolog.common.times import now


def prune(db: Db = DEFAULT_DB) -> None:
    """Delete audio that is past its retention. Words, facts and incidents on hold are kept.

    Example: radiolog prune --db fire.db
    """
    from radiolog.state.log import Log

    with Log(db) as log:
        if log.upkeep.retention_days is None:
            out.print("Nothing was deleted: audio is kept for good. See `radiolog retention`.")
            return
        with err.status("Pruning"):
            pruned = log.upkeep.prune(now())
    out.print(f"Clips whose audio was deleted: {pruned}.")
