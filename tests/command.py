"""Running the real command in a process of its own, without paying for spaCy's import each time.

Each is forked from a server that has the grammar loaded, and nothing that reads the environment.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["tests.preloaded", __name__])
_STREAMS = {"stdin": "r", "stdout": "w", "stderr": "w"}


def run_command(args, stdin, env, cwd):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "stdin").write_text(stdin, "utf-8")
        process = _FORKS.Process(target=_in_child, args=(args, env, cwd or Path.cwd(), folder))
        process.start()
        process.join()
        printed = [(folder / name).read_text("utf-8") for name in ("stdout", "stderr")]
    return subprocess.CompletedProcess(args, process.exitcode, *printed)


def _in_child(args, env, cwd, folder):
    for number, (name, mode) in enumerate(_STREAMS.items()):
        file = (folder / name).open(mode, encoding="utf-8")
        os.dup2(file.fileno(), number)
        setattr(sys, name, open(number, mode, encoding="utf-8", closefd=False))  # noqa: SIM115
    os.environ.clear()
    os.environ.update(env)
    sys.path[:0] = filter(None, env.get("PYTHONPATH", "").split(os.pathsep))
    time.tzset()
    os.chdir(cwd)
    sys.argv = ["radiolog", *args]

    from radiolog.cli.main import main

    main()
