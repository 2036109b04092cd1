"""Running the board on an address."""

import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field

import uvicorn

from radiolog.board.access import is_loopback
from radiolog.board.app import build_app
from radiolog.board.feed import Feed
from radiolog.board.webhook import Webhook, check_address
from radiolog.common.errors import InputError
from radiolog.live import Station
from radiolog.state.log import Log

_LAST_REQUESTS_S = 2


@dataclass(frozen=True)
class BoardSettings:
    host: str = "127.0.0.1"
    port: int = 0  # Any that is free.
    token: str | None = field(default=None, repr=False)
    webhook: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.token is None and not is_loopback(self.host):
            raise InputError(
                f"others could reach the board on {self.host or 'every address'}, so it needs "
                "a token: give --token, or set RADIOLOG_TOKEN"
            )
        if self.token is not None and not (self.token and all("!" <= c <= "~" for c in self.token)):
            raise InputError("the token must be ASCII letters, digits or signs, without spaces")
        if self.webhook is not None:
            check_address(self.webhook)


@contextmanager
def serving(
    station: Station, settings: BoardSettings, warn: Callable[[str], None]
) -> Iterator[str]:
    """Serve a station's log while the block lasts. Yields the board's address."""
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(settings.host, settings.port))
        reader = stack.enter_context(Log(station.log.path))
        webhook = stack.enter_context(Webhook(settings.webhook)) if settings.webhook else None
        feed = Feed(station, webhook, warn)
        config = uvicorn.Config(
            build_app(station, reader, feed, settings.token),
            http="h11",  # httptools loses an upload's body after `Upgrade: h2c`.
            ws="none",
            lifespan="off",
            log_level="error",
            server_header=False,
            timeout_graceful_shutdown=_LAST_REQUESTS_S,
        )
        server = uvicorn.Server(config)
        thread = threading.Thread(target=server.run, args=([listener],), name="web", daemon=True)
        try:
            with feed:
                thread.start()
                # So that the first entry by hand does not wait for the grammar to load.
                threading.Thread(target=station.log.warm_up, daemon=True).start()
                yield _address(settings.host, listener.getsockname()[1])
        finally:
            server.should_exit = True
            if thread.is_alive():
                thread.join()


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        cause = (getattr(error, "strerror", None) or str(error)).partition(" (while")[0]
        raise InputError(f"cannot serve on {host} port {port}: {cause}") from None
    # Connections inherit this. Without it, each answer waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _address(host: str, port: int) -> str:
    name = socket.gethostname() if host in ("", "0.0.0.0", "::") else host
    return f"http://[{name}]:{port}" if ":" in name else f"http://{name}:{port}"
