"""The board's own speech, heard again by a microphone."""

from datetime import timedelta

import pytest

from radiolog.common.times import now
from radiolog.live.echo import OwnVoice
from tests.audio.sounds import join, silence, talk, write
from tests.live.rig import SPOTTED, Scripted, clip, hearing, line, until

REMINDER = "Harrison. Primary search not reported complete."
MAYDAY = "Mayday. Engine 25, floor 3, side C."


def heard_as(said, heard, mayday=None, source="mic", later_s=0):
    voice = OwnVoice(["mic"])
    voice.note(said, 3)
    return voice.remove(hearing(heard, mayday), source, now() + timedelta(seconds=later_s), 3)


@pytest.mark.parametrize(
    ("said", "heard", "spotted"),
    [
        (REMINDER, "Harrison, primary search not reported complete", None),
        (REMINDER, "Harris on primary surge not recorded complete.", None),
        (REMINDER, "Primary search not reported complete.", None),
        (MAYDAY, "Mayday! Engine 25, floor 3, side sea.", SPOTTED),
    ],
)
def test_an_echo_has_no_words(said, heard, spotted):
    result = heard_as(said, heard, spotted)
    assert (result.sound, result.text, result.mayday) == ("own voice", "", None)


@pytest.mark.parametrize(
    ("said", "heard", "spotted"),
    [
        (REMINDER, "Mayday mayday mayday", SPOTTED),
        (REMINDER, "Primary search not reported mayday", None),
        (REMINDER, "Primary search not reported complete", SPOTTED),
        (REMINDER, "Command, Truck 9, primary search complete", None),
        (REMINDER, "Primary search complete", None),
        (REMINDER, "Primary search is now complete", None),
        (MAYDAY, "Mayday mayday mayday", SPOTTED),
        (MAYDAY, "Mayday", SPOTTED),
        (MAYDAY, "Mayday mayday mayday Engine 25 floor 3 side C", SPOTTED),
        (MAYDAY, "Mayday Engine 9 floor 3 side C", SPOTTED),
        (MAYDAY, "Mayday Truck 25 floor 3 side C", SPOTTED),
        (MAYDAY, "Mayday Engine 25 floor 3 side C help me I am lost", SPOTTED),
    ],
)
def test_the_radio_at_the_same_moment_keeps_every_word(said, heard, spotted):
    result = heard_as(said, heard, spotted)
    assert (result.text, result.mayday) == (heard, spotted)


@pytest.mark.parametrize(("later_s", "benchmarks"), [(0, []), (10, ["primary_search"])])
def test_good_news_that_may_be_half_an_echo_clears_nothing(log, later_s, benchmarks):
    log.add_lines([line("Engine 9 on scene at 80 Oak Street, working fire", 60)])
    result = heard_as(REMINDER, "Primary search complete", later_s=later_s)
    log.add_hearing(log.add_clip(clip()), result)
    assert list(log.status().incidents[0].benchmarks) == benchmarks


def test_traffic_that_runs_on_from_an_echo_is_kept_without_it():
    heard = "Primary search not reported complete. Command, Engine 9, we need another line."
    assert heard_as(REMINDER, heard).text == "Command, Engine 9, we need another line."


@pytest.mark.parametrize("elsewhere", [{"source": "uploads"}, {"later_s": 10}, {"later_s": -10}])
def test_the_same_words_at_another_time_or_place_are_traffic(elsewhere):
    assert heard_as(REMINDER, REMINDER, **elsewhere).text == REMINDER


class HearsMayday(Scripted):
    def transcribe(self, samples, **context):
        return hearing(MAYDAY, SPOTTED)


def test_a_spoken_mayday_alarm_does_not_raise_itself_again(log, start, pulse, tmp_path):
    decoder = HearsMayday(is_mayday=lambda seconds: True)
    station = start(decoder, sources=[{"kind": "soundcard", "device": "pulse"}])
    until(lambda: station.health().sources[0].level_dbfs is not None)
    station.speaking(MAYDAY, 60)
    pulse.play(write(tmp_path / "voice.wav", join(silence(0.5), talk(3))))
    until(lambda: log.count() and not log.queue.waiting())
    assert {(each.sound, each.has_audio) for each in log.transmissions()} == {("own voice", True)}
    assert not any(incident.maydays for incident in log.status().incidents)
