import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest

from radiolog import Log
from radiolog.common.errors import LogError, ProfileError
from radiolog.common.evidence import Clip
from tests.state.radio import FIRE, at, lines


def query(path, sql):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(sql).fetchall()


def waiting_clip(log):
    [line] = lines("1:00 unheard")
    return log.add_clip(Clip(line.origin, b"fLaC"))


def test_the_tables_make_sense_in_any_sqlite_browser(radio):
    path = radio(
        FIRE + "1:00 Command, Engine 2, 1 and 2.\n2:00 Water on the fire.\n3:00 Mayday!"
    ).log.path
    assert query(path, "SELECT name, commander FROM incidents") == [("Oak", "Engine 1")]
    assert ("Engine 2", 3) in query(path, "SELECT unit, staffing FROM units")
    assert query(path, "SELECT benchmark, transmission_id FROM benchmarks") == [
        ("water_on_fire", 3)
    ]
    assert query(path, "SELECT transmission_id, cleared FROM maydays") == [(4, None)]
    assert ("ric", "2026-03-14T10:05:00Z") in query(path, "SELECT rule, due FROM reminders")
    assert ("2.1", "check_in") in query(path, "SELECT id, kind FROM messages")


@pytest.mark.parametrize("sql", ["UPDATE hearings SET text = ''", "DELETE FROM transmissions"])
def test_evidence_is_append_only(radio, sql):
    with pytest.raises(sqlite3.IntegrityError, match="append-only"):
        query(radio(FIRE).log.path, sql)


def test_the_same_lines_again_change_nothing(radio):
    log = radio(FIRE).log
    revision = log.revision
    assert (log.add_lines(lines(FIRE)), log.revision) == (0, revision)


def test_a_clip_is_logged_before_it_is_heard_and_kept_when_that_fails(radio):
    log = radio().log
    id = waiting_clip(log)
    assert (log.transmission(id).sound, log.audio(id)) == ("waiting", b"fLaC")
    log.queue.fail(id, "out of memory")
    assert (log.transmission(id).sound, log.queue.waiting()) == ("failed", [])
    assert [clip.error for clip in log.queue.waiting(failed_too=True)] == ["out of memory"]


def test_a_clip_is_one_process_s_until_that_dies(radio):
    log = radio().log
    id = waiting_clip(log)
    claim = f"from radiolog import Log; print(Log({str(log.path)!r}).queue.claim({id})); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-uc", claim], **pipes) as other:
        assert other.stdout.readline().strip() == b"True"
        assert not log.queue.claim(id)
        other.kill()
    assert log.queue.claim(id)


def test_two_writers_see_each_other(radio):
    first = radio(FIRE)
    with Log(first.log.path) as second:
        second.add_lines(lines("1:00 Engine 2 on scene."))
        first.say("2:00 Engine 3 on scene.")
        assert list(second.incident("Oak").units) == ["Engine 1", "Engine 2", "Engine 3"]


def test_the_log_remembers_its_profile(radio):
    log = radio(FIRE, "heartland").log
    with Log(log.path) as again:
        assert again.profile.name == "Heartland"
    with pytest.raises(ProfileError, match="radiolog rebuild"):
        Log(log.path, profile="manhattan")
    log.rebuild("manhattan")
    assert log.profile.name == "Manhattan"


def test_an_edited_profile_applies_and_a_lost_one_is_not_needed(radio, tmp_path):
    own = tmp_path / "own.toml"
    own.write_text("reminders.ric.after_s = 60")
    fire = radio(FIRE, own)
    own.write_text("reminders.ric.after_s = 30")
    Log(fire.log.path, profile=own).close()
    own.unlink()
    fire.log.rebuild()
    assert "ric" in fire.due("0:30")


def test_derived_tables_of_another_release_are_derived_anew(radio):
    path = radio(FIRE).log.path
    query(path, "UPDATE settings SET value = '0' WHERE key = 'derivation'")
    query(path, "UPDATE incidents SET worksheet = '[]'")
    with Log(path) as log:
        assert log.incident("Oak").commander == "Engine 1"


@pytest.mark.parametrize("kind", ["text", "other database", "newer"])
def test_what_is_not_this_releases_log_is_refused_untouched(tmp_path, kind):
    path = tmp_path / "log.db"
    if kind == "text":
        path.write_text("Minutes of the meeting\n" * 20)
    elif kind == "other database":
        query(path, "CREATE TABLE hydrants (id)")
    else:
        Log(path, create=True).close()
        query(path, "PRAGMA user_version = 99")
    before = path.read_bytes()
    with pytest.raises(
        LogError, match="newer radiolog" if kind == "newer" else "not a radiolog log"
    ):
        Log(path, create=True)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])


def test_reading_creates_no_log(tmp_path):
    with pytest.raises(LogError, match="no log at"):
        Log(tmp_path / "typo.db")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("search", "found"),
    [("WOOD smoke", 1), ("wood steel", 0), ('"', 0), ("wood OR steel", 0), ("a'; --", 0), ("", 0)],
)
def test_a_search_is_plain_words(radio, search, found):
    assert len(list(radio(FIRE).log.transmissions(search=search))) == found


def test_a_search_follows_corrected_words(radio):
    fire = radio(FIRE)
    fire.correct().words(1, "Engine 1 on scene, brick house.")
    assert [len(list(fire.log.transmissions(search=word))) for word in ("brick", "wood")] == [1, 0]


def test_an_ambiguous_name_lists_the_candidates(radio):
    fire = radio(FIRE + FIRE.replace("0:00", "2000:00"))
    with pytest.raises(LogError, match=r"(?s)20260314-100000.*20260315-192000"):
        fire.log.incident("oak command")


def test_without_times_no_timer_runs(radio):
    fire = radio()
    fire.log.add_lines(
        replace(line, origin=replace(line.origin, time_basis="order")) for line in lines(FIRE)
    )
    assert (fire.incident()["timed"], fire.due("30:00")) == (False, set())


def test_the_vocabulary_is_that_of_the_clips_own_time(radio):
    log = radio(FIRE + "5:00 Truck 8 on scene.").log
    assert log.vocabulary(at("0:00"), "Main").units == ()
    early = log.vocabulary(at("4:00"), "Main")
    assert (early.units, early.streets, early.incidents) == (
        ("Engine 1",),
        ("Oak Street",),
        ("Oak",),
    )
    assert log.vocabulary(at("6:00"), "Main").units == ("Engine 1", "Truck 8")


def test_a_gap_is_one_until_it_ends(radio):
    gaps = radio().log.gaps
    gaps.begin("scanner", "unplugged", at("1:00"))
    gaps.begin("scanner", "still unplugged", at("2:00"))
    gaps.end("scanner", at("3:00"))
    assert [(gap.cause, gap.ended) for gap in gaps.between()] == [("unplugged", at("3:00"))]
    assert gaps.between(at("4:00")) == []
