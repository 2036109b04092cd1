"""Transcribing recordings on several workers, with the very words that one decoder would give.

A clip's vocabulary comes from the words before it. So clips are sent ahead with the vocabulary as
it stands, logged strictly in radio order, and sent again if it has changed by their turn.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice

from radiolog.audio.pcm import from_flac
from radiolog.common.errors import LogError
from radiolog.common.vocabulary import Vocabulary
from radiolog.processing.transcription import Recogniser, log_hearing, transcribe_clips
from radiolog.state.log import Log, Transmission, Waiting
from radiolog.workers.address import NoWorkers
from radiolog.workers.messages import Reply
from radiolog.workers.pool import Pool

_AHEAD_PER_WORKER = 3  # Enough to keep the others busy while one has a long clip.


@dataclass
class _Turn:
    clip: Waiting
    vocabulary: Vocabulary | None = None
    answer: Future[Reply] | None = None


class Lookahead:
    """`load_local` is called only if the workers fail. `on_alarm` gets None when that ends."""

    def __init__(
        self,
        log: Log,
        pool: Pool,
        load_local: Callable[[], Recogniser],
        on_alarm: Callable[[str | None], None],
    ) -> None:
        self._log, self._pool, self._local = log, pool, cache(load_local)
        self._on_alarm = on_alarm
        self._alarm: str | None = None
        self._turns: deque[_Turn] = deque()

    def transcribe(self, clips: Iterable[Waiting]) -> Iterator[Transmission]:
        claimed = (_Turn(clip) for clip in clips if self._log.queue.claim(clip.id))
        while True:
            room = max(1, _AHEAD_PER_WORKER * self._pool.size) - len(self._turns)
            self._turns += islice(claimed, max(0, room))
            if not self._turns:
                return
            self._withdraw_outdated()
            answer, clip = self._await_first(), self._turns.popleft().clip
            if answer:
                yield log_hearing(self._log, clip, partial(self._pool.hearing, answer))
            else:
                yield from transcribe_clips(self._log, self._local(), [clip])

    def _withdraw_outdated(self) -> None:
        for turn in self._turns:
            if turn.answer and turn.vocabulary != self._vocabulary(turn.clip):
                self._pool.withdraw(turn.answer)
                turn.answer = None

    def _await_first(self) -> Future[Reply] | None:
        """None if there is no worker to do it."""
        first = self._turns[0]
        while True:
            for turn in self._turns:
                if turn.answer and _was_handed_back(turn.answer):
                    turn.answer = None
            if (alarm := self._pool.alarm) != self._alarm:
                self._on_alarm(alarm)
                self._alarm = alarm
            if first.answer and first.answer.done() and not _was_handed_back(first.answer):
                return first.answer
            if alarm and not first.answer:
                return None
            wait(self._keep_workers_busy(), return_when=FIRST_COMPLETED)

    def _keep_workers_busy(self) -> list[Future[Reply]]:
        """No more are sent than can start, or a clip sent again would wait behind guesses."""
        first, *later = self._turns
        busy = [first.answer or self._send(first)]
        busy += [turn.answer for turn in later if turn.answer and not turn.answer.done()]
        unsent = [turn for turn in later if not turn.answer]
        return [*busy, *map(self._send, unsent[: max(0, self._pool.size - len(busy))])]

    def _send(self, turn: _Turn) -> Future[Reply]:
        turn.vocabulary = self._vocabulary(turn.clip)
        try:
            samples = from_flac(self._log.audio(turn.clip.id) or b"")
            turn.answer = self._pool.send(samples, turn.vocabulary, turn.clip.emergency)
        except LogError:
            raise
        except Exception as error:  # It is marked on the clip when its turn comes.
            turn.answer = Future()
            turn.answer.set_exception(error)
        return turn.answer

    def _vocabulary(self, clip: Waiting) -> Vocabulary:
        return self._log.vocabulary(clip.time, clip.channel)


def _was_handed_back(answer: Future[Reply]) -> bool:
    return answer.done() and isinstance(answer.exception(), NoWorkers)
