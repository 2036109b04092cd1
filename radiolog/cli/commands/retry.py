from radiolog.cli.options import DEFAULT_DB, BrokerUrl, Db, Decoding, ModelName, NoAdapter, Threads
from radiolog.cli.terminal import out


def retry(
    db: Db = DEFAULT_DB,
    model: ModelName = "small",
    no_adapter: NoAdapter = False,
    decoder: Decoding = None,
    threads: Threads = None,
    broker: BrokerUrl = None,
) -> None:
    """Transcribe the clips that failed or were left waiting.

    Example: radiolog retry --db fire.db
    """
    from radiolog.cli.progress import TerminalWatcher, finish
    from radiolog.processing.ingestion import IngestOptions, ingest
    from radiolog.state.log import Log

    with Log(db) as log:
        with TerminalWatcher() as watcher:
            result = ingest(
                log,
                [],
                IngestOptions(
                    model=model,
                    adapter=not no_adapter,
                    decoder=decoder or "own",
                    threads=threads,
                    broker=broker,
                ),
                watcher,
            )
        out.print(f"Clips transcribed: {result.transcribed}.")
        finish(log, result)
