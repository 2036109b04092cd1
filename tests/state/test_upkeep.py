import threading
from datetime import timedelta

import pytest

from radiolog import Log
from radiolog.common.errors import LogError
from tests.state.radio import FIRE, at, lines

YEARS_LATER = at("0:00") + timedelta(days=1200)


@pytest.fixture
def fires(radio):
    """Oak, Pine a day later, and a day after that a Mayday that nobody cleared."""
    fires = radio()
    fires.hear(FIRE.strip())
    fires.hear("5:00 Dispatch, Oak Command is terminated.")
    fires.hear(FIRE.strip().replace("0:00", "1500:00").replace("Oak", "Pine"))
    fires.hear("3000:00 Mayday, mayday, mayday.")
    return fires


def with_audio(log):
    return [heard.id for heard in log.transmissions() if heard.has_audio]


def test_audio_is_kept_for_good_unless_the_user_says_otherwise(fires):
    assert (fires.log.upkeep.retention_days, fires.log.upkeep.prune(YEARS_LATER)) == (None, 0)


def test_pruning_keeps_words_facts_held_incidents_and_open_maydays(fires):
    log = fires.log
    hold = fires.correct().hold("Oak")
    before = fires.incidents(), [heard.text for heard in log.transmissions()]
    log.upkeep.set_retention(1095)
    assert log.upkeep.prune(YEARS_LATER - timedelta(days=200)) == 0
    assert log.upkeep.prune(YEARS_LATER) == 1
    assert with_audio(log) == [1, 2, 4]
    log.rebuild()
    assert (fires.incidents(), [heard.text for heard in log.transmissions()]) == before
    fires.correct().undo(hold.id)
    log.upkeep.prune(YEARS_LATER)
    assert with_audio(log) == [4]


def test_a_backup_of_a_log_being_written_is_whole(fires, tmp_path):
    def write():
        with Log(fires.log.path) as other:
            for number in range(2, 30):
                other.add_lines(lines(f"3001:{number:02} Engine {number} on scene."))

    writer = threading.Thread(target=write)
    writer.start()
    while fires.log.count() < 6 and writer.is_alive():
        writer.join(0.001)
    fires.log.upkeep.back_up(tmp_path / "copy.db")
    writer.join()
    with Log(tmp_path / "copy.db") as copy:
        assert len(copy.incidents()[-1].units) == copy.count() - 4 >= 2
        assert with_audio(copy) == [1, 2, 3, 4]


def test_a_backup_overwrites_nothing(fires, tmp_path):
    with pytest.raises(LogError, match="already exists"):
        fires.log.upkeep.back_up(fires.log.path)
    with pytest.raises(LogError, match="cannot write"):
        fires.log.upkeep.back_up(tmp_path / "missing" / "copy.db")
