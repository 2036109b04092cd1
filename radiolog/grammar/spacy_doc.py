"""Laying a parse over the text as written, as a spaCy Doc."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from spacy.tokens import Doc, Span
from spacy.util import filter_spans

from radiolog.grammar.messages import Parse
from radiolog.grammar.words import NO_PAUSE, Word


class _Mark(NamedTuple):
    start: int  # Character offsets.
    end: int
    label: str
    id: str


def annotated(tokens: Doc, words: Sequence[Word], parse: Parse) -> Doc:
    """The tokens with the words' entities and the parse's messages."""
    entities = _entities(words)
    messages = [_Mark(*each.span, each.kind, each.rule) for each in parse.messages]
    doc = _cut(tokens, {at for mark in (*entities, *messages) for at in (mark.start, mark.end)})
    doc.set_ents(filter_spans(_spans(doc, entities)), default="missing")
    doc.spans["messages"] = list(_spans(doc, messages))
    doc.user_data["radiolog"] = parse.to_json()
    return doc


def _entities(words: Sequence[Word]) -> list[_Mark]:
    marks: list[_Mark] = []
    for at, word in enumerate(words):
        if not word.label:
            continue
        start, before = word.start, words[at - 1]
        # Each word of "parking lot" carries the whole place.
        same = (before.label, before.value) == (word.label, word.value)
        if at and same and word.is_place and before.pause == NO_PAUSE:
            start = marks.pop().start
        label = "PLACE" if word.is_place else word.label.upper()
        marks.append(_Mark(start, word.end, label, word.value))
    return marks


def _cut(tokens: Doc, offsets: set[int]) -> Doc:
    """The same text, with a token's edge at each offset."""
    words: list[str] = []
    spaces: list[bool] = []
    for token in tokens:
        inner = [at for at in range(1, len(token)) if token.idx + at in offsets]
        words += [token.text[start:end] for start, end in pairwise([0, *inner, len(token)])]
        spaces += [*[False] * len(inner), bool(token.whitespace_)]
    return Doc(tokens.vocab, words=words, spaces=spaces)


def _spans(doc: Doc, marks: Sequence[_Mark]) -> Iterator[Span]:
    for start, end, label, id in marks:
        if span := doc.char_span(start, end, label, alignment_mode="expand", span_id=id):
            yield span
