import pytest

from radiolog.common.errors import CorrectionError
from tests.state.radio import FIRE, TWO_FIRES, at

SCRIPT = (
    TWO_FIRES
    + """
    6:00 @A7 Command, Engine 1, 1 and 2.
    7:00 @A7 Command, Engine 1, we have water on the fire.
    8:00 @A1 The fire is knocked down.
    9:00 @A8 Mayday, mayday, mayday, Truck 2.
    15:00 @A7 Radio check.
    """
)
CHECK_IN, WATER, UNASSIGNED, MAYDAY = 7, 8, 9, 10


@pytest.fixture
def fires(radio):
    return radio(SCRIPT, "san-francisco")


def oak(fires):
    return fires.incident(name="Oak")


def pine(fires):
    return fires.incident(name="Pine")


CORRECTIONS = {
    "words": (
        lambda fix: fix.words(WATER, "Command, Engine 1, primary search is all clear."),
        lambda fires: list(oak(fires)["benchmarks"]) == ["primary_search"],
    ),
    "speaker": (
        lambda fix: fix.speaker(CHECK_IN, "truck 1"),
        lambda fires: oak(fires)["units"]["Truck 1"]["staffing"] == 3,
    ),
    "reject": (lambda fix: fix.reject(f"{MAYDAY}.1"), lambda fires: not pine(fires)["maydays"]),
    "add words": (
        lambda fix: fix.add("Engine 6 is RIC", incident="Pine"),
        lambda fires: pine(fires)["roles"] == {"ric": "Engine 6"},
    ),
    "add a fact": (
        lambda fix: fix.add_fact("benchmark", {"benchmark": "primary_search"}, incident="Pine"),
        lambda fires: "primary_search" not in fires.due("15:00", "Pine"),
    ),
    "add a report": (
        lambda fix: fix.add_fact("progress_report", {}, incident="Oak"),
        lambda fires: "progress_report" not in fires.due("15:00", "Oak"),
    ),
    "assign": (
        lambda fix: fix.move(UNASSIGNED, "Pine"),
        lambda fires: "knockdown" in pine(fires)["benchmarks"],
    ),
    "move": (
        lambda fix: fix.move(WATER, "900 Pine Street"),
        lambda fires: not oak(fires)["benchmarks"] and "water_on_fire" in pine(fires)["benchmarks"],
    ),
    "move to new": (lambda fix: fix.move(WATER, "new"), lambda fires: len(fires.incidents()) == 3),
    "merge": (
        lambda fix: fix.merge("Pine", "Oak"),
        lambda fires: [len(each["units"]) for each in fires.incidents()] == [6],
    ),
    "close": (lambda fix: fix.close("Oak"), lambda fires: not oak(fires)["open"]),
    "dismiss": (
        lambda fix: fix.dismiss("ric", incident="Oak"),
        lambda fires: (
            "ric" not in fires.due("60:00", "Oak") and "ric" in fires.due("60:00", "Pine")
        ),
    ),
    "snooze": (
        lambda fix: fix.snooze("ric", 3, incident="Oak"),
        lambda fires: (
            ["ric" in fires.due(t, "Oak") for t in ("14:59", "17:59", "18:00")] == [1, 0, 1]
        ),
    ),
    "acknowledge": (
        lambda fix: fix.acknowledge_mayday(f"{MAYDAY}.1"),
        lambda fires: (
            [(m["seen_by"], m["open"]) for m in pine(fires)["maydays"]] == [("Lee", True)]
        ),
    ),
    "clear": (
        lambda fix: fix.clear_mayday("truck 2"),
        lambda fires: not pine(fires)["maydays"][0]["open"],
    ),
}


@pytest.mark.parametrize("name", CORRECTIONS)
def test_a_correction_takes_effect_survives_a_rebuild_and_is_undone(fires, name):
    correct, took_effect = CORRECTIONS[name]
    before = fires.incidents(), list(fires.log.transmissions())
    assert not took_effect(fires)
    made = correct(fires.correct())
    assert took_effect(fires)
    corrected = fires.incidents()
    fires.log.rebuild()
    assert fires.incidents() == corrected
    undo = fires.correct().undo()
    assert (fires.incidents(), list(fires.log.transmissions())) == before
    record = [(each.id, each.author, each.undone) for each in fires.log.corrections()]
    assert record == [(made.id, "Lee", True), (undo.id, "Lee", False)]
    fires.correct().undo(undo.id)
    assert fires.incidents() == corrected


def test_what_was_heard_is_kept(fires):
    fires.correct().words(WATER, "Disregard.")
    heard = fires.log.transmission(WATER)
    assert (heard.text, heard.heard) == (
        "Disregard.",
        "Command, Engine 1, we have water on the fire.",
    )


def test_new_words_are_judged_afresh(fires):
    fires.correct().reject(f"{MAYDAY}.1")
    fires.correct().words(MAYDAY, "Mayday, mayday, mayday, Engine 2.")
    assert pine(fires)["maydays"][0]["unit"] == "Engine 2"


def test_merged_incidents_keep_answering_to_both_names(fires):
    fires.correct().merge("Oak", "Pine")
    fires.say("20:00 @A1 Control, Pine Command, the fire is under control.")
    assert "under_control" in fires.incident()["benchmarks"]


def test_a_correction_holds_when_an_earlier_dispatch_arrives_late(radio):
    fire = radio(FIRE.replace("0:00", "5:00"))
    fire.correct("11:00").dismiss("ric")
    fire.say("0:00 Structure fire, 40 Oak Street. Engine 1, Engine 2.")
    assert fire.incident()["opened"] == at("0:00").isoformat()
    assert "ric" not in fire.due("30:00")


def test_a_long_finished_incident_can_be_corrected(radio):
    fire = radio(FIRE + "20:00 Dispatch, Oak Command is terminated.\n3000:00 Radio check.")
    fire.correct().add("Secondary search is complete", incident="Oak")
    assert "secondary_search" in fire.incident()["benchmarks"]


def test_a_dismissed_report_is_asked_for_again_next_time(radio):
    fire = radio(FIRE)
    fire.correct("10:30").dismiss("progress_report")
    fire.say("12:00 Dispatch, Oak Command, progress report, heavy smoke, two lines operating.")
    assert "progress_report" in fire.due("22:00")


def test_dismissing_one_maydays_reminder_does_not_silence_the_next(radio):
    fire = radio(FIRE + "5:00 Mayday, mayday, mayday, Engine 2.")
    fire.correct("5:30").dismiss("mayday_unanswered")
    fire.say("6:00 Mayday, mayday, mayday, Truck 3.")
    assert "mayday_unanswered" in fire.due("6:30")


@pytest.mark.parametrize(
    ("correct", "cause"),
    [
        (lambda fix: fix.words(99, "x"), "no transmission 99"),
        (lambda fix: fix.words(10**30, "x"), "no transmission"),
        (lambda fix: fix.words(WATER, "x" * 5001), "5000 characters"),
        (lambda fix: fix.speaker(WATER, "the neighbour"), "not a call sign"),
        (lambda fix: fix.confirm(f"{WATER}.9"), "no message"),
        (lambda fix: fix.reject("water"), "not a message's ID"),
        (lambda fix: fix.add("lovely weather", incident="Oak"), "no fact"),
        (lambda fix: fix.add("Engine 6 is RIC"), "name the incident; in progress: Oak, Pine"),
        (lambda fix: fix.add_fact("rumour", {}), "not a kind"),
        (lambda fix: fix.add_fact("benchmark", {"benchmark": "lunch"}), "primary_search"),
        (lambda fix: fix.add_fact("benchmark", {}), "needs a value"),
        (lambda fix: fix.add_fact("check_in", {"crew": 3}), "no field 'crew'"),
        (lambda fix: fix.move(WATER, "Elm"), "no incident is called 'Elm'"),
        (lambda fix: fix.move(1, "Pine"), "opened Oak; merge"),
        (lambda fix: fix.add_fact("hazard", {"hazard": " "}), "at least 1 character"),
        (lambda fix: fix.merge("Oak", "40 Oak Street"), "same incident"),
        (lambda fix: fix.close("Pine"), "open Mayday"),
        (lambda fix: fix.dismiss("staging", incident="Oak"), "it has: .*ric"),
        (lambda fix: fix.snooze("ric", float("nan"), incident="Oak"), "snooze lasts"),
        (lambda fix: fix.clear_mayday("Engine 1"), "no open Mayday"),
        (lambda fix: fix.undo(), "no correction to undo"),
        (lambda fix: fix.undo(5), "no correction 5"),
    ],
)
def test_a_bad_correction_is_refused_and_changes_nothing(fires, correct, cause):
    revision, count = fires.log.revision, fires.log.count()
    with pytest.raises(CorrectionError, match=cause):
        correct(fires.correct())
    assert (fires.log.revision, fires.log.count(), fires.log.corrections()) == (revision, count, [])


def test_a_dismissed_par_returns_with_time_or_a_new_event(radio):
    fire = radio(FIRE + "3:00 All companies out of the building now.")
    fire.correct("4:00").dismiss("par")
    assert ["par" in fire.due(clock) for clock in ("23:59", "24:00")] == [False, True]
    fire.say("6:00 The roof just collapsed.")
    assert "par" in fire.due("6:00")


def test_an_entry_finds_its_incident_by_the_unit_that_it_names(fires):
    fires.correct().add("Truck 2 is RIC")
    assert pine(fires)["roles"] == {"ric": "Truck 2"}


def test_an_entry_at_a_mistyped_time_leaves_no_trace_once_undone(fires):
    before = fires.log.present()
    fires.correct("9000:00").add("Engine 6 is RIC", incident="Oak")
    fires.correct().undo()
    assert fires.log.present() == before
    with pytest.raises(CorrectionError, match="future"):
        fires.correct("99999999:00")
