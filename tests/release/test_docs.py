"""The manual's examples are run, and its links lead somewhere."""

import re
import shlex
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from typer.main import get_command

from radiolog import Log, ingest
from radiolog.cli.main import COMMANDS, build_app
from radiolog.common import limits, sample
from radiolog.live import read_settings
from radiolog.profiles import load_profile
from radiolog.state.reminders import RULES

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("docs/*.md"), *ROOT.glob("README.md"), *ROOT.glob("[ms]*/README.md")])
NEEDS_A_MODEL_OR_NEVER_ENDS = {"demo", "doctor", "listen", "serve", "worker", "pairs"}

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def commands(page):
    for block in blocks(page, "(?:sh|console)"):
        for line in re.findall(r"(?:^|[$|/] ?)radiolog ([a-z].*)", block.replace("\\\n", ""), re.M):
            words = shlex.split(line, comments=True)
            yield words[
                : next((n for n, word in enumerate(words) if word in ("|", ">", "<", "&")), None)
            ]


def make_demo_log(folder):
    with Log(folder / "demo.db", profile=sample.PROFILE, create=True) as log:
        ingest(log, [sample.SCRIPT])
    return log.path


@pytest.mark.parametrize(
    "page", [page for page in PAGES if list(commands(page))], ids=lambda page: page.name
)
def test_commands_run_or_at_least_have_their_flags(page, radiolog, tmp_path):
    """Those on the demo's log are run. The others need the reader's own files or hardware."""
    make_demo_log(tmp_path)
    for words in commands(page):
        command = get_command(build_app()).commands[words[0]]
        command = command.commands[words[1]] if hasattr(command, "commands") else command
        flags = {flag for option in command.params for flag in option.opts + option.secondary_opts}
        assert {word for word in words if word.startswith("--")} <= flags | {"--help"}, words
        if words[0] == "parse" or (
            "demo.db" in words and words[0] not in NEEDS_A_MODEL_OR_NEVER_ENDS
        ):
            radiolog(*words, cwd=tmp_path)


def test_python_and_sql_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    [program] = blocks(ROOT / "docs/api.md", "python")
    exec(program, {})
    [query] = blocks(ROOT / "docs/log.md", "sql")
    with closing(sqlite3.connect(make_demo_log(tmp_path))) as db:
        assert ("Harrison", "water_on_fire") in [row[:2] for row in db.execute(query)]


@pytest.mark.parametrize(
    ("page", "load"),
    [("profiles", load_profile), ("reminders", load_profile), ("listening", read_settings)],
)
def test_toml_examples_load(page, load, tmp_path):
    examples = blocks(ROOT / f"docs/{page}.md", "toml")
    assert examples
    for example in examples:
        (tmp_path / "example.toml").write_text(example, "utf-8")
        load(tmp_path / "example.toml")


@each_page
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_the_manual_covers_every_page_command_rule_and_limit():
    text = {page.name: page.read_text("utf-8") for page in ROOT.glob("docs/*.md")}
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page for page in text if f"docs/{page}" not in readme] == []
    assert [name for name in COMMANDS if f"radiolog {name}" not in "".join(text.values())] == []
    assert [rule for rule in RULES if f"| `{rule}` |" not in text["reminders.md"]] == []
    assert [
        name for name in vars(limits) if name.startswith("MAX_") and name not in text["limits.md"]
    ] == []
