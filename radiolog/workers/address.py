"""Where the broker is. Its URL may hold a password, so no message repeats it."""

import re
from dataclasses import dataclass, field
from importlib.util import find_spec
from typing import Self
from urllib.parse import parse_qsl, unquote, urlsplit

from radiolog.common.errors import InputError, RadiologError

_DEFAULT_PORT = 6379
_CA_OPTION = "ssl_ca_certs"


class NoWorkers(RadiologError):
    """The broker or its workers are out of reach. Nothing is wrong with the clip."""


@dataclass(frozen=True)
class Broker:
    host: str
    port: int
    database: int
    user: str | None = field(repr=False)
    password: str | None = field(repr=False)
    tls: bool
    ca_file: str | None

    @classmethod
    def parse(cls, url: str) -> Self:
        if not (find_spec("celery") and find_spec("redis")):
            raise InputError(
                "a broker needs the workers extra. In radiolog's folder, run: "
                'pip install ".[workers]"'
            )
        try:
            return cls._parse(url.strip())
        except ValueError:
            raise InputError(
                "write the broker like redis://HOST:6379/0 or rediss://:PASSWORD@HOST:6379/0, "
                "with any / ? # or % in the password as %2F %3F %23 or %25"
            ) from None

    @classmethod
    def _parse(cls, url: str) -> Self:
        parts = urlsplit(url)
        options = dict(parse_qsl(parts.query, strict_parsing=True))
        tls = parts.scheme == "rediss"
        ca_file = options.pop(_CA_OPTION, None) if tls else None
        host = parts.hostname or ""
        is_host = re.fullmatch(r"[\w.:-]+", host) and host.encode("idna")
        database = parts.path.strip("/") or "0"
        is_whole = is_host and database.isdecimal() and not (options or parts.fragment)
        if not (is_whole and (tls or parts.scheme == "redis")):
            raise ValueError
        return cls(
            host=host,
            port=_DEFAULT_PORT if parts.port is None else parts.port,
            database=int(database),
            user=unquote(parts.username or "") or None,
            password=unquote(parts.password or "") or None,
            tls=tls,
            ca_file=ca_file,
        )

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"
