"""From a folder of clips and their words to an adapter in use, if it proves no worse."""

import hashlib
import math
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from radiolog.adaptation.examples import Corpus
from radiolog.adaptation.training import Course, Progress, train
from radiolog.adaptation.trial import Result, Trial
from radiolog.asr import models
from radiolog.asr.adapter import BASE_MODEL, SHIPPED, read_adapter, write_adapter
from radiolog.asr.choice import ModelChoice
from radiolog.asr.transcriber import Transcriber, usable_cores
from radiolog.audio.decoding import open_recording, read_samples
from radiolog.audio.pcm import SAMPLE_RATE
from radiolog.common.errors import InputError, ModelError
from radiolog.common.limits import MAX_CLIP_S
from radiolog.evaluation.references import find_references

FEWEST_PAIRS = 20
_MOST_HELD_BACK, _MOST_HELD_BACK_SHARE = 40, 5  # One in five.
_MOST_LETTERS_PER_S = 30
_FRESH_RATE, _FURTHER_RATE = 6e-4, 1.5e-4
_FRESH_SHARE = 0.7  # Part of the way from plain Whisper hears real radio better than all of it.
_S_FOR_EACH_PAIR = 50.0  # Some four passes over it, among the made-up calls.
_LONGEST_USUAL_S = 6 * 3600.0


@dataclass(frozen=True, kw_only=True)
class Plan:
    hours: float | None = None  # Of audio to train on.
    is_clean: bool = False
    is_fresh: bool = False  # From plain Whisper, and not from the shipped adapter.
    output: Path | None = None  # In the place of installing it.
    threads: int | None = None


@dataclass(frozen=True)
class Adaptation:
    trained_on: int
    held_back: int
    before: Result
    after: Result
    written: Path | None  # None if it was worse.


def adapt(folder: Path, plan: Plan, progress: Progress, warn: Callable[[str], None]) -> Adaptation:
    pairs = _usable_pairs(folder, warn)
    every = max(_MOST_HELD_BACK_SHARE, math.ceil(len(pairs) / _MOST_HELD_BACK))
    source = Corpus([pair for at, pair in enumerate(pairs) if at % every], plan.is_clean)
    audio_s = min(_S_FOR_EACH_PAIR * len(source.pairs), _LONGEST_USUAL_S)
    audio_s = plan.hours * 3600 if plan.hours else audio_s
    work = models.models_folder() / f"adapting-{_digest(source, audio_s, plan.is_fresh)}"
    rate = _FRESH_RATE if plan.is_fresh else _FURTHER_RATE
    course = Course(source, audio_s, rate, work, plan.threads or usable_cores())
    target = plan.output or models.own_adapter()
    try:
        work.mkdir(parents=True, exist_ok=True)
        if target.is_dir() or not target.parent.is_dir():
            raise InputError(f"cannot write the adapter to {target}: name a file in a folder")
        with FileLock(work / "lock", timeout=0):
            before, after = _train_and_try(course, plan, pairs[::every], progress)
            is_kept = not after.worse_than(before)
            if is_kept:
                write_adapter(read_adapter(work / "adapter.npz"), target)
            if plan.output or not is_kept:
                _forget_conversion(work / "adapter.npz")
    except Timeout:
        raise ModelError(f"another `radiolog adapt` is training on {folder}") from None
    except OSError as error:
        cause = f"{error.filename or work}: {error.strerror or error}"
        raise ModelError(f"training stopped ({cause}); run it again to go on") from error
    shutil.rmtree(work)
    held_back = len(pairs) - len(source.pairs)
    return Adaptation(len(source.pairs), held_back, before, after, target if is_kept else None)


def _train_and_try(
    course: Course, plan: Plan, held_back: list[tuple[Path, str]], progress: Progress
) -> tuple[Result, Result]:
    start = {} if plan.is_fresh else read_adapter(SHIPPED)
    trained = course.folder / "adapter.npz"
    adapter = train(course, models.base_checkpoint(), start, progress)
    share = _FRESH_SHARE if plan.is_fresh else 1
    write_adapter({n: x * share if n.endswith(".up") else x for n, x in adapter.items()}, trained)
    trial = Trial(Corpus(held_back, plan.is_clean))

    def result(choice: ModelChoice, stage: str) -> Result:
        return trial.run(Transcriber(choice, threads=course.threads), stage, progress)

    # What would be installed must beat what is, however it was begun.
    old = ModelChoice(BASE_MODEL, adapter=not (plan.is_fresh and plan.output))
    new = ModelChoice(str(models.adapted(trained)))
    return result(old, "Scoring the old model"), result(new, "Scoring the new model")


def _forget_conversion(adapter: Path) -> None:
    if models.adapted_folder(adapter) != models.adapted_folder(models.adapter_in_use()):
        shutil.rmtree(models.adapted_folder(adapter), ignore_errors=True)


def _usable_pairs(folder: Path, warn: Callable[[str], None]) -> list[tuple[Path, str]]:
    pairs = []
    for path, text in find_references(folder, warn).items():
        try:
            with open_recording(path) as recording:
                is_long = recording.duration_s > MAX_CLIP_S + 1
            if is_long or len(samples := read_samples(path)) > (MAX_CLIP_S + 1) * SAMPLE_RATE:
                raise InputError(f"{path} is longer than {MAX_CLIP_S:g} s")
            if not samples.any():
                raise InputError(f"{path} is silent")
            if "[" in text:
                raise InputError(f"the words of {path} have a note in brackets: some are missing")
            if len(text.encode()) > _MOST_LETTERS_PER_S * (1 + len(samples) / SAMPLE_RATE):
                raise InputError(f"{path} has more words than could be said in it")
            pairs.append((path, text.strip()))
        except InputError as error:
            warn(f"left out: {error}")
    if len(pairs) < FEWEST_PAIRS:
        raise InputError(
            f"{folder} has {len(pairs)} usable clips, and training needs at least {FEWEST_PAIRS}"
        )
    return pairs


def _digest(source: Corpus, *settings: object) -> str:
    """Other clips, words or settings are another training, which starts from the beginning."""
    pairs = [(path.name, path.stat().st_size, text) for path, text in source.pairs]
    return hashlib.sha256(ascii((pairs, source.is_clean, settings)).encode()).hexdigest()[:12]
