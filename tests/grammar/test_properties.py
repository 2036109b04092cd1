"""How a transmission is written down does not change what it means."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from radiolog.common.errors import InputError
from radiolog.common.limits import MAX_LINE_CHARS
from radiolog.wording.files import read_wording_files

TRANSMISSIONS = (
    "Dispatch, Engine {a} on scene at {b} Walnut Street, {n} story brick house, smoke showing.",
    "Command, Truck {a}, 1 and {n}.",
    "Engine {a} from Command, take a line to floor {n}.",
    "Command, Engine {a}, we're on floor {n}, heavy smoke, pulling ceiling, we need a hook.",
    "Command, Ladder {a}, primary search on floor {n} is all clear.",
    "Command, Ladder {a}, primary is not complete, we have water on the fire.",
    "Engine {a}, Command, do you have a knockdown?",
    "Engine {a}, Command, let me know when the fire is under control.",
    "Dispatch, Battalion {a} is assuming Walnut Command, we are going defensive.",
    "Mayday, mayday, mayday, Engine {a}, floor {n}, Charlie side, I'm trapped.",
    "Command, Truck {a}, we're cut off, we can't find the stairs.",
    "Engine {a} has PAR with {n}.",
    "Dispatch, Walnut Command, Engine {a} and Truck {b} are released.",
    "Battalion {a}, Command, you are the safety officer.",
)
FREE_TEXT = (
    "conditions",
    "actions",
    "needs",
    "task",
    "problem",
    "hazard",
    "construction",
    "occupancy",
)
SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
TENS = "twenty thirty forty fifty sixty seventy eighty ninety"

transmissions = st.builds(
    str.format,
    st.sampled_from(TRANSMISSIONS),
    a=st.integers(1, 99),
    b=st.integers(10, 99),
    n=st.integers(2, 5),
)
many = settings(max_examples=300)


def in_words(text):
    def spell(match):
        tens, units = divmod(number := int(match.group()), 10)
        if number < 20:
            return SMALL.split()[number]
        return TENS.split()[tens - 2] + (f" {SMALL.split()[units]}" if units else "")

    return re.sub(r"\d+", spell, text)


def meaning(parsed):
    """Free text is kept as heard, so it is compared by its words alone."""

    def comparable(name, value):
        is_free = name in FREE_TEXT and value
        return re.findall("[a-z]+", in_words(value).lower().replace("'", "")) if is_free else value

    messages = [
        (message.kind, {name: comparable(name, value) for name, value in message.fields.items()})
        for message in parsed.messages
    ]
    return parsed.speaker, parsed.addressee, messages


def assert_same(parser, text, variant):
    assert meaning(parser.parse(variant)) == meaning(parser.parse(text))


@many
@given(transmissions, st.sampled_from([str.lower, str.upper, str.title]))
def test_case(parser_for, text, change):
    assert_same(parser_for(), text, change(text))


@many
@given(transmissions, st.randoms())
def test_missing_punctuation(parser_for, text, random):
    variant = re.sub("[,.?']", lambda mark: random.choice(["", mark.group()]), text)
    assert_same(parser_for(), text, variant)


@many
@given(transmissions, st.randoms())
def test_fillers(parser_for, text, random):
    spaces = [" ", " ", " ", " uh ", " um ", " er "]
    assert_same(parser_for(), text, re.sub(" ", lambda _: random.choice(spaces), text))


@many
@given(transmissions)
def test_number_words(parser_for, text):
    assert_same(parser_for(), text, in_words(text))


@many
@given(
    st.sampled_from(
        [
            "{} is not {}",
            "let me know when {} is {}",
            "do we know if {} is {}",
            "we think {} should be {} in five minutes",
            "negative {} is not {} yet",
            "make sure {} is {}",
        ]
    ),
    st.sampled_from(
        [
            ("the primary", "complete"),
            ("primary search", "all clear"),
            ("the fire", "under control"),
        ]
    ),
    st.randoms(),
)
def test_stray_commas_never_make_a_benchmark(find, frame, words, random):
    text = re.sub(" ", lambda _: random.choice([" ", ", "]), frame.format(*words))
    assert not find(text, "benchmark")


grammar_words = sorted(
    set(re.findall(r"[a-z]+|\d+", json.dumps([read_wording_files().rules]))) | set(",.?")
)
any_text = st.text() | st.lists(st.sampled_from(grammar_words), max_size=30).map(" ".join)


@settings(max_examples=500)
@given(any_text, st.sampled_from(["san-francisco", "college-place"]), st.lists(st.floats(0, 1)))
def test_any_text_parses(parser_for, text, profile, confidences):
    parsed = parser_for(profile).parse(text, confidences=confidences)
    json.dumps(parsed.to_json())
    for message in parsed.messages:
        assert 0 <= message.span[0] <= message.span[1] <= len(text)
        assert 0 <= message.confidence <= 1


def test_a_line_past_the_limit_is_refused(parser_for):
    assert parser_for().parse("x" * MAX_LINE_CHARS).messages == ()
    with pytest.raises(InputError, match="limit of 5,000"):
        parser_for().parse("x" * (MAX_LINE_CHARS + 1))
