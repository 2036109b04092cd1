"""A parse as a spaCy Doc."""

import pytest
from spacy import displacy
from spacy.language import Language
from spacy.tokens import Doc

from radiolog.common.errors import InputError
from radiolog.common.limits import MAX_LINE_CHARS
from radiolog.grammar.parser import Parser
from radiolog.profiles import load_profile

REPORT = "Indian 4 on scene at 40 Oak Street, uh, fire's out on the third floor."


def entities(doc):
    return [(ent.text, ent.label_, ent.id_) for ent in doc.ents]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            REPORT,
            [
                ("Indian 4", "UNIT", "Engine 4"),
                ("40 Oak Street", "ADDRESS", "40 Oak Street"),
                ("third floor", "PLACE", "floor 3"),
            ],
        ),
        ("E1/E2", [("E1", "UNIT", "Engine 1"), ("E2", "UNIT", "Engine 2")]),
        ("We're in the parking lot", [("parking lot", "PLACE", "parking lot")]),
    ],
)
def test_entities_lie_on_the_words_as_written(parser_for, text, expected):
    assert entities(parser_for().doc(text)) == expected


@pytest.mark.parametrize(
    "text", [REPORT, "", " \n", "  Mayday,mayday\tEngine 4's  down ", "Truck 2, make that 3, PAR?"]
)
def test_the_text_and_the_messages_are_those_of_the_parse(parser_for, text):
    doc, parse = parser_for().doc(text), parser_for().parse(text)
    assert (doc.text, doc.user_data["radiolog"]) == (text, parse.to_json())
    assert [(s.label_, s.id_, (s.start_char, s.end_char)) for s in doc.spans["messages"]] == [
        (message.kind, message.rule, message.span) for message in parse.messages
    ]


def test_spacy_renders_and_stores_it(parser_for):
    doc = parser_for().doc(REPORT)
    assert "ADDRESS" in displacy.render(doc, style="ent")
    assert "benchmark" in displacy.render(doc, style="span", options={"spans_key": "messages"})
    assert entities(Doc(doc.vocab).from_bytes(doc.to_bytes())) == entities(doc)


def test_a_component_is_added_to_one_parser_only(parser_for):
    @Language.component("count_units")
    def count_units(doc):
        doc.user_data["units"] = sum(ent.label_ == "UNIT" for ent in doc.ents)
        return doc

    parser = Parser(load_profile())
    parser.nlp.add_pipe("count_units")
    assert parser.doc(REPORT).user_data["units"] == 1
    assert "units" not in parser_for().doc(REPORT).user_data


def test_a_line_over_the_limit_is_refused(parser_for):
    with pytest.raises(InputError, match="over the limit"):
        parser_for().doc("x" * (MAX_LINE_CHARS + 1))
