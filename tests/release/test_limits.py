"""Input past each limit, given to the real commands under a cap on memory and processor time."""

import http.client
import io
import resource
import socket
import struct
import subprocess
import sys
import time
import zipfile
from contextlib import closing, suppress

import av
import numpy as np
import pytest

from radiolog.common import limits, sample

MEMORY_BYTES = 1024 * limits.MEGABYTE
PROCESSOR_S = 60
HEADER = "time,channel,text\n"


def start_capped(*arguments, cwd):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_S, PROCESSOR_S))

    command = [sys.executable, "-m", "radiolog", *map(str, arguments)]
    return subprocess.Popen(command, cwd=cwd, preexec_fn=cap, stderr=subprocess.PIPE, text=True)


def sparse(path, size, head=b""):
    with path.open("wb") as file:
        file.write(head)
        file.truncate(size)


def wav_header(seconds):
    size = 1000 * seconds  # At 1 kHz and 8 bits.
    layout = struct.pack("<IHHIIHH", 16, 1, 1, 1000, 1000, 1, 8)
    return (
        b"RIFF"
        + struct.pack("<I", size + 36)
        + b"WAVEfmt "
        + layout
        + b"data"
        + struct.pack("<I", size)
    )


def test_files_past_their_limits_are_refused_by_name(tmp_path):
    long_line = "x " * limits.MAX_LINE_CHARS
    (tmp_path / "line.csv").write_text(
        f"{HEADER}2026-01-01T10:00,A,Copy\n2026-01-01T10:01,A,{long_line}\n"
    )
    sparse(tmp_path / "bytes.csv", limits.MAX_TRANSCRIPT_BYTES + 1, HEADER.encode())
    (tmp_path / "rows.csv").write_text(HEADER + "10:00,A,Copy\n" * (limits.MAX_TRANSCRIPT_ROWS + 1))
    with zipfile.ZipFile(
        tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as bomb:
        bomb.writestr("xl/workbook.xml", bytes(limits.MAX_UNZIPPED_BYTES + 1))
    too_long_s = limits.MAX_RECORDING_HOURS * 3600 + 60
    sparse(tmp_path / "days.wav", 44 + 1000 * too_long_s, wav_header(too_long_s))
    (tmp_path / "call.wav").write_bytes(min(sample.CALLS.glob("*.wav")).read_bytes())
    sparse(
        tmp_path / "call.json", limits.MAX_SIDECAR_BYTES + 1, b'{"start_time": 1, "talkgroup": 1'
    )
    causes = {
        "line.csv": "5,000",
        "bytes.csv": "50 MB",
        "rows.csv": "500,000",
        "bomb.xlsx": "200 MB",
        "days.wav": "24 h",
        "call.json": "1,048,576",
    }
    files = [name.replace(".json", ".wav") for name in causes]
    process = start_capped("ingest", *files, "--model", "./none", cwd=tmp_path)
    said = process.communicate()[1].splitlines()
    assert process.returncode == 1
    assert [n for n, cause in causes.items() if not any(n in s and cause in s for s in said)] == []


def test_a_profile_past_its_limit_is_refused(tmp_path):
    sparse(tmp_path / "huge.toml", 100 * limits.MAX_PROFILE_BYTES)
    process = start_capped("parse", "--profile", "huge.toml", "Copy", cwd=tmp_path)
    assert "limit" in process.communicate()[1]


@pytest.fixture
def port(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as unused:
        port = unused.getsockname()[1]
    server = start_capped(
        "serve", "--port", port, "--upload-key", "k", "--model", "./none", cwd=tmp_path
    )
    while server.poll() is None:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            break
        time.sleep(0.1)
    yield port
    assert server.poll() is None
    server.terminate()
    server.communicate()


def post(port, path, body=b"", length=None):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        headers = {"Content-Type": "multipart/form-data; boundary=edge"}
        connection.request("POST", path, body, {**headers, "Content-Length": length or len(body)})
        reply = connection.getresponse()
        return reply.status, reply.read().decode()


def silent_flac(seconds):
    buffer = io.BytesIO()
    frame = av.AudioFrame.from_ndarray(np.zeros((1, 1000 * seconds), np.int16), "s16", "mono")
    frame.sample_rate = 1000
    with av.open(buffer, "w", format="flac") as container:
        stream = container.add_stream("flac", rate=1000, layout="mono")
        container.mux([*stream.encode(frame), *stream.encode(None)])
    return buffer.getvalue()


def test_requests_past_their_limits_are_refused(port):
    assert post(port, "/api/corrections", length=limits.MAX_REQUEST_BYTES + 1)[0] == 413
    assert post(port, "/api/call-upload", length=2 * limits.MAX_UPLOAD_BYTES)[0] == 413
    audio = silent_flac(limits.MAX_UPLOAD_HOURS * 3600 + 60)
    fields = {
        "key": b"k",
        "system": b"1",
        "talkgroup": b"1",
        "dateTime": b"1778360640",
        "audio": audio,
    }
    part = '--edge\r\nContent-Disposition: form-data; name="{}"\r\n\r\n'
    body = b"".join(part.format(name).encode() + value + b"\r\n" for name, value in fields.items())
    status, reply = post(port, "/api/call-upload", body + b"--edge--\r\n")
    assert (status, "limit of 1 h" in reply) == (417, True), reply
