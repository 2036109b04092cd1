"""Rdio Scanner's `POST /api/call-upload`, as trunk-recorder and SDRTrunk use it."""

import asyncio
import hmac
from dataclasses import dataclass, field

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import PlainTextResponse
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import Field, File, FormParser, parse_options_header
from starlette.requests import ClientDisconnect

from radiolog.audio.recorders.facts import label
from radiolog.audio.sources.upload import upload_clips
from radiolog.common import limits
from radiolog.common.errors import InputError, LogError
from radiolog.live import Station
from radiolog.live.station import UPLOADS

_MOST_BYTES = limits.MAX_UPLOAD_BYTES + limits.MAX_REQUEST_BYTES
_MOST_PARTS = 100
_DECODED_AT_ONCE = 4


class _Refusal(Exception):
    def __init__(self, status: int, text: str) -> None:
        self.status, self.text = status, text


@dataclass
class _Form:
    fields: dict[str, str] = field(default_factory=dict)
    audio: bytes = b""
    filename: str | None = None
    parts: int = 0

    def add_field(self, part: Field) -> None:
        self._add(part.field_name, part.value or b"")

    def add_file(self, part: File) -> None:
        part.file_object.seek(0)
        self._add(part.field_name, part.file_object.read())
        if part.field_name == b"audio":
            self.filename = _text(part.file_name)

    def _add(self, name: bytes | None, value: bytes) -> None:
        self.parts += 1
        if self.parts > _MOST_PARTS:
            raise _Refusal(413, f"The upload has more than {_MOST_PARTS} fields.")
        if name == b"audio":
            self.audio = value
        else:
            self.fields[_text(name)] = _text(value)


def upload_router(station: Station, key: str | None) -> APIRouter:
    """Serve it with uvicorn's `http="h11"`: httptools loses the body after `Upgrade: h2c`."""
    router = APIRouter()
    turns = asyncio.Semaphore(_DECODED_AT_ONCE)  # So that a stuck log leaves the board its threads.

    @router.post("/api/call-upload", response_class=PlainTextResponse)
    async def call_upload(request: Request) -> PlainTextResponse:
        try:
            form = await _read_form(request)
            _check_key(form, key)
            async with turns:
                await run_in_threadpool(_import_call, station, form)
        except _Refusal as refusal:
            if refusal.status != 417 or "test" not in form.fields:
                station.problem(UPLOADS, refusal.text)
            return PlainTextResponse(f"{refusal.text}\n", refusal.status)
        return PlainTextResponse("Call imported successfully.\n")

    return router


async def _read_form(request: Request) -> _Form:
    too_large = _Refusal(413, f"The upload is over the limit of {limits.MAX_UPLOAD_BYTES:,} bytes.")
    if int(request.headers.get("content-length", 0)) > _MOST_BYTES:
        raise too_large
    form, size = _Form(), 0
    try:
        parser = FormParser(
            "multipart/form-data",
            form.add_field,
            form.add_file,
            boundary=_boundary(request),
            config={"MAX_MEMORY_FILE_SIZE": _MOST_BYTES},
        )
        async for chunk in request.stream():
            if (size := size + len(chunk)) > _MOST_BYTES:
                raise too_large
            parser.write(chunk)
        parser.finalize()
    except FormParserError:
        raise _Refusal(400, "The upload is not valid multipart/form-data.") from None
    except ClientDisconnect:
        raise _Refusal(400, "The upload broke off.") from None
    return form


def _boundary(request: Request) -> bytes:
    # Older SDRTrunk builds send a second Content-Type, for the audio.
    for header in request.headers.getlist("content-type"):
        kind, options = parse_options_header(header)
        if kind.lower() == b"multipart/form-data" and options.get(b"boundary"):
            return options[b"boundary"]
    raise _Refusal(400, "The upload is not multipart/form-data.")


def _check_key(form: _Form, key: str | None) -> None:
    """Before all else, so that a wrong key fails SDRTrunk's connection test, not its calls."""
    if not key:
        raise _Refusal(403, "Uploads are off. Start `radiolog serve` with --upload-key.")
    if not hmac.compare_digest(form.fields.get("key", "").encode(), key.encode(errors="replace")):
        system, talkgroup = (label(form.fields.get(name)) or 0 for name in ("system", "talkgroup"))
        raise _Refusal(401, f"Invalid API key for system {system} talkgroup {talkgroup}.")


def _import_call(station: Station, form: _Form) -> None:
    try:
        clips = upload_clips(
            form.fields,
            form.audio,
            filename=form.filename,
            warn=lambda cause: station.problem(UPLOADS, cause),
        )
        station.accept(*clips)
    except InputError as error:
        raise _Refusal(417, f"Incomplete call data: {error}") from None
    except LogError:
        raise _Refusal(503, "The log cannot be written just now. Send the call again.") from None


def _text(value: bytes | None) -> str:
    return (value or b"").decode(errors="replace")
