"""A real worker around a scripted decoder, for tests of what is decoded where and when.

python -m tests.workers.stand_in MODEL DESK

The decoder knows a clip by its length. Files in the folder DESK script it and record its work.
"""

import json
import os
import sys
import time
from pathlib import Path

from radiolog.audio.pcm import SAMPLE_RATE
from radiolog.processing.transcription import DecoderLost
from radiolog.workers import Broker
from radiolog.workers.service import run_worker
from tests.live.rig import SPOTTED, hearing


class Desk:
    def __init__(self, folder):
        self.folder = Path(folder)
        self._journal = self.folder / "journal"
        self._journal.touch()

    def script(self, words):
        """By a clip's length. "{units}" stands for those in its vocabulary."""
        (self.folder / "words").write_text(json.dumps(words))

    def hold(self, seconds):
        """The first worker to get that clip stays in the middle of it."""
        (self.folder / f"hold-{seconds}").touch()

    def let_go(self):
        for held in self.folder.glob("held-*"):
            held.unlink()

    @property
    def started(self):
        """The process and the length of each clip begun, in order."""
        return [tuple(json.loads(line)) for line in self._journal.read_text().splitlines()]

    def start(self):
        pass

    def close(self):
        pass

    def transcribe(self, samples, *, vocabulary, emergency):
        seconds = round(len(samples) / SAMPLE_RATE, 2)
        held = self.folder / f"held-{os.getpid()}"
        if (self.folder / f"hold-{seconds}").exists():
            (self.folder / f"hold-{seconds}").rename(held)
        with self._journal.open("a") as journal:
            print(json.dumps([os.getpid(), seconds]), file=journal)
        while held.exists():
            time.sleep(0.01)
        words = self.folder / "words"
        said = json.loads(words.read_text()).get(str(seconds), "copy") if words.exists() else "copy"
        if said == "raise":
            raise RuntimeError("out of memory")
        if said == "crash":
            raise DecoderLost("the decoder crashed")
        return hearing(said.format(units=" ".join(vocabulary.units)))

    def spot(self, samples, *, emergency):
        return SPOTTED if emergency else None


if __name__ == "__main__":
    model, desk = sys.argv[1:]
    broker = Broker.parse(os.environ["RADIOLOG_BROKER"])
    run_worker(broker, model, Desk(desk), lambda text: print(text, flush=True))
