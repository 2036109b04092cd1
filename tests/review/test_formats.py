import base64
import csv
import io
import json
import re
from html.parser import HTMLParser
from zoneinfo import ZoneInfo

import pytest
from neris_api_client.models import IncidentPayload
from pydantic import TypeAdapter

from radiolog.asr.hearing import HeardWord, Hearing
from radiolog.common.errors import InputError
from radiolog.common.evidence import Clip, Origin
from radiolog.review import FORMATS, render_report
from radiolog.review.exports import neris

PAGES = [name for name, format in FORMATS.items() if format.media_type == "text/html"]
HOSTILE = '</style><script>alert(1)</script><img src="x"> | [a](http://example.test) \x1b[2J'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.rows, self.words = [], [], []
        self._in_cell = False
        self.feed(re.sub(r"<style>.*?</style>", "", html, count=1, flags=re.DOTALL))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag == "tr":
            self.rows.append([])
        elif tag == "td":
            self.rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell = self._in_cell and tag != "td"

    def handle_data(self, data):
        self.words.append(data)
        if self._in_cell:
            self.rows[-1][-1] = f"{self.rows[-1][-1]} {data}".strip()

    def row(self, first):
        return next(row for row in self.rows if row and row[0].startswith(first))

    def values(self, attribute):
        return [attrs[attribute] for _, attrs in self.tags if attribute in attrs]


def test_the_report_times_benchmarks_from_first_arrival(whole_fire):
    page = Page(whole_fire.render("html"))
    assert page.row("Water on the fire")[1:3] == ["23:56:30", "6:30"]
    assert page.row("Secondary search complete")[1:] == ["", "", "Not heard"]
    assert page.row("Ended")[1] == "00:30:00 on Sunday 08 February"


def test_every_reference_leads_to_a_transmission(whole_fire):
    page = Page(whole_fire.render("html"))
    assert len(page.values("href")) > 20
    assert set(page.values("href")) <= {f"#{each}" for each in page.values("id")}


def test_the_chart_has_a_lane_for_each_unit_and_mayday(whole_fire):
    (chart,) = re.findall(r"<svg.*</svg>", whole_fire.render("html"), re.DOTALL)
    lanes = {"Command", "Engine 4", "Truck 2", "Engine 6", "Mayday Truck 2", "Water on the fire"}
    assert lanes <= set(Page(chart).words)


def test_a_mayday_has_its_lead_up_and_its_times(whole_fire):
    (mayday,) = whole_fire.json()["maydays"]
    assert (mayday["to_acknowledgement_s"], mayday["to_clearance_s"]) == (12, 240)
    assert mayday["said_before"] == [3, 4, 7, 8]


def test_an_open_mayday_heads_the_report(fire):
    made = fire("5:00 Mayday, mayday, mayday. Truck 2, I am trapped.")
    assert "not heard to be cleared" in made.render("markdown").split("## Benchmarks")[0]
    assert made.json()["maydays"][0]["to_clearance_s"] is None


def test_a_mayday_known_only_from_its_answer_was_not_answered_in_no_time(fire):
    (mayday,) = fire("5:00 Truck 2, Command copies your mayday.").json()["maydays"]
    assert (mayday["call_heard"], mayday["to_acknowledgement_s"]) == (False, None)


def test_unanswered_calls(fire):
    made = fire(
        """
        2:00 Command, Truck 2.
        2:05 Truck 2, Command, go ahead.
        4:00 Command, Engine 6.
        6:00 Truck 2 from Command, give me a CAN report.
        8:00 Engine 6 from Command, give me a CAN report.
        8:05 Light smoke, no needs.
        """
    )
    assert made.json()["unanswered_calls"] == [5, 6]


@pytest.mark.parametrize(("duration_s", "estimated"), [(3, False), (None, True)])
def test_air_time_says_when_it_is_estimated(fire, duration_s, estimated):
    air = fire(duration_s=duration_s, channel="Tac 1").json()["air_time"]
    assert air["estimated"] is estimated
    assert air["channels"] == [
        {"name": "Tac 1", "transmissions": 2, "seconds": 9.2 if estimated else 6}
    ]


def test_corrections_are_marked_and_entries_are_not_radio_traffic(fire):
    made = fire("4:00 Dispatch, Alder Command, we have walter on the wire.")
    made.log.correct("Reyes").words(3, "Dispatch, Alder Command, we have water on the fire.")
    made.log.correct("Reyes", at=made.at("5:00")).add("the 360 is complete")
    report = made.render("markdown")
    assert "First heard as: Dispatch, Alder Command, we have walter" in report
    assert "Words corrected by Reyes" in report
    assert "Not heard on the air: entered by Reyes" in report
    assert "360" not in " ".join(Page(made.render("ics309")).words)


def test_audio_is_embedded_on_request_and_an_unread_clip_is_a_gap(fire):
    made = fire("9:00 Engine 4 from Alder Command, copy.")
    for offset in ("4:00", "6:00"):
        origin = Origin(time=made.at(offset), source="call", fingerprint=offset, duration_s=2)
        made.log.add_clip(Clip(origin, b"fLaC" + offset.encode()))
    words = tuple(HeardWord(word, 0, 1, 0.9) for word in ("Alder", "Command,", "copy."))
    made.log.add_hearing(4, Hearing("test", "speech", words))
    assert Page(made.render("html")).values("src") == []
    (source,) = Page(made.render("html", audio=True)).values("src")
    assert base64.b64decode(source.removeprefix("data:audio/flac;base64,")) == b"fLaC4:00"
    assert [gap["cause"] for gap in made.json()["gaps"]] == ["Transmission 5 not transcribed yet"]


def test_another_incidents_traffic_stays_out(fire):
    made = fire(
        """
        1:00 Dispatch, Engine 30 on scene at 5 Birch Road, working fire. I am Birch Command.
        2:00 Dispatch, Birch Command, we have water on the fire.
        12:00 Dispatch, Alder Command, strike a second alarm.
        """
    )
    assert made.verdicts("water_on_fire") == ["not heard"]
    assert "Birch" not in made.render("html")


def test_text_stays_text(fire):
    made = fire(f"1:00 Alder Command, {HOSTILE}", channel="=HYPERLINK(1);@x")
    made.log.correct("<b>Reyes").add_fact("hazard", {"hazard": HOSTILE})
    made.log.correct("-Reyes").words(3, f"=1+1 Alder Command, {HOSTILE}")
    for format in PAGES:
        page = Page(made.render(format))
        assert not {"script", "img"} & {tag for tag, _ in page.tags}
        assert "<script>alert(1)</script>" in "".join(page.words)
    markdown = made.render("markdown")
    assert "<" not in markdown
    assert r"\| \[a\](http\://example.test)" in markdown
    cells = [cell for row in csv.reader(io.StringIO(made.render("csv"))) for cell in row]
    assert "'=HYPERLINK(1);'@x" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
    assert not [format for format in FORMATS if "\x1b" in made.render(format)]


def test_a_title_cannot_end_the_style_sheet(fire):
    made = fire(opening="")
    corrector = made.log.correct("Reyes", at=made.at("0:00"))
    corrector.add_fact("command", {"unit": "Engine 4", "name": HOSTILE})
    html = render_report(made.log, made.log.incidents()[0].id, "html")
    assert "alert" in html.partition("</style>")[0]
    assert html.count("</style>") == 1


@pytest.mark.parametrize("format", FORMATS)
def test_without_times_no_time_is_shown(fire, format):
    made = fire(
        """
        0:21 Mayday, mayday, mayday. Truck 2, I am trapped.
        0:22 Truck 2, Command copies your mayday.
        0:23 Dispatch, Alder Command, we have water on the fire.
        0:24 Dispatch, Alder Command is terminated.
        """,
        time_basis="order",
    )
    text = made.render(format)
    assert not re.search(r"23:5\d|2026-02|02/07|February", text)
    assert format in ("csv", "neris") or "timing cannot be judged" in text


def test_guessed_times_are_marked_and_kept_out_of_neris(fire):
    made = fire(time_basis="guessed")
    assert Page(made.render("html")).row("First arrival")[1] == "~23:50:00"
    assert "2026" not in made.render("neris")


@pytest.mark.parametrize("format", [*PAGES, "markdown"])
def test_times_carry_their_zone(whole_fire, format):
    text = whole_fire.render(format, zone=ZoneInfo("America/Chicago"))
    assert "CST (UTC-06:00)" in text
    assert "17:56" in text


def test_each_time_names_its_zone_when_the_clocks_change(fire):
    made = fire(opening="")
    script = "0:00 Engine 4 on scene, working fire. I am Alder Command.\n20:00 Alder Command, copy."
    made.add(script, start=made.at("0:00").replace(month=11, day=1, hour=6))
    report = made.render("markdown", zone=ZoneInfo("America/Chicago"))
    assert "01:50:00 CDT" in report
    assert "01:10:00 CST" in report


def test_csv_has_a_row_for_each_record(whole_fire):
    rows = list(csv.DictReader(io.StringIO(whole_fire.render("csv"))))
    assert sum(row["record"] == "transmission" for row in rows) == 14
    found = {row["subject"]: row for row in rows if row["record"] == "benchmark"}
    assert found["water_on_fire"]["time"] == "2026-02-07T23:56:30+00:00"
    assert found["water_on_fire"]["after_arrival_s"] == "390"
    assert found["secondary_search"]["time"] == ""


def test_the_neris_fragment_fits_the_api(whole_fire):
    fragment = json.loads(whole_fire.render("neris", zone=ZoneInfo("America/Chicago")))
    assert set(fragment) == {"tactic_timestamps", "unit_responses", "actions_tactics"}
    for key, value in fragment.items():
        TypeAdapter(IncidentPayload.model_fields[key].annotation).validate_python(value)
    assert fragment["tactic_timestamps"] == {
        "command_established": "2026-02-07T23:50:20+00:00",
        "completed_sizeup": "2026-02-07T23:53:00+00:00",
        "water_on_fire": "2026-02-07T23:56:30+00:00",
        "primary_search_complete": "2026-02-08T00:08:00+00:00",
        "fire_under_control": "2026-02-08T00:08:00+00:00",
    }
    assert fragment["unit_responses"][1:] == [
        {
            "reported_unit_id": "Truck 2",
            "on_scene": "2026-02-07T23:51:00+00:00",
            "unit_clear": "2026-02-08T00:15:00+00:00",
        },
        {"reported_unit_id": "Engine 6"},  # Given a job, but never heard to arrive.
    ]


def test_every_field_that_neris_could_be_given_exists():
    tactics = dict.fromkeys([*neris.TACTICS, "primary_search_begin"], "2026-02-07T23:50:20+00:00")
    actions = [f"COMMAND_AND_CONTROL||{each}" for each in neris.COMMAND_AND_CONTROL]
    parts = {
        "tactic_timestamps": tactics,
        "actions_tactics": {"action_noaction": {"type": "ACTION", "actions": actions}},
    }
    for key, value in parts.items():
        assert TypeAdapter(IncidentPayload.model_fields[key].annotation).validate_python(value)


def test_ics201_leaves_blank_what_was_not_heard(whole_fire):
    page = Page(whole_fire.render("ics201"))
    assert page.row("Incident Commander") == ["Incident Commander", "Engine 4"]
    assert page.row("Safety Officer") == ["Safety Officer", ""]
    assert page.row("Truck")[:5] == ["Truck", "Truck 2", "", "", "✓ 23:51"]
    assert page.row("02/08 00:30")[1] == "Command ended"


@pytest.mark.parametrize("unit", ["Engine 6", "e-6", "ric"])
def test_ics214_is_one_units_log(whole_fire, unit):
    text = " ".join(Page(whole_fire.render("ics214", unit=unit)).words)
    assert "RIC: Engine 6" in text
    assert "Mayday from Truck 2" in text
    assert "Water on the fire" not in text


def test_ics214_lists_the_units_when_one_is_unknown(whole_fire):
    with pytest.raises(InputError, match="it has: Command, Engine 4, Truck 2, Engine 6"):
        whole_fire.render("ics214", unit="Engine 60")


def test_ics309_says_who_called_whom(whole_fire):
    row = Page(whole_fire.render("ics309")).row("23:51:00")
    assert row == ["23:51:00", "3", "Tac 1", "Truck 2", "Command", "Command, Truck 2 on scene."]
