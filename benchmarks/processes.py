"""Timing a whole process, start-up included."""

import os
import subprocess
import sys
import time


def run(*arguments):
    """A Python process's seconds on the clock, its peak megabytes, and what it printed."""
    started = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.PIPE
    ) as process:
        printed = process.stdout.read().decode()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {arguments[:3]}")
    return time.perf_counter() - started, usage.ru_maxrss / 1024, printed
