"""The grammar's speed on one core, and how its time grows with a line's length.

python -m benchmarks.grammar
"""

import time
import tomllib
from pathlib import Path

from radiolog.common.limits import MAX_LINE_CHARS
from radiolog.grammar.parser import Parser
from radiolog.profiles import load_profile

PHRASES = Path(__file__).parents[1] / "tests" / "grammar" / "phrases"
TARGET_PER_S = 500
GROWTH = 8
MOST_GROWTH = 1.5  # In time for each character. Quadratic time would give GROWTH.


def best_cpu_s(work, runs=5):
    """The first run also compiles the templates that it meets, which happens once a process."""
    times = []
    for _ in range(runs):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def transmissions():
    parsers = {}
    return [
        (parsers.setdefault(profile, Parser(load_profile(profile))), phrase["text"])
        for path in sorted(PHRASES.rglob("*.toml"))
        for profile, phrases in tomllib.loads(path.read_text(encoding="utf-8")).items()
        for phrase in phrases
    ]


def growth(parser, unit):
    """The time for each character of the longest line, against that of a shorter one."""
    short = (unit * MAX_LINE_CHARS)[: MAX_LINE_CHARS // GROWTH]
    long = short * GROWTH
    long_s = best_cpu_s(lambda: parser.parse(long))
    return long_s / GROWTH / best_cpu_s(lambda: parser.parse(short)), long_s


def main():
    calls = transmissions()
    seconds = best_cpu_s(lambda: [parser.parse(text) for parser, text in calls])
    print(f"{len(calls) / seconds:.0f} transmissions a second (target {TARGET_PER_S})")

    traffic = " ".join(text for _, text in calls[::20])
    lines = {
        "mixed traffic": traffic[: MAX_LINE_CHARS // GROWTH],
        "no punctuation": traffic.replace(",", "").replace(".", "")[: MAX_LINE_CHARS // GROWTH],
        "call signs": "Engine 1 and ",
        "numbers": "one ",
        "Maydays": "mayday ",
        "orders": "Truck 2 go to the roof, ",
        "conditions": "if the fire is not out ",
        "places": "second floor, ",
    }
    parser = Parser(load_profile("san-francisco"))
    for name, unit in lines.items():
        ratio, long_s = growth(parser, unit)
        print(
            f"{name}: {ratio:.2f} times the time a character on a line {GROWTH} times as long "
            f"(target under {MOST_GROWTH}); {1000 * long_s:.0f} ms at the limit"
        )


if __name__ == "__main__":
    main()
