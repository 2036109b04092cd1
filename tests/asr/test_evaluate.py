import json
import shutil

import pytest

from radiolog.common.errors import InputError
from radiolog.evaluation.references import find_references
from radiolog.evaluation.scoring import score

SAID = "Peña, Engine 12, copy."


@pytest.mark.parametrize(
    ("said", "heard", "words", "errors"),
    [
        ("Engine twenty-one, ten four.", "engine 21 10-4", 6, 0),
        ("Uh, I\u2019m clear [static]", "I'm clear.", 2, 0),
        ("Engine 21 on scene", "Indian 21 on the scene", 5, 2),
        ("Engine 17", "Engine 70", 3, 2),
        ("", "Thank you", 0, 2),
    ],
)
def test_errors_are_counted_by_what_was_said_and_not_its_spelling(said, heard, words, errors):
    result = score(said, heard)
    assert (result.words, result.errors) == (words, errors)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", f"{SAID}\r\n".encode("utf-16")),
        ("a.REF", SAID.encode("cp1252")),
        ("a.wav.txt", SAID.encode("utf-8-sig")),
        ("metadata.csv", f'file_name,transcription\na.wav,"{SAID}"\n'.encode()),
        ("metadata.csv", f"Clips\n\nText;File Name\r\n{SAID};a.wav\r\n;\r\n".encode("utf-8-sig")),
        ("metadata.csv", f"file_name,transcription\na.wav,{SAID}\n".encode()),
        ("metadata.jsonl", json.dumps({"file_name": "a.wav", "transcription": SAID}).encode()),
    ],
)
def test_transcripts_are_read_however_they_were_saved(tmp_path, name, content):
    (tmp_path / "a.wav").touch()
    (tmp_path / name).write_bytes(content)
    [(path, said)] = find_references(tmp_path, pytest.fail).items()
    assert (path.name, said.replace(",", "")) == ("a.wav", SAID.replace(",", ""))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("b.txt", "other words", "no audio with a transcript"),
        ("a.txt", "word " * 2000, "over 5,000 characters"),
        ("metadata.csv", "a.wav,hello", "heading row"),
        ("metadata.jsonl", "[]", "line 1 is not a JSON object"),
    ],
)
def test_a_folder_that_cannot_be_scored_says_why(tmp_path, name, content, cause):
    (tmp_path / "a.wav").touch()
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=cause):
        find_references(tmp_path, print)


def test_evaluate_scores_what_it_can_and_names_the_rest(radiolog, clips, tmp_path):
    shutil.copy(clips / "arrival.flac", tmp_path)
    shutil.copy(clips / "copy.flac", tmp_path)
    (tmp_path / "arrival.txt").write_text("Dispatch, Engine 12 is on scene, fire showing.")
    (tmp_path / "broken.wav").write_text("not audio")
    (tmp_path / "broken.txt").write_text("Anything.")
    done = radiolog("evaluate", tmp_path, "--model", "tiny", "--threads", 1, ok=False)
    assert "in 9 words" in done.stdout
    assert "smoke" in done.stdout
    assert "broken.wav" in done.stderr
    assert "want of a transcript: 1" in done.stderr
