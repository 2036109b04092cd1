from radiolog.cli.options import BrokerUrl, Decoding, ModelName, NoAdapter, Threads, model_choice
from radiolog.cli.terminal import note
from radiolog.common.errors import InputError

_HUNG_S = 60.0


def worker(
    broker: BrokerUrl = None,
    model: ModelName = "small",
    no_adapter: NoAdapter = False,
    decoder: Decoding = None,
    threads: Threads = None,
) -> None:
    """Transcribe clips for the `listen`, `serve`, `ingest` or `retry` that has the same broker.

    Example: radiolog worker --broker redis://dispatch-1:6379/0 --threads 2
    """
    from radiolog.workers import Broker

    if not broker:
        raise InputError("name the broker with --broker redis://HOST:6379/0 or RADIOLOG_BROKER")
    address = Broker.parse(broker)

    from radiolog.live.decoder import ChildDecoder
    from radiolog.workers.service import run_worker

    choice = model_choice(model, no_adapter, decoder)
    run_worker(address, choice, ChildDecoder(choice, threads, _HUNG_S), note)
