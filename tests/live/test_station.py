import json

import pytest

from radiolog.common.errors import InputError
from radiolog.live import Station, StationSettings
from radiolog.state.log import Log
from tests.audio.sounds import call_path, keyed, talk, write, write_sidecar
from tests.live.rig import Scripted, clip, decoders_of, until


def test_with_nothing_to_hear_it_loads_no_model_and_leaves_no_files(start, tmp_path):
    station = start()
    assert json.loads(json.dumps(station.health().to_json())) == {
        "sources": [],
        "model": "unused",
        "backlog_clips": 0,
        "backlog_s": 0,
        "alarms": [],
        "problems": [],
    }
    until(lambda: station.finished)
    assert not decoders_of()
    assert not (tmp_path / "fire.db-live").exists()


def test_an_accepted_clip_is_in_the_log_at_once_and_only_once(log, start):
    decoder, call = Scripted({0.5: "Truck 9 on scene"}), clip()
    decoder.may_start.clear()
    station = start(decoder)
    station.accept(call)
    assert [heard.sound for heard in log.transmissions()] == ["waiting"]
    assert not station.finished
    station.accept(call)
    decoder.may_start.set()
    until(lambda: station.finished)
    assert [heard.text for heard in log.transmissions()] == ["Truck 9 on scene"]


def test_talkgroups_are_named_and_filtered(log, start):
    station = start(
        Scripted(),
        talkgroups={"101": "A7", "0-06-002": "Tac 2"},
        only=["a7", "TAC-2", 300, 400],
        ignore=["Police"],
    )
    station.accept(
        clip(talkgroup="101", channel="101"),
        clip(talkgroup="0-06-002"),
        clip(talkgroup="200", channel="Parks"),
        clip(talkgroup="300", channel="Medics"),
        clip(talkgroup="400", channel="police"),
        clip(channel="From a sound card"),
    )
    channels = {heard.channel for heard in log.transmissions()}
    assert channels == {"A7", "Tac 2", "Medics", "From a sound card"}


def test_a_new_log_does_not_inherit_what_a_deleted_one_had_read(tmp_path):
    write_sidecar(write(call_path(tmp_path / "calls"), keyed(talk(1))))
    source = {"kind": "folder", "path": tmp_path / "calls", "settle_s": 0.05, "channel": "Mine"}
    settings = StationSettings(sources=[source], talkgroups={"901": "A7"})
    for _ in range(2):
        with Log(tmp_path / "a.db", create=True) as log, Station(log, settings, [Scripted()]):
            assert [each.channel for each in until(lambda: list(log.transmissions()))] == ["Mine"]
        log.path.unlink()


def test_sources_that_could_not_be_told_apart_are_refused(start, tmp_path):
    with pytest.raises(InputError, match="two sources are both called"):
        start(sources=[{"kind": "folder", "path": tmp_path}] * 2)
