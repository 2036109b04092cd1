import json
import subprocess
import sys

from radiolog.common.limits import MAX_LINE_CHARS


def test_one_json_line_for_each_line_even_a_refused_one(radiolog):
    lines = ["Engine 4 on scene", "", "x" * (MAX_LINE_CHARS + 1), "\x1b[2J ¿dónde?", "Mayday"]
    done = radiolog("parse", "--json", "-", stdin="\n".join(lines), ok=False)
    results = [json.loads(line) for line in done.stdout.splitlines()]

    assert [result["text"] for result in results] == lines
    assert ["error" in result for result in results] == [False, False, True, False, False]
    assert results[0]["messages"][0]["words"] == "Engine 4 on scene"
    assert results[4]["messages"][0]["kind"] == "mayday"
    assert "line 3" in done.stderr


def test_explain_shows_words_rules_and_repairs(radiolog):
    shown = radiolog("parse", "--explain", "Indian 4 on scene \x1b[2J").stdout
    assert 'heard "Indian", read as "engine"' in shown
    assert "by rule arrival.on_scene" in shown
    assert 'unit: Engine 4  from "Indian 4"' in shown
    assert "\x1b" not in shown


def test_lines_saved_on_windows():
    text = "Engine 4\u2019s on scene\r\nMayday\r\n"
    command = [sys.executable, "-m", "radiolog", "parse", "--json", "-"]
    done = subprocess.run(command, input=text.encode("utf-16"), capture_output=True, check=True)
    kinds = [json.loads(line)["messages"][0]["kind"] for line in done.stdout.splitlines()]
    assert kinds == ["arrival", "mayday"]


def test_messages_and_profiles_import_without_spacy():
    code = (
        "import sys, radiolog.grammar.messages, radiolog.profiles as p; p.load_profile();"
        "sys.exit('spacy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
