"""Pipeline steps for proper names: street addresses, and the name of a command."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from spacy.tokens import Doc

from radiolog.grammar.numbers import digits_of, number_run
from radiolog.grammar.repairs import likeness, nearest_name
from radiolog.grammar.utterance import Edit, Utterance, rewrite, utterance_of
from radiolog.grammar.words import COMMA, NO_PAUSE, Word, merge

_LONGEST_NAME_WORDS = 4
_HOUSE_NUMBER_DIGITS = 5
_SURE_OF_A_NAME = 0.8
_REPAIRED_NAME = 0.8


def addresses(doc: Doc) -> Doc:
    return rewrite(doc, _addresses(utterance_of(doc)))


def command_names(doc: Doc) -> Doc:
    """Make "Elm Street Command" the one word "command", with the name as its value."""
    utterance = utterance_of(doc)
    edits: list[Edit] = []
    words = utterance.words
    for at, word in enumerate(words):
        if word.text not in ("command", "incident"):
            continue
        possessive = at > 1 and words[at - 1].start == words[at - 2].start
        end = at - 1 if possessive and is_strange(utterance, at - 2) else at
        start, sounds_like = _unsure_name(utterance, end) or (_name_start(utterance, end), None)
        if start < end:
            # Command that is not being set up speaks for an incident in hand.
            expected = not utterance.follows("before_command_name", start)
            name, repaired = _in_hand(utterance, words[start:end], expected=expected)
            name, repaired = (sounds_like, True) if sounds_like else (name, repaired)
            merged = merge(words[start : at + 1], word.text, "incident", name)
            # A name that is a little off leaves no doubt that "command" was said.
            probability = (word.probability + merged.probability) / 2
            probability *= _REPAIRED_NAME if repaired else 1
            edits.append((start, at + 1, [merged._replace(probability=probability)]))
    return rewrite(doc, edits)


def proper_name(utterance: Utterance, words: Sequence[Word]) -> str:
    """Words written as a name, keeping the capitals and hyphens of "McAllister" and "Wal-Mart"."""
    name = ""
    for before, word in zip([None, *words], words, strict=False):
        heard = utterance.heard([word])
        if before and before.start == word.start:
            continue
        if before:
            between = utterance.text[before.end : word.start]
            name += between if between in ("-", "'", "") else " "
        if word.text[0].isdigit() or word.text in ("and", "of", "is"):
            name += heard if word.text == "is" else word.text
        else:
            mixed = not (heard.islower() or heard.isupper())
            name += heard if mixed else heard.capitalize()
    return name


def is_labelled_number(utterance: Utterance, at: int) -> bool:
    """Whether a number is that of a box, a room or the like."""
    return utterance.line.runs_on(at) and utterance.follows("number_label", at)


def _addresses(utterance: Utterance) -> Iterator[Edit]:
    words = utterance.words
    for start, word in enumerate(words):
        if word.is_number and not is_labelled_number(utterance, start):
            street = number_run(words, start, _HOUSE_NUMBER_DIGITS)
            if end := _street_end(utterance, start, street):
                name, repaired = _in_hand(utterance, words[street:end])
                value = f"{digits_of(words[start:street])} {name}"
                merged = merge(words[start:end], "ADDRESS", "address", value)
                yield start, end, [merged._replace(repaired=merged.repaired or repaired)]
        elif end := _corner(utterance, start) or _street_alone(utterance, start):
            value = proper_name(utterance, words[start:end])
            yield start, end, [merge(words[start:end], "ADDRESS", "address", value)]


def _street_end(utterance: Utterance, number: int, street: int) -> int | None:
    if utterance.begins("counted_thing", street):
        return None
    if not utterance.line.runs_on(street):
        # A recogniser marks the breath after a house number with a comma.
        before, profile = utterance.words[street - 1], utterance.lexicon.profile
        is_house = len(digits_of(utterance.words[number:street])) > 2 and before.probability < 1
        is_breath = is_house and before.pause == COMMA and not profile.radio.numbered_units
        return _suffixed_end(utterance, street) if is_breath else None
    first = utterance.begins("street_lead", street) or street
    end = _suffixed_end(utterance, first) or _suffixed_end(utterance, street)
    if not end and len(digits_of(utterance.words[number:street])) > 1:
        introduced = utterance.follows("before_address", number)
        if introduced or not utterance.lexicon.profile.radio.numbered_units:
            end = _bare_street_end(utterance, first, introduced)
    named_command = end and utterance.line.runs_on(end) and utterance.text_at(end) == "command"
    return None if named_command and utterance.lexicon.profile.radio.numbered_units else end


def _suffixed_end(utterance: Utterance, start: int) -> int | None:
    """The end of a name that closes with "Street", "Avenue" or the like."""
    suffixes = utterance.listed("street_suffix")
    for at in range(start, min(start + _LONGEST_NAME_WORDS - 1, len(utterance.words) - 1)):
        if not may_be_name(utterance, at) or utterance.words[at].pause != NO_PAUSE:
            return None
        if utterance.text_at(at + 1) in suffixes:
            doubled = utterance.line.runs_on(at + 2) and utterance.text_at(at + 2) in suffixes
            return at + 3 if doubled else at + 2
    return None


def _bare_street_end(utterance: Utterance, start: int, introduced: bool) -> int | None:
    """The end of a street said without its suffix: a word that is no part of the wording."""
    end = start
    while end < start + 2 and is_strange(utterance, end) and utterance.line.runs_on(end):
        end += 1
    if end == start and introduced and may_be_name(utterance, start):
        end += not utterance.words[start].text.endswith("ing")
        end += end > start and utterance.line.runs_on(end) and is_strange(utterance, end)
    plural = utterance.text_at(start).endswith("s") and not introduced
    return end if end > start and not plural else None


def _corner(utterance: Utterance, start: int) -> int | None:
    """The end of a corner, such as "Elm and Walnut"."""
    if "and" not in utterance.line.symbols:
        return None
    introduced = utterance.text_at(start - 1) in ("at", "of") or utterance.words[start].is_ordinal
    if not introduced and (start == 0 or utterance.line.runs_on(start)):
        return None
    middle = _corner_street_end(utterance, start)
    if not middle or utterance.text_at(middle) != "and":
        return None
    end = _corner_street_end(utterance, middle + 1)
    streets = utterance.listed("street_suffix") | utterance.listed("common_street")
    named = end and any(
        is_strange(utterance, at) or utterance.text_at(at) in streets for at in range(start, end)
    )
    return end if end and named and (introduced or not utterance.line.runs_on(end)) else None


def _street_alone(utterance: Utterance, start: int) -> int | None:
    """The end of the street in "a fire on Elm Street"."""
    if utterance.text_at(start - 1) != "on" or utterance.text_at(start - 2) != "fire":
        return None
    return _suffixed_end(utterance, start)


def _corner_street_end(utterance: Utterance, start: int) -> int | None:
    if end := _suffixed_end(utterance, start):
        return end
    if not may_be_name(utterance, start):
        return None
    second = utterance.line.runs_on(start + 1) and is_strange(utterance, start + 1)
    return start + 1 + second


def may_be_name(utterance: Utterance, at: int) -> bool:
    text = utterance.text_at(at)
    if not text or text.isupper() or text.isdigit():
        return False
    return text not in utterance.listed("never_a_name")


def is_strange(utterance: Utterance, at: int) -> bool:
    """Whether a word is no part of the wording, and so is likely to be a name."""
    text = utterance.text_at(at)
    return (
        may_be_name(utterance, at)
        and text.isalpha()
        and (text not in utterance.lexicon.known_words)
    )


def _unsure_name(utterance: Utterance, command: int) -> tuple[int, str] | None:
    """Words that the recogniser was unsure of, and that sound like an incident or its street.

    A name that it does not know is written as any words at all: "will be gone at IC".
    """
    vocabulary, suffixes = utterance.vocabulary, utterance.listed("street_suffix")
    names = _stems(vocabulary.incidents or vocabulary.streets, "", suffixes)
    found = []
    for start in range(command - 1, max(-1, command - _LONGEST_NAME_WORDS), -1):
        words = utterance.words[start:command]
        heard = " ".join(word.text for word in words)
        if heard in names:
            return None
        if words[0].pause != NO_PAUSE or not (words[0].text.isalpha() and words[0].text.islower()):
            break
        is_unsure = len(heard) > 3 and min(word.probability for word in words) < _SURE_OF_A_NAME
        if is_unsure and (name := nearest_name(heard, names.values(), expected=True)):
            found.append((likeness(heard, name.lower()), start, name))
    return max(found)[1:] if found else None


def _name_start(utterance: Utterance, command: int) -> int:
    if utterance.follows("numbered_road", command) and utterance.line.runs_on(command):
        return command - 2
    start = command
    while (
        command - start < _LONGEST_NAME_WORDS - 1
        and utterance.line.runs_on(start)
        and may_be_name(utterance, start - 1)
    ):
        start -= 1
    # "Metro, Elm IC" without its comma.
    called = utterance.begins("dispatch_name", start) if start < command else None
    if called and called <= command and not utterance.follows("before_command_name", start):
        suffixed = utterance.text_at(called) in utterance.listed("street_suffix")
        return start if suffixed else called
    if utterance.follows("before_command_name", start) or start == 0:
        return start
    # Nothing says where the name begins, so words of the wording are not taken for it.
    suffixes = utterance.listed("street_suffix")
    while start < command and utterance.line.runs_on(start) and not is_strange(utterance, start):
        if utterance.text_at(start + 1) in suffixes or utterance.follows("call_sign", start):
            break
        start += 1
    return start


def _in_hand(
    utterance: Utterance, words: Sequence[Word], *, expected: bool = False
) -> tuple[str, bool]:
    """A name as the incidents in hand or the profile spell it, and whether that is a repair."""
    suffixes, vocabulary = utterance.listed("street_suffix"), utterance.vocabulary
    stem_end = len(words) - (len(words) > 1 and words[-1].text in suffixes)
    heard, suffix = (proper_name(utterance, part) for part in (words[:stem_end], words[stem_end:]))
    heard = heard if suffix else re.sub("['\u2019]s$", "", heard)
    incidents, streets, listed = (
        _stems(names, suffix.lower(), suffixes)
        for names in (vocabulary.incidents, vocabulary.streets, utterance.lexicon.profile.streets)
    )
    if exact := next(
        filter(None, (n.get(heard.lower()) for n in (incidents, streets, listed))), ""
    ):
        return f"{exact} {suffix}".strip(), False
    meant = (
        nearest_name(heard, incidents.values(), expected=expected)
        or nearest_name(heard, streets.values())
        or nearest_name(heard, listed.values())
        or _main_street(utterance, words[:stem_end], heard, suffix)
    )
    if meant:
        utterance.repairs.append((heard, meant))
    return f"{meant or heard} {suffix}".strip(), bool(meant)


def _main_street(
    utterance: Utterance, words: Sequence[Word], heard: str, suffix: str
) -> str | None:
    """The list is partial, so it repairs only a name that the recogniser was unsure of."""
    streets, suffixes = utterance.lexicon.profile.main_streets, utterance.listed("street_suffix")
    stems = _stems(streets, suffix.lower(), suffixes)
    if heard.lower() in stems or min(word.probability for word in words) >= _SURE_OF_A_NAME:
        return None
    return nearest_name(heard, stems.values())


@lru_cache(maxsize=128)
def _stems(names: tuple[str, ...], heard_suffix: str, suffixes: frozenset[str]) -> dict[str, str]:
    """Names without their suffixes, by lower-case spelling. Grove Street is no Grover Road."""
    stems = {}
    for name in names:
        stem, _, last = name.rpartition(" ")
        if not stem or last.lower() not in suffixes:
            stems[name.lower()] = name
        elif heard_suffix in ("", last.lower()):
            stems[stem.lower()] = stem
    return stems
