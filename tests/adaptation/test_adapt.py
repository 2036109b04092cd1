"""Real training, with the tiny model in the place of the small one."""

import shutil
from dataclasses import replace
from pathlib import Path
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest
from huggingface_hub import snapshot_download

from radiolog.asr import models
from radiolog.asr.adapter import read_adapter, write_adapter
from radiolog.asr.transcriber import Transcriber
from radiolog.audio.decoding import read_samples
from radiolog.common.errors import InputError
from radiolog.evaluation.scoring import score

CLIPS = Path(__file__).parents[1] / "asr" / "clips"
ODD_SPELLING = "Kopi zat."  # For "Copy that", which no model writes until it is taught to.


@pytest.fixture
def trainer(tmp_path, monkeypatch):
    from radiolog.adaptation import adapting, examples, loss, network, training, trial

    patterns = ["*.json", "model.safetensors"]
    checkpoint = Path(snapshot_download("openai/whisper-tiny", allow_patterns=patterns))
    monkeypatch.setenv("RADIOLOG_MODELS", str(tmp_path / "models"))
    monkeypatch.setattr(models, "_fetch", lambda name, patterns: checkpoint)
    write_adapter({}, nothing := tmp_path / "nothing.npz")
    for module in (models, adapting):
        monkeypatch.setattr(module, "SHIPPED", nothing)
    monkeypatch.setattr(trial, "DRILL_CALLS", 2)
    monkeypatch.setattr(training, "_SAVE_EVERY_STEPS", 1)
    parts = (adapting, examples, loss, network, training, trial)
    named = {part.__name__.rpartition(".")[2]: part for part in parts}
    return SimpleNamespace(checkpoint=checkpoint, **named)


@pytest.fixture
def pairs(tmp_path):
    (folder := tmp_path / "pairs").mkdir()
    for number in range(20):
        shutil.copy(CLIPS / "copy.flac", folder / f"{number:02}.flac")
        (folder / f"{number:02}.txt").write_text(ODD_SPELLING)
    return folder


def example(trainer, text, is_typed=False):
    pcm = (read_samples(CLIPS / "copy.flac")[::2] * 30000).astype(np.int16)
    return trainer.examples.Example(pcm, (trainer.examples.Part(text, is_typed),))


def quiet(*_):
    pass


def test_what_is_learnt_is_heard_after_merging_and_a_stop_loses_nothing(
    trainer, tmp_path, monkeypatch
):
    taught = example(trainer, ODD_SPELLING)
    monkeypatch.setattr(trainer.training, "make_examples", lambda *_: [taught] * 50)
    monkeypatch.setattr(trainer.training, "_BATCH_S", 1)
    course = trainer.training.Course(None, 0, 3e-3, tmp_path, 2)
    steps = []

    def stop_once(stage, done, total):
        steps.append(done)
        if len(steps) == 10:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        trainer.training.train(course, trainer.checkpoint, {}, stop_once)
    adapter = trainer.training.train(course, trainer.checkpoint, {}, stop_once)
    assert steps == list(range(1, 26))
    write_adapter(adapter, path := tmp_path / "adapter.npz")
    heard = Transcriber(str(models.adapted(path))).transcribe(taught.samples).text
    assert not score(ODD_SPELLING, heard).errors


def test_a_persons_punctuation_is_not_held_against_the_model(trainer):
    loss = trainer.loss.Loss(trainer.network.Network(trainer.checkpoint, {}), trainer.checkpoint)
    typed, exact = (
        loss.of([example(trainer, "Copy; That!", is_typed)], Random(0)).item()
        for is_typed in (True, False)
    )
    assert typed < exact - 5


@pytest.mark.parametrize("change", [{}, {"maydays_raised": -1}], ids=["no worse", "worse"])
def test_an_adapter_is_installed_only_if_it_is_no_worse(trainer, pairs, monkeypatch, change):
    run, results, warnings = trainer.trial.Trial.run, [], []

    def rigged(*arguments):
        results.append(run(*arguments))
        return replace(results[0], **change) if results[1:] else results[0]

    monkeypatch.setattr(trainer.trial.Trial, "run", rigged)
    (pairs / "broken.wav").write_text("not audio")
    (pairs / "broken.txt").write_text("Anything.")
    plan = trainer.adapting.Plan(hours=0.005, threads=2)
    outcome = trainer.adapting.adapt(pairs, plan, quiet, warnings.append)
    assert (outcome.trained_on, outcome.held_back) == (16, 4)
    assert [(result.words, result.maydays) for result in results] == [(8, 2)] * 2
    assert ["broken.wav" in warning for warning in warnings] == [True]
    assert (outcome.written is None) == bool(change) != models.own_adapter().exists()
    assert change or any(np.any(up) for up in read_adapter(models.adapter_in_use()).values())
    assert not list(models.models_folder().glob("adapting-*"))


def test_each_way_of_being_worse_is_named(trainer):
    before = trainer.trial.Result(words=90, errors=9, maydays=9, maydays_raised=8, false_maydays=1)
    assert replace(before, errors=8, maydays_raised=9, false_maydays=0).worse_than(before) == []
    for change in ({"errors": 10}, {"maydays_raised": 7}, {"false_maydays": 2}):
        assert len(replace(before, **change).worse_than(before)) == 1


def test_too_few_clips_are_refused_before_any_work(trainer, pairs):
    (pairs / "00.txt").write_text("Copy [unclear]")
    with pytest.raises(InputError, match="19 usable clips"):
        trainer.adapting.adapt(pairs, trainer.adapting.Plan(), quiet, quiet)
