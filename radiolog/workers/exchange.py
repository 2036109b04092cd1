"""What is kept in Redis, and how either end reaches it.

Celery queues the jobs. It would give a dead worker's job to another only after the visibility
timeout, so three things are kept beside its queues:

- a presence for each worker, which names the job in hand and lapses within seconds;
- a ticket for each job, so that one sent twice is done once, and one withdrawn is not done;
- a list of replies for each sender.
"""

import ssl
from contextlib import suppress
from typing import Any, cast
from urllib.parse import quote

import redis
from celery import Celery
from kombu.exceptions import KombuError
from redis.backoff import NoBackoff
from redis.retry import Retry

from radiolog.common.errors import InputError
from radiolog.common.limits import MAX_WORKERS
from radiolog.workers.address import Broker
from radiolog.workers.messages import Presence, read, write

TASK = "radiolog.decode"
BEAT_S = 1.0
BROKER_ERRORS = (redis.RedisError, KombuError, OSError)

_PRESENCE_S = 5
_SOCKET_S = 5.0
_KEPT_S = 60  # What a sender that has died leaves behind.
_PREFIX = "radiolog:"
_WORKERS = f"{_PREFIX}workers"


def celery_app(broker: Broker) -> Celery:
    app = Celery("radiolog", set_as_current=False)
    credentials = f"{quote(broker.user or '', safe='')}:{quote(broker.password or '', safe='')}"
    app.conf.update(
        broker_url=f"redis://{credentials}@{broker}/{broker.database}",
        broker_use_ssl=_tls_options(broker),
        broker_transport_options={
            "global_keyprefix": _PREFIX,
            "socket_timeout": _SOCKET_S,
            "socket_connect_timeout": _SOCKET_S,
            "visibility_timeout": _KEPT_S,
            "max_retries": 0,
        },
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        accept_content=["json"],
        task_serializer="json",
        task_ignore_result=True,
        # The solo pool fetches nothing while it works, so no limit is needed. With one, an
        # acknowledgement lost in an outage would use it up, and the worker would never fetch again.
        worker_prefetch_multiplier=0,
        worker_enable_remote_control=False,
    )
    return app


def queue_of(decoder: str) -> str:
    """Each model has its own, so that no clip reaches another."""
    return f"jobs.{decoder}"


def why_unreachable(broker: Broker, error: BaseException) -> str:
    """In our own words, since a library's might quote the URL."""
    if isinstance(error, redis.AuthenticationError):
        cause = "wants another user or password"
    elif isinstance(error.__context__, ssl.SSLCertVerificationError):
        cause = "has a certificate that is not trusted"
    elif isinstance(error, redis.ResponseError):
        cause = "refuses commands; check its database number, memory and permissions"
    else:
        cause = "does not answer"
    return f"the broker at {broker} {cause}"


class Mailbox:
    """Any method may raise one of BROKER_ERRORS. Threads may share it."""

    def __init__(self, broker: Broker) -> None:
        self._redis = redis.Redis(
            host=broker.host,
            port=broker.port,
            db=broker.database,
            username=broker.user,
            password=broker.password,
            socket_timeout=_SOCKET_S,
            socket_connect_timeout=_SOCKET_S,
            retry=Retry(NoBackoff(), 0),
            ssl=broker.tls,
            **_tls_options(broker),
        )

    def close(self) -> None:
        self._redis.close()

    def announce(self, worker: str, presence: Presence) -> None:
        steps = self._redis.pipeline()
        steps.set(_key("worker", worker), write(presence), ex=_PRESENCE_S)
        steps.sadd(_WORKERS, worker)
        steps.execute()

    def leave(self, worker: str) -> None:
        self._redis.delete(_key("worker", worker))

    def workers(self) -> list[Presence]:
        ids = cast(list[bytes], self._redis.srandmember(_WORKERS, MAX_WORKERS))
        keys = [_key("worker", id.decode(errors="replace")) for id in ids]
        texts = cast(list[bytes | None], self._redis.mget(keys)) if keys else []
        if gone := [id for id, text in zip(ids, texts, strict=True) if text is None]:
            self._redis.srem(_WORKERS, *gone)
        present = []
        for text in texts:
            with suppress(InputError):
                present.append(read(Presence, text))
        return present

    def issue_ticket(self, job: str) -> None:
        self._redis.set(_key("ticket", job), 1, ex=_KEPT_S)

    def take_ticket(self, job: str) -> bool:
        return bool(self._redis.delete(_key("ticket", job)))

    def reply(self, sender: str, text: str) -> None:
        steps = self._redis.pipeline()
        steps.rpush(_key("replies", sender), text)
        steps.expire(_key("replies", sender), _KEPT_S)
        steps.execute()

    def next_reply(self, sender: str, patience_s: float) -> bytes | None:
        found: Any = self._redis.blpop([_key("replies", sender)], patience_s)
        return found[1] if found else None


def _key(kind: str, id: str) -> str:
    return f"{_PREFIX}{kind}:{id}"


def _tls_options(broker: Broker) -> dict[str, Any]:
    """Left to itself, Celery would accept any certificate."""
    checked = {
        "ssl_cert_reqs": ssl.CERT_REQUIRED,
        "ssl_check_hostname": True,
        "ssl_ca_certs": broker.ca_file,
    }
    return checked if broker.tls else {}
