"""Bytes to text, and text to tidy words."""

import codecs
import re
import unicodedata

from radiolog.common.errors import InputError
from radiolog.transcripts.model import ReadJob, within_row_limit

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16, whose mark it starts with.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Radio traffic is English, so nearly all ASCII: too little for a statistical guess. What is
# left is punctuation and the odd accent, and the page that makes the most of those wins.
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp932", "gbk", "cp949", "cp950"]
_LIKELY = re.compile(
    r"(?<=\w)\u2019|(?<!\w)[\u2018\u201c]|[\u201d\u2026](?!\w)|(?<!\w)[\u2013\u2014](?!\w)"
    r"|(?<=\d)[°½]|[\u2014\u2013\xa0]"
    r"|(?<=[A-Za-z])[à-öø-ü]|(?<=[A-Z])[ÉÑ]"
)
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f]")
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]{0,20}[A-Za-z]")
_CODE_FENCE = re.compile(r"^```\w*[ \r]*$", re.MULTILINE)  # Left by pasting from a chat or a wiki.
_INVISIBLE = re.compile(r"[\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\ud800-\udfff]")
_SAMPLE = 65_536


def decode(data: bytes, job: ReadJob) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = encoding or job.options.encoding or _unmarked_utf16(data)
    text = _decode_as(data, encoding, job) if encoding else _guess(data, job)
    text = text.rstrip("\x00\x1a")  # Padding after a crash, and DOS's end-of-file mark.
    text = _CODE_FENCE.sub("", _COLOUR_CODE.sub("", text))
    sample = text[:_SAMPLE]
    if len(_CONTROLS.findall(sample)) > max(2, len(sample) // 20):
        raise InputError("it is not a text file")
    return text.replace("\ufeff", "")


def split_lines(text: str) -> list[str]:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return list(within_row_limit(text.removesuffix("\n").split("\n")))


def tidy(text: str) -> str:
    """One line of text, with single spaces and nothing that a terminal would obey."""
    if not (text.isascii() and text.isprintable()):
        text = " ".join(_COLOUR_CODE.sub("", text).split())
        text = unicodedata.normalize("NFC", _CONTROLS.sub(" ", _INVISIBLE.sub("", text)))
    return " ".join(text.split())


def _unmarked_utf16(data: bytes) -> str | None:
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) <= len(sample) // 4:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_as(data: bytes, encoding: str, job: ReadJob) -> str:
    try:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            text = data.decode(encoding, errors="replace")
            line = text.count("\n", 0, max(0, text.find("\ufffd"))) + 1
            job.problem(f"line {line}", f"not valid {encoding} ({error.reason}); read around it")
            return text
    except (LookupError, ValueError):
        raise InputError(f"{encoding!r} is not a known encoding; try utf-8 or cp1252") from None


def _guess(data: bytes, job: ReadJob) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("utf-8", errors="surrogateescape")
    lines = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    other_script = _other_script(lines)
    page = other_script or max(
        _CODE_PAGES, key=lambda name: len(_LIKELY.findall(lines.decode(name, "replace")))
    )
    job.note(f"it is not UTF-8, and was read as {page}; give --encoding if letters look wrong")
    if other_script or not re.search("[\xc0-\xff\u2010-\u2026]", text):
        return data.decode(page, "replace")
    # Only the stray bytes, as an older program has added rows to a UTF-8 file.
    return re.sub(
        "[\udc80-\udcff]+",
        lambda run: run[0].encode("utf-8", "surrogateescape").decode(page, "replace"),
        text,
    )


def _other_script(lines: bytes) -> str | None:
    """Whole words outside ASCII give a statistical guess something to work on."""
    words = re.findall(rb"[\x80-\xff]{3}[\x40-\xff]*", lines)
    if sum(map(len, words)) * 2 < len(re.findall(rb"[\x80-\xff]", lines)):
        return None
    from charset_normalizer import from_bytes

    best = from_bytes(b" ".join(words), cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else None
