"""The coordinator's end: sending jobs, and seeing that each is answered or handed back."""

import threading
import time
import uuid
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from kombu import Connection

from radiolog.asr.choice import ModelChoice
from radiolog.asr.hearing import Hearing, SpottedMayday
from radiolog.audio.pcm import Samples
from radiolog.common.errors import InputError, ModelError
from radiolog.common.vocabulary import Vocabulary
from radiolog.workers.address import Broker, NoWorkers
from radiolog.workers.exchange import (
    BROKER_ERRORS,
    TASK,
    Mailbox,
    celery_app,
    queue_of,
    why_unreachable,
)
from radiolog.workers.messages import RELEASE, Job, Presence, Reply, decoder_id, read, to_pcm, write

# Celery's steps of priority on Redis, where the lowest goes first.
_EMERGENCY, _SPOTTING, _LIVE, _BACKGROUND = 0, 3, 6, 9

_ROLL_CALL_S = 0.5
_REPLY_S = 1.0  # A job that has left its worker's hands is answered by then, or lost.
_RESEND_S = 5.0  # A worker may die between fetching a job and saying so.
_UNTAKEN_S = 20.0
_MOST_LOSSES = 3


@dataclass
class _Sent:
    id: str
    text: str
    priority: int
    answer: Future[Reply] = field(default_factory=Future)
    seen_s: float = field(default_factory=time.monotonic)  # Last sent, or seen in hand.
    untaken_since_s: float | None = field(default_factory=time.monotonic)
    losses: int = 0


class Pool:
    """The workers that have our model, as one decoder that any number of threads may use.

    `warn` is told of what is ignored. A `background` pool's jobs give way to live ones.
    """

    def __init__(
        self,
        broker: Broker,
        model: str | ModelChoice,
        warn: Callable[[str], None],
        *,
        background: bool = False,
    ) -> None:
        self.size = 0  # How many workers can be used now.
        self.alarm: str | None = None  # Why none can.
        self._choice = ModelChoice.of(model)
        self._broker, self._model, self._warn = broker, self._choice.name, warn
        self._routine = _BACKGROUND if background else _LIVE
        self._id = uuid.uuid4().hex
        self._app, self._exchange = celery_app(broker), Mailbox(broker)
        self._connection: Connection | None = None
        self._sent: dict[str, _Sent] = {}
        self._strangers: set[str] = set()
        self._shunned_until_s = 0.0
        self._lock, self._sending = threading.Lock(), threading.Lock()
        self._has_looked, self._closed = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._run, name="workers", daemon=True)

    def __enter__(self) -> Self:
        """Returns once `size` and `alarm` are known."""
        self._queue  # noqa: B018  A missing model is the caller's error, not an alarm.
        self.start()
        self._has_looked.wait()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def start(self) -> None:
        with self._lock:
            if not self._thread.ident:
                self._thread.start()

    def close(self) -> None:
        self._closed.set()
        self._give_up("radiolog is stopping")
        if self._thread.is_alive():
            self._thread.join(2 * _ROLL_CALL_S)

    def has_over(self, workers: int) -> bool:
        return self.size > workers

    def transcribe(self, samples: Samples, *, vocabulary: Vocabulary, emergency: bool) -> Hearing:
        return self.hearing(self.send(samples, vocabulary, emergency))

    def spot(self, samples: Samples, *, emergency: bool) -> SpottedMayday | None:
        return self.send(samples, None, emergency).result().mayday

    def send(
        self, samples: Samples, vocabulary: Vocabulary | None, emergency: bool
    ) -> Future[Reply]:
        """The answer is a reply, a ModelError, or NoWorkers if the job is handed back."""
        id, pcm = uuid.uuid4().hex, to_pcm(samples)
        job = Job(id=id, sender=self._id, pcm=pcm, vocabulary=vocabulary, emergency=emergency)
        usual = _SPOTTING if vocabulary is None else self._routine
        sent = _Sent(id, write(job), _EMERGENCY if emergency else usual)
        with self._lock:
            if not self.size or self._closed.is_set():
                sent.answer.set_exception(NoWorkers("no worker can be used"))
                return sent.answer
            self._sent[id] = sent
        self._publish(sent)
        return sent.answer

    def hearing(self, answer: Future[Reply]) -> Hearing:
        hearing = answer.result().hearing
        if not hearing:
            raise ModelError("a worker's reply has no words")
        return replace(hearing, model=self._model)  # A worker may know it by another name.

    def withdraw(self, answer: Future[Reply]) -> None:
        for sent in self._unanswered():
            if sent.answer is answer:
                self._settle(sent.id, NoWorkers("the job was withdrawn"))
                with suppress(*BROKER_ERRORS):
                    self._exchange.take_ticket(sent.id)

    @cached_property
    def _queue(self) -> str:
        return queue_of(decoder_id(self._choice))

    def _publish(self, sent: _Sent) -> None:
        with self._sending:
            if sent.answer.done():
                return
            try:
                self._exchange.issue_ticket(sent.id)
                # Named outright, or another program's CELERY_BROKER_URL would get the audio.
                url = self._app.conf["broker_url"]
                self._connection = self._connection or self._app.connection_for_write(url)
                self._app.send_task(
                    TASK,
                    [sent.text],
                    queue=self._queue,
                    priority=sent.priority,
                    connection=self._connection,
                    argsrepr="(a job)",
                    ignore_result=True,
                    retry=False,
                )
            except Exception as error:  # Whatever it is, the clip must go back to its owner.
                self._disconnect()
                # A full broker still answers roll calls, and the alarm must not flicker.
                self._shunned_until_s = time.monotonic() + _RESEND_S
                self._give_up(why_unreachable(self._broker, error))

    def _disconnect(self) -> None:
        if self._connection:
            with suppress(*BROKER_ERRORS):
                self._connection.collect()
        self._connection = None

    def _run(self) -> None:
        while not self._closed.is_set():
            try:
                self._call_roll()
                self._has_looked.set()
                self._collect_replies()
            except Exception as error:  # Whatever it is, it must become an alarm.
                is_ours = isinstance(error, ModelError)
                self._give_up(str(error) if is_ours else why_unreachable(self._broker, error))
                self._has_looked.set()
                with self._sending:
                    self._disconnect()
                self._closed.wait(_RESEND_S if is_ours else _ROLL_CALL_S)
        with self._sending:
            self._disconnect()
        self._exchange.close()

    def _collect_replies(self) -> None:
        until_s = time.monotonic() + _ROLL_CALL_S
        while time.monotonic() < until_s and (
            text := self._exchange.next_reply(self._id, _ROLL_CALL_S)
        ):
            try:
                reply = read(Reply, text)
            except InputError as error:
                self._warn(f"ignored from the broker: {error}")
                continue
            if not reply.decoder_lost:
                self._settle(reply.job, reply if reply.error is None else ModelError(reply.error))
            elif sent := self._sent.get(reply.job):
                self._redo(sent)

    def _call_roll(self) -> None:
        queue, present = self._queue, self._exchange.workers()
        ours = [worker for worker in present if queue_of(worker.decoder) == queue]
        self._name_strangers([worker for worker in present if queue_of(worker.decoder) != queue])
        if not ours:
            self._give_up(f"no worker with the model {self._model} is at {self._broker}")
        elif time.monotonic() > self._shunned_until_s:
            with self._lock:
                self.size, self.alarm = len(ours), None
            in_hand = {worker.holding for worker in ours}
            for sent in self._unanswered():
                self._follow(sent, sent.id in in_hand)

    def _name_strangers(self, strangers: list[Presence]) -> None:
        for worker in strangers:
            if worker.name not in self._strangers:
                self._warn(
                    f"the worker {worker.name} is not used: its model {worker.model} (radiolog "
                    f"{worker.release}) differs from {self._model} (radiolog {RELEASE}) here"
                )
        self._strangers = {worker.name for worker in strangers}

    def _follow(self, sent: _Sent, is_in_hand: bool) -> None:
        now_s = time.monotonic()
        if is_in_hand:
            sent.seen_s, sent.untaken_since_s = now_s, None
        elif sent.untaken_since_s is None:
            if now_s - sent.seen_s > _REPLY_S:
                self._redo(sent)
        elif now_s - sent.untaken_since_s > _UNTAKEN_S:
            self._shunned_until_s = now_s + _UNTAKEN_S
            self._give_up(f"the workers at {self._broker} took no clip for {_UNTAKEN_S:g} s")
        elif now_s - sent.seen_s > _RESEND_S:
            sent.seen_s = now_s
            self._publish(sent)

    def _redo(self, sent: _Sent) -> None:
        sent.losses += 1
        if sent.losses == _MOST_LOSSES:
            self._settle(sent.id, ModelError(f"{_MOST_LOSSES} workers were lost on this clip"))
            return
        self._warn("a worker was lost in mid-clip; the clip is sent again")
        sent.seen_s = sent.untaken_since_s = time.monotonic()
        self._publish(sent)

    def _unanswered(self) -> list[_Sent]:
        with self._lock:
            return list(self._sent.values())

    def _settle(self, id: str, outcome: Reply | Exception) -> None:
        """The first outcome stands."""
        with self._lock:
            sent = self._sent.pop(id, None)
        if sent and isinstance(outcome, Reply):
            sent.answer.set_result(outcome)
        elif sent and isinstance(outcome, Exception):
            sent.answer.set_exception(outcome)

    def _give_up(self, cause: str) -> None:
        with self._lock:
            self.size, self.alarm = 0, f"NO WORKERS: {cause}. Decoding on this machine alone."
            returned, self._sent = self._sent, {}
        for sent in returned.values():
            sent.answer.set_exception(NoWorkers(cause))
