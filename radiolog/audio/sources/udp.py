"""Audio in UDP datagrams, from RTLSDR-Airband and from trunk-recorder's simplestream plugin."""

import json
import socket
import threading
from collections.abc import Iterator
from dataclasses import replace

from radiolog.audio.decoding import MAX_RATE, MIN_RATE
from radiolog.audio.recorders.facts import alpha_tag, identifier, label, number
from radiolog.audio.sources.channel import Block, Voice
from radiolog.audio.sources.live import LiveSource, SourceFault, Watch
from radiolog.audio.sources.raw import RawFormat
from radiolog.audio.sources.settings import UdpSettings
from radiolog.common.errors import InputError

_MAX_DATAGRAM_BYTES = 65_535
_BUFFER_BYTES = 4 * 1024 * 1024
_WAKE_S = 0.1
_MAX_TALKGROUPS = 10_000
_AIRBAND_RATE = 16_000  # Its NFM build, which FM channels need.
_SIMPLESTREAM_RATE = 8_000  # Digital voice.


class UdpStream(LiveSource):
    def __init__(self, settings: UdpSettings) -> None:
        watch = Watch(stall_s=settings.stall_s, flat_s=settings.flat_s, gap_s=settings.gap_s)
        super().__init__(settings.name or f"udp {settings.host}:{settings.port}", watch)
        self._address = settings.host, settings.port
        is_airband = settings.format == "airband"
        self._format = RawFormat("f32" if is_airband else "s16", 1 + settings.stereo)
        self._voice = Voice(
            source=self.name,
            rate=settings.rate or (_AIRBAND_RATE if is_airband else _SIMPLESTREAM_RATE),
            channel=settings.channel,
            is_one_call=not is_airband,
        )
        self._latest: dict[str | None, Voice] = {}

    def capture(self, done: threading.Event) -> Iterator[Block | SourceFault]:
        host, port = self._address
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        with socket.socket(family, socket.SOCK_DGRAM) as listener:
            try:
                listener.bind(self._address)
            except OSError as error:
                raise InputError(f"cannot listen on {host}:{port}: {error.strerror}") from None
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _BUFFER_BYTES)
            listener.settimeout(_WAKE_S)
            yield Block(self._voice)
            while not done.is_set():
                try:
                    yield from self._read(listener.recv(_MAX_DATAGRAM_BYTES))
                except TimeoutError:
                    continue

    def _read(self, data: bytes) -> Iterator[Block | SourceFault]:
        voice, ends_call = self._voice, False
        length = int.from_bytes(data[:4], "little")
        if voice.is_one_call and data[4:6] == b'{"' and length <= len(data) - 4:
            header, data = data[4 : 4 + length], data[4 + length :]
            try:
                fields = json.loads(header.decode(errors="replace"))
            except (ValueError, RecursionError):
                yield SourceFault(
                    "a packet's JSON is broken; its audio is kept without a talkgroup"
                )
            else:
                voice, ends_call = self._voice_of(fields), fields.get("event") == "call_end"
        if len(data) % self._format.frame_bytes:
            yield SourceFault("a packet is not a whole number of samples; is `format` right?")
        yield Block(voice, self._format.mono(data), ends_call)

    def _voice_of(self, fields: dict[str, object]) -> Voice:
        """Not every packet has the alpha tag or the radio ID, so they are remembered."""
        talkgroup = identifier(fields.get("talkgroup"))
        voice = self._latest.pop(talkgroup, replace(self._voice, talkgroup=talkgroup))
        if not self._voice.channel and (tag := alpha_tag(fields.get("talkgroup_tag"))):
            voice = replace(voice, channel=tag)
        if MIN_RATE <= (rate := number(fields.get("audio_sample_rate")) or 0) <= MAX_RATE:
            voice = replace(voice, rate=int(rate))
        radio_id = identifier(fields.get("src"))
        if radio_id != voice.radio_id:
            voice = replace(voice, radio_id=radio_id, alias=label(fields.get("src_tag")))
        if len(self._latest) < _MAX_TALKGROUPS:
            self._latest[talkgroup] = voice
        return voice
