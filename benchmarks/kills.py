"""Killing `ingest`, `listen` and `serve` at random moments, and checking the log after each.

python -m benchmarks.kills [KILLS]
"""

import random
import shutil
import socket
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import closing, suppress
from datetime import timedelta
from http.client import HTTPException
from itertools import count
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

from radiolog import Log, ingest
from radiolog.common import sample

COMMANDS = ("ingest", "listen", "serve")
CALLS = sorted(sample.CALLS.glob("*.wav"), key=lambda path: path.stat().st_size)[:6]
CALLS_FOR_EACH_KILL = 3
PATIENCE_S = 240
KEY = "kills"


class Trial:
    """A log with an open Mayday and reminders, into which one command takes call after call."""

    def __init__(self, command, folder, seed):
        self.command, self.random = command, random.Random(seed)
        self.db, self.calls = folder / "log.db", folder / "calls"
        self.calls.mkdir()
        self.log = Log(self.db, profile=sample.PROFILE, create=True)
        ingest(self.log, [sample.SCRIPT])
        self.script_ended = self.log.present()
        self.before = self.log.status(self.script_ended).to_json()
        first = int((self.script_ended + timedelta(minutes=1)).timestamp())
        self.times = count(first, 30)
        self.offered, self.acknowledged, self.logged = {}, set(), set()

    def kill_once(self):
        for _ in range(CALLS_FOR_EACH_KILL):
            self._offer()
        # Each call is two writes. Counting them lands most kills in the work, not in start-up.
        target = self.log.revision + self.random.randint(0, 2 * CALLS_FOR_EACH_KILL - 1)
        with self._start() as process:
            self._wait(process, lambda: self.log.revision >= target)
            time.sleep(self.random.uniform(0, 0.3))
            process.kill()
        self._check()

    def finish(self):
        with self._start() as process:
            self._wait(process, lambda: len(self._heard()) == len(self.offered))
            process.terminate()
        self._check()
        assert sorted(self._heard()) == sorted(self.offered), "a clip was lost or logged twice"
        live = self.log.status().to_json()
        self.log.rebuild()
        assert self.log.status().to_json() == live, "the derived tables were left wrong"
        self.log.close()

    def _offer(self):
        start = next(self.times)
        call = self.calls / f"107-{start}_851125000.wav"
        self.offered[start] = Path(shutil.copyfile(self.random.choice(CALLS), call))

    def _start(self):
        with socket.create_server(("127.0.0.1", 0)) as unused:
            port = unused.getsockname()[1]
        flags = {
            "ingest": [self.calls],
            "listen": ["--watch", self.calls],
            "serve": ["--port", port, "--upload-key", KEY],
        }[self.command]
        arguments = [self.command, *flags, "--db", self.db, "--model", "tiny", "--threads", 1]
        process = subprocess.Popen(
            [sys.executable, "-m", "radiolog", *map(str, arguments)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        if self.command == "serve":
            threading.Thread(target=self._upload, args=(process, port), daemon=True).start()
        return process

    def _upload(self, process, port):
        """As a recorder does: each call is sent again until it is acknowledged."""
        for start, call in list(self.offered.items()):
            while start not in self.acknowledged and process.poll() is None:
                with suppress(OSError, HTTPException):
                    build_opener(ProxyHandler({})).open(
                        _upload_of(call, start, port), timeout=60
                    ).close()
                    self.acknowledged.add(start)
                time.sleep(0.05)

    def _wait(self, process, is_time):
        deadline = time.monotonic() + PATIENCE_S
        while not is_time() and process.poll() is None:
            if time.monotonic() > deadline:
                process.kill()
                raise AssertionError(f"{self.command} made no progress")
            time.sleep(0.005)

    def _clips(self):
        return [
            heard for heard in self.log.transmissions(since=self.script_ended) if heard.has_audio
        ]

    def _heard(self):
        return [
            int(clip.time.timestamp())
            for clip in self._clips()
            if clip.sound not in ("waiting", "failed")
        ]

    def _check(self):
        with closing(sqlite3.connect(self.db)) as db:
            assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
            twice = "SELECT 1 FROM hearings GROUP BY transmission_id HAVING count(*) > 1"
            assert not db.execute(twice).fetchall(), "a clip was transcribed twice"
        accepted = self.logged | set(self.acknowledged)
        logged = [int(clip.time.timestamp()) for clip in self._clips()]
        self.logged = set(logged)
        assert len(logged) == len(self.logged), "a clip was logged twice"
        assert accepted <= self.logged, "an accepted clip was lost"
        assert self.log.status(self.script_ended).to_json() == self.before, "the incident changed"
        [incident, *_] = self.log.status().to_json()["incidents"]
        assert incident["maydays"][0]["open"], "the Mayday was lost"
        assert "par" in [each["rule"] for each in incident["reminders"]], "a reminder was lost"


def _upload_of(call, start, port):
    fields = {"key": KEY, "system": 1, "talkgroup": 107, "dateTime": start}
    part = '--edge\r\nContent-Disposition: form-data; name="{}"{}\r\n\r\n'
    head = "".join(f"{part.format(name, '')}{value}\r\n" for name, value in fields.items())
    head += part.format("audio", f'; filename="{call.name}"')
    body = head.encode() + call.read_bytes() + b"\r\n--edge--\r\n"
    headers = {"Content-Type": "multipart/form-data; boundary=edge"}
    return Request(f"http://127.0.0.1:{port}/api/call-upload", body, headers)


def survive(command, kills, folder, seed=1):
    """Returns how many calls went in. Raises AssertionError on any damage."""
    trial = Trial(command, folder, seed)
    for _ in range(kills):
        trial.kill_once()
    trial.finish()
    return len(trial.offered)


def main():
    kills = int(sys.argv[1]) if len(sys.argv) > 1 else 51
    for command in COMMANDS:
        with tempfile.TemporaryDirectory() as folder:
            calls = survive(command, kills // len(COMMANDS), Path(folder))
        print(
            f"{command}: {kills // len(COMMANDS)} kills, {calls} calls each logged once, log whole"
        )


if __name__ == "__main__":
    main()
