import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from radiolog.audio.cutting import cut_call, cut_recording
from radiolog.audio.pcm import SAMPLE_RATE
from radiolog.common import limits
from tests.audio.sounds import hiss, join, keyed, noisy, silence, talk

EXCHANGE = join(silence(3), talk(2), silence(1.5), talk(0.25), silence(4), talk(3), silence(20))
SPOKEN = [(3, 5), (6.5, 6.75), (10.75, 13.75)]
HUM = 0.1 * np.sin(2 * np.pi * 60 * np.arange(len(EXCHANGE)) / SAMPLE_RATE).astype(np.float32)


def spans(samples, block=SAMPLE_RATE):
    blocks = (samples[at : at + block] for at in range(0, len(samples), block))
    return [(part.start_s, part.start_s + part.duration_s) for part in cut_recording(blocks)]


@pytest.mark.parametrize(
    "samples",
    [
        EXCHANGE,
        noisy(EXCHANGE, -32),
        noisy(EXCHANGE, -50) / 100,
        np.clip(noisy(EXCHANGE, -50) * 30, -1, 1),
        noisy(EXCHANGE, -60) + HUM + 0.2,
    ],
    ids=["digital silence", "noisy", "very quiet", "clipped", "hum and offset"],
)
def test_first_syllables_and_one_word_answers_are_kept(samples):
    for (start, end), (first, last) in zip(spans(samples), SPOKEN, strict=True):
        assert first - 0.8 < start < first
        assert last < end < last + 0.8


@pytest.mark.parametrize("gap", [silence(0.3), hiss(0.3, -55)])
def test_a_quick_exchange_is_separated(gap):
    samples = join(gap, keyed(talk(2)), gap, keyed(talk(0.25)), gap, keyed(talk(1)), gap)
    assert [end for _, end in spans(samples)] == pytest.approx([2.8, 3.75, 5.45], abs=0.15)


@pytest.mark.parametrize("air", [keyed, join])
def test_a_pause_after_mayday_does_not_cut(air):
    call = air(talk(0.5), silence(0.4), talk(0.5), silence(0.8), talk(3))
    assert len(spans(join(silence(30), call, silence(5)))) == 1


def test_a_long_pause_with_the_button_held_does_not_cut():
    assert len(spans(join(silence(30), keyed(talk(1), silence(3), talk(1)), silence(5)))) == 1


def test_speech_from_the_first_sample_is_kept():
    assert spans(noisy(join(talk(2), silence(40)), -40))[0][0] == 0


def test_the_squelch_follows_noise_that_rises_and_stays():
    samples = join(hiss(10, -70), noisy(join(silence(20), talk(1), silence(20)), -35))
    assert spans(samples)[-1] == pytest.approx((29.7, 31.3), abs=0.45)


def test_speech_that_is_quieter_than_the_tones_before_it_survives():
    tone = 0.5 * np.sin(2 * np.pi * 900 * np.arange(8 * SAMPLE_RATE) / SAMPLE_RATE)
    samples = noisy(join(silence(25), tone.astype(np.float32), talk(2) / 5, silence(3)), -60)
    assert any(start <= 33 and end >= 35 for start, end in spans(samples))


def test_a_voice_under_a_louder_engine_is_kept():
    spectrum = np.fft.rfft(hiss(30, 0))
    spectrum[1200 * 30 :] = 0
    rumble, voice = np.fft.irfft(spectrum).astype(np.float32), talk(3, pitch=420)
    rumble *= 2 * voice.std() / rumble.std()
    samples = join(silence(12), voice, silence(15)) + rumble + hiss(30, -45, seed=1)
    [(start, end)] = spans(samples)
    assert 11 < start < 12
    assert 15 < end < 16.1


def test_a_short_file_that_is_loud_throughout_loses_nothing():
    samples = noisy(join(talk(1), silence(5), talk(2) / 4, silence(4)), -16)
    assert spans(samples) == [(0, 12)]


def test_a_stuck_microphone_is_cut_at_its_pauses_and_nothing_is_lost():
    found = spans(keyed(*[talk(9.5), silence(0.5)] * 12))
    assert all(end - start <= limits.MAX_CLIP_S for start, end in found)
    assert (found[0][0], found[-1][1]) == pytest.approx((0, 120), abs=0.3)
    for (_, end), (start, _) in itertools.pairwise(found):
        assert end == pytest.approx(start)
        assert (end - 0.2) % 10 > 9.4


def test_a_long_call_is_cut_without_losing_a_sample():
    samples = keyed(talk(70))
    parts = list(cut_call([samples], [5 * SAMPLE_RATE]))
    assert parts[0].duration_s == 5
    assert max(part.duration_s for part in parts) <= limits.MAX_CLIP_S
    assert np.array_equal(join(*(part.samples for part in parts)), samples)


@pytest.mark.parametrize("samples", [silence(0.01), silence(90), hiss(3, -20), hiss(90, -20)])
def test_silence_or_static_alone_is_one_clip(samples):
    assert spans(samples) == [(0, min(len(samples) / SAMPLE_RATE, limits.MAX_CLIP_S))]


def test_a_short_file_of_one_transmission_stays_whole():
    assert spans(noisy(join(silence(1), talk(2), silence(1.5)), -40)) == [(0, 4.5)]


@settings(max_examples=10)
@given(st.integers(100, 100_000))
def test_the_size_of_the_blocks_changes_nothing(block):
    samples = noisy(EXCHANGE, -40)
    assert spans(samples, block) == spans(samples)
