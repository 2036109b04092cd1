"""Each rule of the wording files reads its own examples, and has only keys that something reads."""

from pathlib import Path

import pytest

from radiolog.grammar import lexicon, parser
from radiolog.grammar.matching import longest
from radiolog.grammar.readers.reading import Reading
from radiolog.grammar.rule_keys import STEPS, check_keys
from radiolog.grammar.utterance import Utterance
from radiolog.profiles import load_profile
from radiolog.wording.files import WordingError, parse_wording, read_wording_files

EXAMPLES = read_wording_files().examples


@pytest.fixture
def rules_that_read(parser_for, monkeypatch):
    """The rules that survive their guards, their rivals and their mood in the real pipeline."""
    used = set()
    find, read_messages = Utterance.find, parser.read_messages

    def watch_step(utterance, step):
        matches = find(utterance, step)
        if step in STEPS:
            kept = longest(matches) if step in ("place", "channel") else matches
            used.update(match.rule.name for match in kept)
        return matches

    def watch_cues(utterance, mayday_heard):
        reading = Reading(utterance)
        used.update(cue.rule.name for cue in utterance.cues if reading.meant(cue.rule.name))
        return read_messages(utterance, mayday_heard)

    monkeypatch.setattr(Utterance, "find", watch_step)
    monkeypatch.setattr(parser, "read_messages", watch_cues)

    def read(text, profile="generic"):
        used.clear()
        messages = parser_for(profile).parse(text).messages
        return used | {each.rule for each in messages if each.rule.startswith(f"{each.kind}.")}

    return read


@pytest.mark.parametrize("rule", EXAMPLES)
def test_a_rule_reads_its_examples(rules_that_read, rule):
    assert len(EXAMPLES[rule]) in (1, 2), "a rule needs one or two examples"
    for example in EXAMPLES[rule]:
        example = example if isinstance(example, dict) else {"text": example}
        assert rule in rules_that_read(**example), example


@pytest.mark.parametrize("text", ["The fire is not out", "The fire is out the front windows"])
def test_a_line_that_a_mood_or_a_guard_stops_is_no_example(rules_that_read, text):
    assert "benchmark.fire_out" not in rules_that_read(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[benchmark.x]\nsay = ['x']\nnot_afer = 'y'", "benchmark.x: not_afer: .*'not_after'"),
        ("[benchmark.x]\nsays = ['x']", "benchmark.x: says: unknown key.*'say'"),
        ("[benchmark.x]\nsay = ['x']\nexample = ['x']", "benchmark.x: example: .*'examples'"),
        ("[injury.x]\nsay = ['x']\nwoh = 'civilian'", "injury.x: woh: .*'who'"),
        ("[misheard.x]\nsay = ['x']\nallow = ['plan']", "misheard.x: allow: unknown key"),
        ("[benchmrk.x]\nsay = ['x']", "benchmrk.x: benchmrk: .*'benchmark'"),
        ("[air.x]\nexamples = [{ txt = 'x' }]", "air.x: examples: txt: .*'text'"),
        ("[air.x]\nunless = 'x'", "air.x: say: is required"),
        ("[air]\nsay = ['x']", "air.say: a rule must be a table"),
        ("say = ['x']", "say: unknown key"),
    ],
)
def test_a_faulty_key_names_the_file_and_the_rule(text, cause):
    with pytest.raises(WordingError, match=f"own.toml: {cause}"):
        check_keys(parse_wording({Path("own.toml"): text}))


def test_the_grammar_does_not_start_with_a_misspelt_guard(monkeypatch):
    files = parse_wording({Path("own.toml"): "[air.x]\nsay = ['x']\nunles = 'y'"})
    monkeypatch.setattr(lexicon, "read_wording_files", lambda: files)
    with pytest.raises(WordingError, match="'unless'"):
        lexicon.Lexicon(load_profile())
