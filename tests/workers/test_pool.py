import base64
import json
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from radiolog.common.errors import ModelError
from radiolog.common.vocabulary import Vocabulary
from radiolog.workers import Broker, NoWorkers
from radiolog.workers.exchange import TASK, celery_app, queue_of
from radiolog.workers.messages import decoder_id
from radiolog.workers.pool import Pool
from tests.audio.sounds import talk
from tests.live.rig import SPOTTED, free_port, until
from tests.workers.rig import PASSWORD

PLAIN = Vocabulary()


def send(pool, seconds, emergency=False):
    return pool.send(talk(seconds), PLAIN, emergency)


def lengths(desk):
    return [seconds for _, seconds in desk.started]


def test_an_emergency_overtakes_at_the_broker_and_recordings_give_way(
    server, model, hire, desk, pool
):
    hire()
    until(lambda: pool.size)
    desk.hold(0.1)
    with Pool(Broker.parse(server.url), model, print, background=True) as archive:
        answers = [send(pool, 0.1)]
        until(lambda: desk.started)
        answers += [send(archive, 0.2), send(pool, 0.3), send(pool, 0.4), send(pool, 0.5, True)]
        withdrawn = send(pool, 0.6, True)
        pool.withdraw(withdrawn)
        desk.let_go()
        assert [pool.hearing(answer).text for answer in answers] == ["copy"] * 5
    assert lengths(desk) == [0.1, 0.5, 0.3, 0.4, 0.2]


def test_a_clip_that_harms_a_decoder_fails_alone(hire, desk, pool):
    [worker] = hire()
    until(lambda: pool.size)
    desk.script({0.1: "raise", 0.2: "word " * 2000, 0.3: "crash", 0.4: "{units} copies"})
    for seconds, cause in ((0.1, "out of memory"), (0.2, "limit"), (0.3, "3 workers were lost")):
        with pytest.raises(ModelError, match=cause):
            until(lambda seconds=seconds: words_or_none(pool, seconds))
    assert until(lambda: words_or_none(pool, 0.4)) == "Engine 9 copies"
    assert pool.spot(talk(1), emergency=True) == SPOTTED
    assert pool.spot(talk(1), emergency=False) is None
    assert "starting it again" in worker.said


def words_or_none(pool, seconds):
    vocabulary = Vocabulary(units=("Engine 9",))
    try:
        return pool.transcribe(talk(seconds), vocabulary=vocabulary, emergency=False).text
    except NoWorkers:  # The only worker was starting its decoder again.
        return None


def test_a_model_is_known_by_its_files_and_another_is_named_and_not_used(
    model, hire, desk, pool, warnings, tmp_path
):
    other = shutil.copytree(model, tmp_path / "other")
    (other / "model.bin").write_text("tuned weights")
    [stranger] = hire(model=other)
    until(lambda: warnings)
    assert f"/{stranger.process.pid} is not used: its model {other}" in warnings[0]
    assert "no worker with the model" in pool.alarm
    assert isinstance(send(pool, 0.1).exception(), NoWorkers)
    [same] = hire(model=shutil.copytree(model, tmp_path / "renamed"))
    until(lambda: pool.size)
    assert {pool.hearing(each).model for each in [send(pool, 0.1) for _ in range(6)]} == {model}
    assert {pid for pid, _ in desk.started} == {same.process.pid}
    assert (pool.size, len(warnings)) == (1, 1)


def test_a_worker_told_to_stop_finishes_its_clip_and_leaves(server, hire, desk, pool):
    [worker] = hire()
    until(lambda: pool.size)
    desk.hold(0.1)
    answer = send(pool, 0.1)
    until(lambda: desk.started)
    worker.process.send_signal(signal.SIGINT)
    desk.let_go()
    assert pool.hearing(answer).text == "copy"
    assert worker.process.wait() == 0
    assert not server.client.keys("radiolog:worker:*")
    assert "Traceback" not in worker.said


def test_a_job_that_vanishes_from_the_queue_is_sent_again(server, hire, desk, pool):
    hire()
    until(lambda: pool.size)
    desk.hold(0.1)
    send(pool, 0.1)
    until(lambda: desk.started)
    answer = send(pool, 0.2)
    [queue] = server.client.keys("radiolog:jobs.*")
    message = json.loads(server.client.rpop(queue))
    assert message["content-type"] == "application/json"
    [[job], *_] = json.loads(base64.b64decode(message["body"]))
    assert len(base64.urlsafe_b64decode(json.loads(job)["pcm"])) == 2 * len(talk(0.2))
    desk.let_go()
    assert pool.hearing(answer).text == "copy"
    assert lengths(desk) == [0.1, 0.2]


class Touch:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_faulty_messages_are_ignored_at_both_ends(server, model, hire, pool, warnings, tmp_path):
    [worker] = hire(env={"CELERY_BROKER_URL": "memory://"})
    until(lambda: pool.size)
    queue, unpickled = queue_of(decoder_id(model)), tmp_path / "unpickled"
    with celery_app(Broker.parse(server.url)) as app:
        app.send_task(TASK, [Touch(unpickled)], queue=queue, serializer="pickle")
        for faulty in (7, "{}", "x" * 3_000_000):
            app.send_task(TASK, [faulty], queue=queue)
    server.client.lpush(f"radiolog:{queue}", "not JSON")
    until(lambda: worker.said.count("takes clips") == 2)
    assert worker.said.count("ignored") == 3
    server.client.rpush(f"radiolog:replies:{pool._id}", "[", "x" * 300_000)
    until(lambda: len(warnings) == 2)
    assert until(lambda: words_or_none(pool, 0.1)) == "copy"
    assert "over the limit" in worker.said
    assert "over the limit" in warnings[1]
    assert not unpickled.exists()


def test_a_broker_that_is_full_or_frozen_hands_clips_back(server, hire, desk, pool):
    hire()
    until(lambda: pool.size)
    server.client.config_set("maxmemory", 1)
    assert "refuses commands" in str(send(pool, 0.1).exception())
    server.client.config_set("maxmemory", 0)
    until(lambda: pool.size)
    server.process.send_signal(signal.SIGSTOP)
    assert "does not answer" in str(send(pool, 0.1).exception())


def test_a_wrong_password_is_named_but_not_shown(server, model):
    with Pool(Broker.parse(server.url.replace("s3cret", "wr0ng")), model, print) as pool:
        assert "another user or password" in pool.alarm
        assert "wr0ng" not in pool.alarm
    assert PASSWORD not in repr(Broker.parse(server.url))


def test_tls_needs_a_trusted_certificate(server, model, hire, tmp_path):
    key, certificate, port = tmp_path / "key.pem", tmp_path / "certificate.pem", free_port()
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext"
    names = ["subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]
    subprocess.run([*make.split(), *names], check=True, capture_output=True)
    server.kill()
    server.start(
        *("--tls-port", port, "--tls-auth-clients", "no"),
        *("--tls-key-file", key, "--tls-cert-file", certificate),
    )
    url = server.url.replace("redis:", "rediss:").replace(str(server.port), str(port))
    with Pool(Broker.parse(url), model, print) as pool:
        assert "not trusted" in pool.alarm
    url += f"?ssl_ca_certs={certificate}"
    hire(env={"RADIOLOG_BROKER": url})
    with Pool(Broker.parse(url), model, print) as pool:
        assert pool.hearing(send(pool, 0.1)).text == "copy"
