import os
import struct
import wave

import numpy as np
import pytest

from radiolog.audio.decoding import open_recording, read_samples
from radiolog.audio.files import read_clips
from radiolog.audio.pcm import SAMPLE_RATE
from radiolog.common import limits
from radiolog.common.errors import InputError
from tests.audio.sounds import CODECS, join, noisy, s16, silence, talk, write

RATES = [(".wav", 8000), (".wav", 96000), (".mp3", 8000), (".mp3", 44100), (".m4a", 16000)]
RATES += [(".aac", 22050), (".ogg", 48000), (".flac", 11025)]


@pytest.mark.parametrize(("suffix", "rate"), RATES)
@pytest.mark.parametrize("sides", [[1], [1, 1], [0, 1], [1, -1]])
def test_any_format_rate_and_wiring_gives_the_same_sound(tmp_path, suffix, rate, sides):
    path = write(tmp_path / f"a{suffix}", np.outer(sides, talk(2, rate=rate)), rate)
    samples = read_samples(path)
    assert len(samples) / SAMPLE_RATE == pytest.approx(2, abs=0.15)
    expected = talk(2).std() * np.abs(sides).mean()
    assert samples.std() == pytest.approx(expected, rel=0.2)


@pytest.mark.parametrize("codec", ["pcm_u8", "pcm_s24le", "pcm_f64le", "pcm_mulaw"])
def test_wav_of_any_depth(tmp_path, codec):
    samples = read_samples(write(tmp_path / "a.wav", talk(1), codec=codec))
    assert np.abs(samples - talk(1)).max() < 0.02


def test_a_logger_with_many_tracks(tmp_path):
    with wave.open(str(tmp_path / "a.wav"), "wb") as file:
        file.setparams((16, 2, SAMPLE_RATE, 0, "NONE", ""))
        file.writeframes(s16(np.repeat(talk(1), 16)))
    assert np.abs(read_samples(tmp_path / "a.wav") - talk(1)).max() < 0.001


def test_a_wrong_extension_is_no_matter(tmp_path):
    path = write(tmp_path / "a.m4a", talk(1)).rename(tmp_path / "a.mp3")
    assert len(read_samples(path)) >= SAMPLE_RATE


def test_nan_does_not_hide_the_speech_after_it(tmp_path):
    samples = join(silence(1), talk(1), silence(3), talk(1))
    samples[100] = np.nan
    assert len(list(read_clips(write(tmp_path / "a.wav", samples, codec="pcm_f32le")))) == 2


def test_a_long_file_is_decoded_in_small_blocks(tmp_path):
    with open_recording(write(tmp_path / "a.flac", silence(120))) as recording:
        sizes = [len(block) for block in recording.blocks()]
    assert (sum(sizes), max(sizes)) == (120 * SAMPLE_RATE, SAMPLE_RATE)


@pytest.mark.parametrize("stated", [0, 3200, 0xFFFFFFFF])
def test_a_wav_whose_header_was_never_finished_is_read_to_its_end(tmp_path, stated):
    path = write(tmp_path / "a.wav", talk(2))
    data = bytearray(path.read_bytes())
    struct.pack_into("<I", data, data.index(b"data") + 4, stated)
    path.write_bytes(data)
    assert len(read_samples(path)) == 2 * SAMPLE_RATE


@pytest.mark.parametrize("suffix", CODECS)
def test_a_truncated_file_gives_what_it_has_and_then_an_error(tmp_path, suffix):
    samples = noisy(join(silence(1.5), talk(2), silence(3), talk(8)), -50)
    options = {"movflags": "faststart"} if suffix == ".m4a" else None
    path = write(tmp_path / f"a{suffix}", samples, options=options)
    os.truncate(path, path.stat().st_size * 3 // 4)
    clips = []
    with pytest.raises(InputError, match=f"a{suffix}: truncated"):
        clips.extend(read_clips(path))
    assert len(clips) == 2


def test_an_m4a_that_has_lost_its_index(tmp_path):
    path = write(tmp_path / "a.m4a", talk(3))
    os.truncate(path, path.stat().st_size // 2)
    with pytest.raises(InputError, match="truncated"):
        read_samples(path)


@pytest.mark.parametrize("suffix", CODECS)
@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "no such file"), (b"", "empty"), (b"<html>Not found</html>\n" * 99, "not audio")],
    ids=["missing", "empty", "text"],
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, suffix, content, cause):
    path = tmp_path / f"bad{suffix}"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError, match=f"bad{suffix}: .*{cause}"):
        list(read_clips(path))


def test_a_playlist_is_not_followed(tmp_path):
    write(tmp_path / "other.wav", talk(1))
    path = tmp_path / "list.wav"
    path.write_text("ffconcat version 1.0\nfile other.wav\n")
    with pytest.raises(InputError, match="not audio"):
        read_samples(path)


def test_a_named_pipe_is_refused_and_not_waited_on(tmp_path):
    os.mkfifo(tmp_path / "a.wav")
    with pytest.raises(InputError, match="not a file"):
        read_samples(tmp_path / "a.wav")


def test_a_recording_past_the_limit_is_refused_before_it_is_decoded(tmp_path):
    path = write(tmp_path / "a.wav", silence(1, 1000), 1000, codec="pcm_u8")
    data = bytearray(path.read_bytes())
    size, at = (limits.MAX_RECORDING_HOURS + 1) * 3600 * 1000, data.index(b"data") + 4
    struct.pack_into("<I", data, at, size)
    path.write_bytes(data)
    os.truncate(path, at + 4 + size)
    with pytest.raises(InputError, match="longer than the limit"), open_recording(path):
        pass
