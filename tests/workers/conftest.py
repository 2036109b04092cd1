import pytest

from radiolog import Log
from radiolog.workers import Broker
from radiolog.workers.pool import Pool
from tests.workers.rig import Server, Worker
from tests.workers.stand_in import Desk


@pytest.fixture
def server(tmp_path):
    server = Server(tmp_path)
    server.start()
    yield server
    server.kill()


@pytest.fixture
def model(tmp_path):
    """Enough of a model's folder to be told from another."""
    (folder := tmp_path / "model").mkdir()
    (folder / "model.bin").write_text("weights")
    (folder / "tokenizer.json").write_text("{}")
    return str(folder)


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


@pytest.fixture
def hire(server, model, desk, tmp_path):
    """Starts workers. With no command given, their decoder is scripted by `desk`."""
    hired = []

    def hire(count=1, *command, model=model, env=None):
        command = command or ("tests.workers.stand_in", model, desk.folder)
        for _ in range(count):
            hired.append(Worker(server.url, tmp_path / f"said-{len(hired)}", *command, env=env))
        return [worker.wait_until_ready() for worker in hired[-count:]]

    yield hire
    for worker in hired:
        worker.kill()


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def pool(server, model, warnings):
    with Pool(Broker.parse(server.url), model, warnings.append) as pool:
        yield pool


@pytest.fixture
def log(tmp_path):
    with Log(tmp_path / "fire.db", profile="san-francisco", create=True) as log:
        yield log
