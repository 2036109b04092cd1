import json

import numpy as np
import pytest

from radiolog.asr.hearing import HeardWord, Hearing, SpottedMayday
from radiolog.audio.pcm import from_flac, to_flac
from radiolog.common.errors import InputError
from radiolog.common.limits import MAX_CLIP_S
from radiolog.common.vocabulary import Vocabulary
from radiolog.workers import Broker
from radiolog.workers.messages import Job, Reply, read, to_pcm, write
from tests.audio.sounds import talk

ID = "0" * 32


def job(samples):
    vocabulary = Vocabulary(units=("Engine 9",), people=("Muñoz",))
    return Job(id=ID, sender=ID, pcm=to_pcm(samples), vocabulary=vocabulary, emergency=True)


def test_the_longest_clip_arrives_as_the_log_has_it_and_a_longer_is_refused():
    samples = from_flac(to_flac(talk(MAX_CLIP_S)))
    arrived = read(Job, write(job(samples)))
    assert arrived == job(samples)
    assert np.array_equal(arrived.samples, samples)
    with pytest.raises(InputError, match="over the limit"):
        write(job(np.tile(samples, 2)))


def test_a_hearing_arrives_whole():
    words = (HeardWord("Mayday,", 0, np.float32(0.5), np.float64(0.123456789012345)),)
    reply = Reply(job=ID, hearing=Hearing("tiny", "speech", words, SpottedMayday(1, 0, ("word",))))
    assert read(Reply, write(reply)) == reply


@pytest.mark.parametrize(
    "fault",
    [{"sender": "*"}, {"pcm": "AA=="}, {"pcm": "!"}, {"vocabulary": {"units": [9]}}, {"run": "x"}],
)
def test_a_faulty_job_is_refused(fault):
    with pytest.raises(InputError, match="a job is faulty"):
        read(Job, json.dumps({**json.loads(write(job(talk(0.1)))), **fault}))


@pytest.mark.parametrize(
    "fault",
    [
        {"sound": "music"},
        {"words": [{"text": "a", "start_s": 0, "end_s": 1, "confidence": float("nan")}]},
        {"words": [{"text": "\ud800", "start_s": 0, "end_s": 1, "confidence": 1}]},
        {"words": [{"text": "a" * 6000, "start_s": 0, "end_s": 1, "confidence": 1}]},
    ],
)
def test_a_faulty_reply_is_refused(fault):
    hearing = {"model": "tiny", "sound": "speech", **fault}
    with pytest.raises(InputError, match="a reply is faulty"):
        read(Reply, json.dumps({"job": ID, "hearing": hearing}))


def test_a_url_is_read_in_full():
    broker = Broker.parse(" rediss://ann:a%2Fb@c@[::1]:7000/3?ssl_ca_certs=/etc/ca.pem\n")
    assert broker == Broker("::1", 7000, 3, "ann", "a/b@c", True, "/etc/ca.pem")
    assert str(Broker.parse("redis://localhost")) == "localhost:6379"


@pytest.mark.parametrize(
    "url",
    [
        "amqp://:s3cret@localhost",
        ":s3cret@localhost:6379",
        "redis://:s3cret",
        "redis://ann:s3cret/x@localhost",
        "redis://s3cret:12/x@localhost",
        "redis://s3cret:12#x@localhost",
        "redis://localhost?password=s3cret",
        "redis://:s3cret@localhost:99999",
        "redis://:s3cret@local host",
        "redis://:s3cret@localhost/-1",
    ],
)
def test_a_faulty_url_is_refused_without_being_repeated(url):
    with pytest.raises(InputError, match="write the broker like") as refusal:
        Broker.parse(url)
    assert "s3cret" not in str(refusal.value)
