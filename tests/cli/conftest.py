import json
import shutil
from pathlib import Path

import pytest

from radiolog import Log, ingest
from radiolog.common import sample


@pytest.fixture(scope="session")
def scripted_log(tmp_path_factory):
    path = tmp_path_factory.mktemp("script") / "log.db"
    with Log(path, profile=sample.PROFILE, create=True) as log:
        ingest(log, [sample.SCRIPT])
    return path


@pytest.fixture
def db(scripted_log, tmp_path):
    """A log of the sample's script, for this test alone."""
    return Path(shutil.copy(scripted_log, tmp_path))


@pytest.fixture(scope="session")
def json_lines(radiolog):
    def run(*args, **options):
        done = radiolog(*args, "--json", **options)
        return [json.loads(line) for line in done.stdout.splitlines()]

    return run
