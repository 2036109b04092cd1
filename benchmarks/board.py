"""How fast the board is: python -m benchmarks.board

A real `radiolog serve` runs on a large log. Pages are loaded in Chromium with an empty cache. Then,
while the server transcribes without pause, lines are logged at a third alarm, and each is timed
from its commit until the last of 20 open boards has it. One board is a Chromium page, timed until
the words are in its document. The others make the same requests as a page and draw nothing, since
in use they are on other devices; --pages makes more of them real.
"""

import argparse
import statistics
import threading
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote
from uuid import uuid4

from benchmarks.logs import build_log
from radiolog import Log
from radiolog.audio.files import read_clips
from radiolog.common import sample
from radiolog.common.times import iso, now
from tests.board.browser import chromium, command
from tests.board.client import Client, eventually
from tests.board.scenes import THIRD_ALARM, play, say

BOARDS = 20
MESSAGES = 40
LOADS = 5
BETWEEN_MESSAGES_S = 0.7
STARTING_S = 5  # The server loads its grammar in the background.
SCREEN = {"width": 1366, "height": 768}

# Notes when each numbered radio check first stands in the page.
WATCH = """() => {
  window.arrivals = {};
  new MutationObserver(() => {
    for (const [, number] of document.body.textContent.matchAll(/radio check (\\d+)\\./g)) {
      arrivals[number] ??= Date.now() / 1000;
    }
  }).observe(document.body, { subtree: true, childList: true, characterData: true });
}"""
SHOWN_AT = """(selector) => new MutationObserver(() => {
  if (document.querySelector(selector)) window.shownAt ??= performance.now();
}).observe(document, { subtree: true, childList: true })"""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--transmissions", type=int, default=100_000)
    parser.add_argument("--model", default="small")
    parser.add_argument("--pages", type=int, default=1, choices=range(1, BOARDS + 1), metavar="N")
    options = parser.parse_args()
    with TemporaryDirectory() as scratch:
        path = Path(scratch, "board.db")
        build_log(path, options.transmissions)
        with Log(path) as log, chromium() as browser:
            old = log.incidents(last=20, routine=False)[0]
            play(log, THIRD_ALARM)
            with command("serve", "--db", path, "--model", options.model) as (_, address):
                time.sleep(STARTING_S)
                print(f"A log of {log.count():,} transmissions")
                time_pages(browser, address, log.incident("Valencia"), old)
                time_messages(browser, address, log, options.pages)


def time_pages(browser, address, fire, old):
    pages = {
        "overview": ("/", ".overview:has(.card):has(.earlier)"),
        "third alarm": (f"/incidents/{fire.id}", ".unit"),
        "replay": (f"/incidents/{old.id}?at={quote(iso(old.last_heard))}", ".unit"),
        "search for a common word": ("/search?q=command", ".traffic"),
    }
    for name, (path, selector) in pages.items():
        loads_ms = [load_ms(browser, address + path, selector) for _ in range(LOADS)]
        print(
            f"Page load, {name}: median {statistics.median(loads_ms):.0f} ms, "
            f"slowest {max(loads_ms):.0f} ms (target 1000 ms)"
        )


def load_ms(browser, url, selector):
    with browser.new_context(viewport=SCREEN) as context:
        page = context.new_page()
        page.add_init_script(f"({SHOWN_AT})({selector!r})")
        page.goto(url)
        page.wait_for_selector(selector)
        return page.evaluate("shownAt")


def time_messages(browser, address, log, real_pages):
    path = f"/incidents/{log.incident('Valencia').id}"
    pages = [browser.new_page(viewport=SCREEN) for _ in range(real_pages)]
    for page in pages:
        page.goto(address + path)
        page.wait_for_selector(".unit")
        page.evaluate(WATCH)
    arrivals = [{} for _ in range(BOARDS - real_pages)]
    for each in arrivals:
        threading.Thread(target=follow, args=(address, path, each), daemon=True).start()
    committed, clips = log_messages(log, Client(address))
    for page in pages:
        page.wait_for_selector(f"text=radio check {MESSAGES - 1}.")
        arrivals.append({int(number): at for number, at in page.evaluate("arrivals").items()})
    eventually(lambda: all(len(each) == MESSAGES for each in arrivals))
    delays_ms = [1000 * (max(each[n] for each in arrivals) - at) for n, at in enumerate(committed)]
    print(
        f"A message on all {BOARDS} boards ({real_pages} in Chromium): "
        f"median {statistics.median(delays_ms):.0f} ms, "
        f"95th percentile {statistics.quantiles(delays_ms, n=20)[-1]:.0f} ms, "
        f"slowest {max(delays_ms):.0f} ms of {MESSAGES} (target 250 ms); "
        f"{clips} clips were transcribed meanwhile"
    )


def log_messages(log, api):
    """Returns when each was committed, and how many clips were transcribed in that time."""
    [clip] = read_clips(sorted(sample.CALLS.glob("*.wav"))[1])

    def keep_transcribing():
        wanted = 3 - len(log.queue.waiting())
        for _ in range(wanted):
            origin = replace(clip.origin, time=now(), fingerprint=uuid4().hex)
            log.add_clip(replace(clip, origin=origin))
        return wanted

    keep_transcribing()
    eventually(lambda: api.get("/api/health").json["model"] == "ready", within_s=600)
    committed, clips = [], 0
    for number in range(MESSAGES):
        clips += keep_transcribing()
        time.sleep(BETWEEN_MESSAGES_S)
        say(log, f"Command, Engine 7, radio check {number}.", "A8")
        committed.append(time.time())
    return committed, clips


def follow(address, path, arrivals):
    """What a page does: on each overview event, fetch the incident's board."""
    api = Client(address)
    with suppress(OSError):  # The server stops at the end.
        for name, _ in api.events():
            board = api.get(f"/api{path}").body if name == "overview" else b""
            while f"radio check {len(arrivals)}.".encode() in board:
                arrivals[len(arrivals)] = time.time()


if __name__ == "__main__":
    main()
