"""Saying what is wrong with a profile: the key, and the nearest valid one."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from radiolog.common.errors import ProfileError
from radiolog.profiles.schema import Profile
from radiolog.wording.files import read_wording_files
from radiolog.wording.templates import TemplateError

_MOST_FAULTS = 5
_EXPECTED = {
    "tuple_type": 'must be a list, such as ["one", "two"]',
    "model_type": "must be a table of settings",
    "dict_type": "must be a table of settings",
    "string_type": "must be text, in quotes",
    "missing": "is required",
}


def describe(error: ValidationError) -> str:
    # A misspelt key is also a missing one, and the misspelling is the thing to mend.
    faults = sorted(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    lines = []
    for fault in faults[:_MOST_FAULTS]:
        keys = [str(key) for key in fault["loc"]]
        if fault["type"] == "extra_forbidden":
            valid = _keys_beside(keys)
            cause = f"unknown key; the nearest valid one is {_nearest(keys[-1], valid)!r}"
        else:
            cause = _EXPECTED.get(fault["type"], fault["msg"].replace("Input should", "must"))
        lines.append(f"{'.'.join(keys)}: {cause}")
    return "; ".join(lines)


def suggestion(name: str, valid: Iterable[str]) -> str:
    close = get_close_matches(name[:100], list(valid), n=1)
    return f" (the nearest is {close[0]!r})" if close else ""


def check_wording(profile: Profile, path: Path) -> None:
    """Refuse wording that the grammar has no place for, or cannot read."""
    if not profile.wording:
        return
    files = read_wording_files()
    valid = list(files.extensible())
    for name in profile.wording:
        if name not in valid:
            nearest = _nearest(name, valid)
            raise ProfileError(
                f"{path}: wording.{name}: unknown key; the nearest valid one is {nearest!r}"
            )
    for name, templates in profile.wording.items():
        try:
            files.check(profile.wording, templates)
        except TemplateError as error:
            raise ProfileError(f"{path}: wording.{name}: {error}") from None


def _nearest(name: str, valid: Sequence[str]) -> str:
    return get_close_matches(name[:100].lower(), valid, n=1, cutoff=0)[0]


def _keys_beside(keys: Sequence[str]) -> list[str]:
    """The keys that are valid where the last of these stands."""
    section: Any = Profile
    for key in keys[:-1]:
        is_model = isinstance(section, type) and issubclass(section, BaseModel)
        section = section.model_fields[key].annotation if is_model else get_args(section)[-1]
    return [*section.model_fields, *(["extends"] if section is Profile else [])]
