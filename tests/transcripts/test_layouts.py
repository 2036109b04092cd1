import json

import docx
import pytest
from docx.oxml import OxmlElement

from radiolog.common.errors import InputError
from tests.transcripts.incident import START, saved, table, workbook


def said(transcript):
    return [(line.origin.speaker_label, line.text) for line in transcript.lines]


def texts(transcript):
    return [line.text for line in transcript.lines]


def srt(*cues):
    return "".join(
        f"{n}\n00:00:{start:02},000 --> 00:00:{end:02},000\n{text}\n\n"
        for n, (start, end, text) in enumerate(cues, 1)
    )


def test_labels_leave_the_words_but_a_check_in_and_a_mayday_stay_whole(read):
    lines = ["Engine 4: On scene.", "Lt. Okafor: Copy.", "Engine 1: 1 & 2", "E4: Water on it."]
    lines += ["MAYDAY: Truck 9 is trapped.", "Engine 1: Engine 1: one and two"]
    assert said(read("\n".join(lines), "log.txt")) == [
        ("Engine 4", "On scene."),
        ("Lt. Okafor", "Copy."),
        ("Engine 1", "Engine 1: 1 & 2"),
        ("E4", "Water on it."),
        (None, "MAYDAY: Truck 9 is trapped."),
        ("Engine 1", "Engine 1: one and two"),
    ]


@pytest.mark.parametrize(
    "lines",
    [
        ["Engine 1: 1 & 2", "Truck 9: 1 & 3"],
        ["Engine 4 on scene.", "Truck 9: take the roof.", "Copy."],
        ["Primary search: all clear.", "Primary search: all clear."],
        ["Engine 4 to Command: we need water.", "Command to Engine 4: copy."],
    ],
)
def test_a_colon_in_speech_is_no_label(read, lines):
    assert said(read("\n".join(lines), "log.txt")) == [(None, line) for line in lines]


def test_a_wrapped_address_is_not_a_military_time(read):
    text = "0213 Engine 4 on scene at\n1250 Larkspur Lane.\n0215 Truck 9 on scene."
    assert texts(read(text, "log.txt")) == [
        "Engine 4 on scene at 1250 Larkspur Lane.",
        "Truck 9 on scene.",
    ]


def test_a_typed_line_without_a_time_stays_its_own_transmission(read):
    text = (
        "Mayday, mayday, Truck 9.\n10:00:00 Is the primary done?\nEngine 4: All clear.\nPage 1 of 1"
    )
    transcript = read(text, "log.txt", start=START)
    assert texts(transcript) == [
        "Mayday, mayday, Truck 9.",
        "Is the primary done?",
        "Engine 4: All clear.",
    ]
    assert "no time on line 1, line 3" in transcript.notes[0]


@pytest.mark.parametrize(
    ("cues", "expected"),
    [
        (
            [(0, 2, "Primary search is not"), (2, 3, "complete.")],
            ["Primary search is not complete."],
        ),
        ([(0, 2, "Command, Engine"), (2, 4, "4, copy.")], ["Command, Engine 4, copy."]),
        ([(0, 2, "We have a..."), (2, 4, "...victim.")], ["We have a victim."]),
        ([(0, 2, "primary search"), (2, 3, "negative")], ["primary search negative"]),
        ([(0, 2, "Is it done?"), (2, 3, "All clear.")], ["Is it done?", "All clear."]),
        ([(0, 2, "We are at"), (20, 22, "say again")], ["We are at", "say again"]),
        ([(0, 2, "Engine 1: 1 & 2"), (2, 4, "Copy.")], ["Engine 1: 1 & 2", "Copy."]),
        ([(0, 30, "Engine 4 on scene"), (30, 32, "Copy.")], ["Engine 4 on scene", "Copy."]),
        ([(0, 4, "- <i>Is it</i>\ndone\n- not yet")], ["Is it done", "not yet"]),
        ([(0, 2, "Staffing is\n3"), (9, 10, "4")], ["Staffing is 3", "4"]),
    ],
)
def test_cues_are_joined_only_within_a_sentence(read, cues, expected):
    assert texts(read(srt(*cues), "log.srt")) == expected


def test_a_joined_sentence_lasts_from_its_first_cue_to_its_last(read):
    (line,) = read(srt((1, 3, "We have"), (4, 6, "water.")), "log.srt", start=START).lines
    assert ((line.origin.time - START).seconds, line.origin.duration_s) == (1, 5)


def test_scrolling_captions_say_each_line_once(read):
    text = "WEBVTT\n\n00:00.000 --> 00:02.000 align:start\nengine<00:00:01.000><c> four</c>\n\n"
    text += "00:02.000 --> 00:04.000\nengine four\non<00:00:03.000><c> scene &amp; staged</c>\n"
    assert texts(read(text, "log.vtt")) == ["engine four on scene & staged"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.tsv", "start\tend\ttext\n125000\t127500\tCopy."),
        ("a.txt", "[02:05.000 --> 02:07.500]  Copy."),
        ("a.txt", "[125.00s -> 127.50s] Copy."),
        ("a.csv", "start,duration,text\n00:02:05,2.5,Copy."),
        ("a.json", {"chunks": [{"timestamp": [125, 127.5], "text": " Copy."}]}),
        (
            "a.json",
            {"transcription": [{"offsets": {"from": 125000, "to": 127500}, "text": "Copy."}]},
        ),
    ],
)
def test_what_whisper_and_its_ports_write(read, name, content):
    content = content if isinstance(content, str) else json.dumps(content)
    (line,) = read(content, name, start=START).lines
    assert ((line.origin.time - START).seconds, line.origin.duration_s) == (125, 2.5)
    assert line.text == "Copy."


def test_columns_can_be_chosen_by_heading_or_number(read):
    text = "Logged,Heard,Text,Corrected,Who Spoke,RID\n11:00,10:00,cop,Copy that.,E4,7001"
    columns = {"time": "2", "text": "corrected", "speaker": "Who Spoke"}
    (line,) = read(text, columns=columns).lines
    assert (line.origin.time.hour, line.text) == (10, "Copy that.")
    assert (line.origin.speaker_label, line.origin.radio_id) == ("E4", "7001")


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"text": "Words"}, "its headings: 'time', 'text'"),
        ({"text": "9"}, "from 1 to 2"),
        ({"colour": "1"}, "use one of text, time"),
    ],
)
def test_a_wrong_column_lists_the_right_ones(read, columns, cause):
    with pytest.raises(InputError, match=cause):
        read("time,text\n10:00,Copy.", columns=columns)


def test_cells_lose_their_formula_guard_line_breaks_and_control_codes(read):
    text = (
        "time,text\n10:00,'=1+1\n10:01,'Copy' he said\n10:02,\"Two\n\nlines\"\n10:03,A\x1b\u202eB"
    )
    assert texts(read(text)) == ["=1+1", "'Copy' he said", "Two lines", "A B"]


def test_a_sheet_for_each_channel_is_read_unless_one_is_chosen(read):
    book = workbook(Notes=[["Weather", "Dry"]], A=table()[:3], B=table()[:1] + table()[3:4])
    whole = read(book, "log.xlsx")
    assert len(whole.lines) == 3
    assert "not sheet 'Notes'" in whole.notes[0]
    assert texts(read(book, "log.xlsx", sheet="b")) == ["Truck 9: 1 & 3"]
    with pytest.raises(InputError, match="its sheets: 'Notes', 'A', 'B'"):
        read(book, "log.xlsx", sheet="C")


def test_tracked_insertions_count_and_deletions_do_not(read):
    document = docx.Document()
    paragraph = document.add_paragraph("10:00:00\tPrimary is ")
    for change, words in (("w:ins", "not "), ("w:del", "now ")):
        run = paragraph.add_run(words).element
        if change == "w:del":
            run[0].tag = OxmlElement("w:delText").tag
        run.addprevious(wrapper := OxmlElement(change))
        wrapper.append(run)
    paragraph.add_run("complete.")
    assert texts(read(saved(document), "log.docx")) == ["Primary is not complete."]


def test_a_code_page_is_noted_and_can_be_given(read):
    content = "time,text\n2026-05-16 10:00,Łódź Street".encode("cp1250")
    assert "--encoding" in read(content).notes[0]
    assert texts(read(content, encoding="cp1250")) == ["Łódź Street"]


@pytest.mark.parametrize(
    "words", ["1211 on scene", "1/2 air left", "A victim is out", "10-4, copy", "May 2 go in?"]
)
@pytest.mark.parametrize("layout", ["10:00:00 {}", "10:00 - {}", "0900 - {}", "5/16/2026 10:00 {}"])
def test_words_that_look_like_part_of_the_time_stay_words(read, layout, words):
    assert texts(read(layout.format(words), "log.txt")) == [words]


def test_speech_is_not_taken_for_headings_or_a_time(read):
    lines = [
        "Engine 4 on scene.",
        "Command, radio, message, over.",
        "Time of control 02:30",
        "Copy.",
    ]
    assert texts(read("\n".join(lines), "log.txt")) == lines


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", "00:00:05 Engine 4\nNot out, still inside.\n\n00:00:15 Command\nCopy that."),
        ("a.txt", "Mayday transcript\n\nEngine 4:\nNot out, still inside.\n\nCommand:\nCopy that."),
        ("a.srt", srt((1, 4, "Engine 4: Not out, still inside.\nCommand: Copy that."))),
        (
            "a.csv",
            "#,Time,Source,Text,\n1,10:00,Engine 4,Not out, still inside.\n"
            "2,10:01,Command,Copy that.",
        ),
        (
            "a.csv",
            'Time,From,Message\n1000,Engine 4,"Not out,"\n,,still inside.\n1001,Command,Copy that.',
        ),
        ("a.csv", '0,Engine 4,"Not out, still inside."\n35,Command,Copy that.'),
        (
            "a.csv",
            '"time,unit,text"\n"10:00,Engine 4,""Not out, still inside."""\n'
            '"10:01,Command,Copy that."',
        ),
        (
            "a.txt",
            "```\n\x1b[32m10:00 Engine 4\x1b[0m: Not out, still inside.\n"
            "10:01 Command: Copy that.\n```",
        ),
        ("a.json", '// export\n{"text": "Engine 4: Not out, still inside. Command: Copy that."}'),
    ],
)
def test_more_ways_to_write_an_exchange(read, name, content):
    transcript = read(content, name)
    assert said(transcript) == [("Engine 4", "Not out, still inside."), ("Command", "Copy that.")]
    assert transcript.problems == []


def test_a_title_and_a_row_without_words_are_named(read):
    notes = read("Larkspur Lane\ntime,text\n2026-05-16 10:00,").notes
    assert [note.split(": ", 1)[1] for note in notes] == [
        "taken as a title, not as radio traffic: line 1",
        "no words on line 3",
    ]


@pytest.mark.parametrize(
    ("words", "encoding"),
    [("Peña CAFÉ 90°", "cp1252"), ("Peña café", "cp850"), ("Улица Мира", "cp1251")],
)
def test_a_code_page_is_guessed(read, words, encoding):
    assert texts(read(f"time,text\n10:00,{words}".encode(encoding))) == [words]
