from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import pytest

from radiolog.asr.choice import ModelChoice
from radiolog.asr.models import find_model
from radiolog.asr.phrases import phrases_for
from radiolog.asr.tokens import TokenTable
from radiolog.asr.transcriber import Transcriber
from radiolog.audio.pcm import SAMPLE_RATE
from radiolog.common.vocabulary import Vocabulary
from radiolog.evaluation.scoring import score

ARRIVAL = "Dispatch, Engine 12 is on scene, smoke showing from the roof."
INCIDENT = Vocabulary(("Engine 12", "Truck 5"), ("Noriega Street",), ("Noriega",))


def tone(hertz, seconds):
    times_s = np.arange(round(seconds * SAMPLE_RATE)) / SAMPLE_RATE
    return (0.8 * np.sin(2 * np.pi * hertz * times_s)).astype(np.float32)


def static(seconds, level=0.1):
    noise = np.random.default_rng(1).normal(0, level, round(seconds * SAMPLE_RATE))
    return noise.astype(np.float32)


def test_words_come_in_order_with_times_and_confidences(small, clip):
    samples = clip("arrival")
    hearing = small.transcribe(samples)
    assert (hearing.model, hearing.sound, hearing.mayday) == ("small", "speech", None)
    assert score(ARRIVAL, hearing.text).errors <= 1
    assert all(word.text.split() == [word.text] for word in hearing.words)
    assert all(0 <= word.confidence <= 1 for word in hearing.words)
    assert all(a.start_s <= a.end_s <= b.start_s for a, b in pairwise(hearing.words))
    assert hearing.words[0].start_s < 0.8
    assert 0 < len(samples) / SAMPLE_RATE - hearing.words[-1].start_s < 1.3


def test_the_incident_spells_its_street(small, clip):
    assert "Noriega Street" in small.transcribe(clip("street"), vocabulary=INCIDENT).text


def test_the_district_spells_a_street_that_no_incident_has(small, clip):
    district = Vocabulary(district=("Ortega Street", "Noriega Street", "Broadway"))
    assert "Noriega Street" in small.transcribe(clip("street"), vocabulary=district).text


def test_a_street_is_expected_as_the_name_of_its_command():
    table = TokenTable(find_model("tiny") / "tokenizer.json", multilingual=True)
    for name in (" Noriega Command", " Noriega IC", " Battalion 81"):
        phrase = phrases_for(table, Vocabulary(streets=("Noriega Street",)))
        for token in table.tokens(name):
            phrase = phrase.next[token]
        assert phrase.complete


def test_no_fire_wording_is_favoured_until_there_is_an_incident():
    table = TokenTable(find_model("tiny") / "tokenizer.json", multilingual=True)
    assert not phrases_for(table, Vocabulary()).next
    assert table.tokens(" trapped")[0] in phrases_for(table, INCIDENT).next


def test_a_short_answer_is_written_once(small, clip):
    assert not score("Copy that", small.transcribe(clip("copy"), vocabulary=INCIDENT).text).errors


def test_doubt_grows_with_the_noise(small, clip):
    samples = clip("arrival")
    noisy = samples + static(len(samples) / SAMPLE_RATE, 2.5 * samples.std())
    clear, buried = (
        np.mean([word.confidence for word in small.transcribe(sound).words] or [0])
        for sound in (samples, noisy)
    )
    assert buried < clear - 0.1


@pytest.mark.parametrize(
    ("samples", "sound"),
    [
        (np.zeros(0, np.float32), "silence"),
        (np.zeros(SAMPLE_RATE, np.float32), "silence"),
        (np.full(SAMPLE_RATE, np.nan, np.float32), "silence"),
        (static(0.01), "static"),
        (static(0.4, 0.5), "static"),
        pytest.param(static(120), "static", marks=pytest.mark.slow),
        (np.concatenate([tone(600, 1), tone(1500, 3)]) + static(4, 0.01), "tones"),
        (np.clip(4 * tone(450, 3), -1, 1), "tones"),
        (np.tile(np.concatenate([tone(1500, 0.25), tone(800, 0.25)]), 6), "tones"),
    ],
    ids=[
        "empty",
        "zeros",
        "nan",
        "click",
        "squelch-tail",
        "stuck-open",
        "two-tone",
        "clipped-tone",
        "warble",
    ],
)
def test_sound_without_a_voice_gets_no_words_even_with_every_hint(small, samples, sound):
    hearing = small.transcribe(samples, vocabulary=INCIDENT, emergency=True)
    assert (hearing.sound, hearing.words, hearing.mayday) == (sound, (), None)


def test_a_quiet_dispatcher_is_heard_after_loud_tones(small, clip):
    samples = np.concatenate([tone(600, 1), tone(1500, 3), 0.05 * clip("arrival")])
    hearing = small.transcribe(samples, vocabulary=INCIDENT)
    assert score(ARRIVAL, hearing.text).errors <= 1
    assert 3.9 < hearing.words[0].start_s < 4.8


@pytest.mark.parametrize("gain", [0.003, 12], ids=["very quiet", "clipped"])
def test_the_level_does_not_matter(small, clip, gain):
    hearing = small.transcribe(np.clip(gain * clip("arrival"), -1, 1), vocabulary=INCIDENT)
    assert score(ARRIVAL, hearing.text).errors <= 2


def test_speech_under_a_much_louder_steady_alarm_is_not_taken_for_a_tone(small, clip):
    samples = clip("arrival")
    samples = 0.1 * samples / samples.std() + tone(2900, len(samples) / SAMPLE_RATE)
    assert score(ARRIVAL, small.transcribe(samples).text).errors <= 3


def test_a_corrected_name_wins_where_the_sound_nearly_fits_it(small, clip):
    corrected = Vocabulary(corrected=("Norietta",))
    assert "Norietta" not in small.transcribe(clip("street")).text
    assert "Norietta Street" in small.transcribe(clip("street"), vocabulary=corrected).text


@pytest.mark.slow
def test_the_stock_decoder_hears_words_and_a_mayday(clip):
    stock = Transcriber(ModelChoice("small", decoder="stock"), threads=1)
    hearing = stock.transcribe(clip("arrival"))
    assert "smoke showing" in hearing.text.lower()
    assert all(a.start_s <= b.start_s for a, b in pairwise(hearing.words))
    assert hearing.mayday is None
    assert stock.spot(clip("late-mayday"))


def test_a_stuck_microphone_keeps_its_words_and_their_times(small, clip):
    gap = static(90, 0.003)
    samples = np.concatenate([gap, clip("arrival"), gap, clip("late-mayday"), gap])
    hearing = small.transcribe(samples, vocabulary=INCIDENT)
    assert score(ARRIVAL, hearing.text.partition(" Command")[0]).errors <= 1
    assert 90 < hearing.words[1].start_s < 92
    assert 184 < hearing.mayday.at_s < 189


def test_talk_longer_than_the_window_is_heard_to_its_end(tiny, clip):
    samples = np.concatenate([clip(name) for name in ("arrival", "street", "maybe")] * 4)
    assert len(samples) > 35 * SAMPLE_RATE
    assert tiny.transcribe(samples).words[-1].start_s > len(samples) / SAMPLE_RATE - 3


def test_a_mayday_is_found_late_in_a_call_and_before_the_call_ends(small, clip):
    samples = clip("late-mayday")
    hearing = small.transcribe(samples, vocabulary=INCIDENT)
    first = next(word for word in hearing.words if "mayday" in word.text.lower())
    assert abs(hearing.mayday.at_s - first.start_s) < 0.3
    assert small.spot(samples[: round((first.start_s + 1.3) * SAMPLE_RATE)])
    assert not small.spot(samples[: round(first.start_s * SAMPLE_RATE)])


def test_a_mayday_can_be_the_only_word_and_the_flag_adds_weight(small, clip):
    assert "the only word" in small.transcribe(clip("lone-mayday")).mayday.reasons
    assert "emergency flag" in small.spot(clip("lone-mayday"), emergency=True).reasons


def test_maybe_is_no_mayday(small, clip):
    hearing = small.transcribe(clip("maybe"), vocabulary=INCIDENT)
    assert hearing.mayday is None
    assert "mayday" not in hearing.text.lower()


def test_odd_names_in_the_vocabulary_are_only_text(tiny, clip):
    odd = ("", " ", "<|endoftext|>", "x" * 10_000, "Peña", *(f"Engine {n}" for n in range(900)))
    assert "<|" not in tiny.transcribe(clip("arrival"), vocabulary=Vocabulary(odd, odd)).text


def test_threads_sharing_a_transcriber_get_what_each_would_alone(tiny, clip):
    sounds = [clip("arrival"), clip("street")] * 2
    alone = [tiny.transcribe(samples) for samples in sounds[:2]]
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(tiny.transcribe, sounds)) == alone * 2
