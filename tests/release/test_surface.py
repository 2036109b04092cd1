"""What was released stays: surface-1.toml lists it. Additions pass, and removals fail."""

import inspect
import json
import tomllib
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

import radiolog
from radiolog.asr.models import models_folder
from radiolog.board.server import BoardSettings, serving
from radiolog.cli.main import build_app
from radiolog.live import Station, StationSettings
from tests.board.client import Client

RELEASED = tomllib.loads(Path(__file__).with_name("surface-1.toml").read_text("utf-8"))

# Enough of a fire to fill the lists and objects of the JSON.
TRAFFIC = [
    "Reported building fire, 810 Folsom Street. Engine 1, Truck 1. Your tactical channel is A8.",
    "Engine 1 on scene at 810 Folsom Street. Two story wood frame, working fire.",
    "Battalion 3 on scene. Battalion 3 will be Folsom Command. Command post is on side A.",
    "Command, Truck 1, checking in, one and four.",
    "Truck 1 from Command, go to the roof. We are going offensive.",
    "Rescue 2 from Command, you are RIC. There are wires down on the Delta side.",
    "Command, Engine 1, first floor, heavy smoke, water on the fire. We need another line.",
    "Control, Folsom Command, give me a second alarm.",
    "All units from Command, give me a PAR.",
    "Command, Truck 1 has PAR.",
    "Mayday, mayday, mayday. Engine 1, second floor, I am trapped with half a tank of air.",
]


@pytest.fixture(scope="module")
def transcript(tmp_path_factory):
    path = tmp_path_factory.mktemp("surface") / "traffic.csv"
    rows = (f'2026-03-14T02:{2 * n:02}:00Z,A8,"{text}"' for n, text in enumerate(TRAFFIC))
    path.write_text("\n".join(["time,channel,text", *rows]), "utf-8")
    return path


@pytest.fixture(scope="module")
def log(transcript):
    with radiolog.Log(transcript.with_name("fire.db"), create=True) as log:
        radiolog.ingest(log, [transcript])
        log.correct("Lee").speaker(2, "Engine 1")
        yield log


def test_the_python_api(log):
    assert breaches(RELEASED["python"], python_api(log)) == []


def test_the_commands_and_their_flags():
    assert breaches(RELEASED["commands"], dict(commands(get_command(build_app())))) == []


def test_the_variable_that_has_no_flag(monkeypatch, tmp_path):
    monkeypatch.setenv("RADIOLOG_MODELS", str(tmp_path))
    assert models_folder() == tmp_path


def test_the_http_api(log):
    api = openapi(log)
    assert breaches(RELEASED["requests"], dict(requests(api))) == []
    assert missing_keys(RELEASED["answers"], answers(api)) == []


def test_the_json_of_the_commands(log, transcript):
    assert missing_keys(RELEASED["json"], printed(log, transcript)) == []


@pytest.mark.parametrize(
    ("now", "expected"),
    [
        ("<a>! <b> --c", []),
        ("<a> <b> <new> --c --new", []),
        ("<a>! <b>", ["f: --c is gone"]),
        ("<a>! <b> --c --new!", ["f: --new is newly required"]),
        ("<a>! <b>! --c", ["f: b is newly required"]),
        ("<a>! <new> <b> --c", ["f: <a> <b> no longer come first"]),
    ],
)
def test_only_what_breaks_a_caller_is_a_breach(now, expected):
    assert breaches({"f": "<a>! <b> --c"}, {"f": now.split()}) == expected


def breaches(released, present):
    return [
        f"{name}: {fault}"
        for name, words in released.items()
        for fault in (faults(words.split(), present[name]) if name in present else ["gone"])
    ]


def faults(old, new):
    def names(words):
        return {each.strip("<>!") for each in words}

    def required(words):
        return names(each for each in words if each.endswith("!"))

    def positional(words):
        return [each.rstrip("!") for each in words if each.startswith("<")]

    yield from (f"{name} is gone" for name in sorted(names(old) - names(new)))
    yield from (f"{name} is newly required" for name in sorted(required(new) - required(old)))
    if positional(new)[: len(positional(old))] != positional(old):
        yield f"{' '.join(positional(old))} no longer come first"


def word(name, *, required=False, positional=False):
    return (f"<{name}>" if positional else name) + ("!" if required else "")


def missing_keys(released, documents):
    return [
        f"{name} {path}: {key} is gone"
        for name, paths in released.items()
        for path, keys in paths.items()
        for key in sorted(spelt_out(keys) - keys_at(path, documents.get(name, [])))
    ]


def spelt_out(keys):
    return {key for each in keys.split() for key in RELEASED["shapes"].get(each, each).split()}


def keys_at(path, values):
    for step in filter(None, path.replace("[]", ".[]").split(".")):
        values = [child for value in values for child in children(value, step)]
    keys = {key for value in values if isinstance(value, dict) for key in value}
    return keys | {"*"} if keys else keys


def children(value, step):
    match value, step:
        case list(), "[]":
            return value
        case dict(), "*":
            return value.values()
        case dict(), _ if step in value:
            return [value[step]]
    return []


def python_api(log):
    parser = radiolog.Parser(radiolog.load_profile())
    parse = parser.parse("Engine 1: 1 & 2")
    owners = {
        "Parser": parser,
        "Parser.parse()": parse,
        "Parser.parse().messages[]": parse.messages[0],
        "ingest()": radiolog.ingest(log, []),
        "Log": log,
        "Log.status()": log.status(),
        "Log.transmission()": log.transmission(1),
        "Log.correct()": log.correct("Lee"),
        "Log.corrections()[]": log.corrections()[0],
    }
    found = {"radiolog": radiolog.__all__}
    found |= {name: parameters(getattr(radiolog, name)) for name in radiolog.__all__}
    for name, owner in owners.items():
        found[f"{name}.*"] = dir(owner)
        for member in dir(owner):
            if inspect.isfunction(getattr(type(owner), member, None)):
                found[f"{name}.{member}"] = parameters(getattr(owner, member))
    return found


def parameters(function):
    if isinstance(function, type) and issubclass(function, Exception):
        return []  # A built-in's signature cannot be read.
    return [
        word(
            each.name,
            required=each.default is each.empty,
            positional=each.kind is each.POSITIONAL_OR_KEYWORD,
        )
        for each in inspect.signature(function).parameters.values()
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
    ]


def commands(command, name="radiolog"):
    words = ["--help"] if command.add_help_option else []
    for each in command.params:
        if each.param_type_name == "argument":
            words.append(word(each.name, required=each.required, positional=True))
            continue
        variables = [each.envvar] if isinstance(each.envvar, str) else each.envvar or []
        for flag in each.opts + each.secondary_opts:
            words.append(word(flag, required=each.required))
            words += [f"{flag}=${variable}" for variable in variables]
    yield name, words
    for part, subcommand in getattr(command, "commands", {}).items():
        yield from commands(subcommand, f"{name} {part}")


def openapi(log):
    with (
        Station(log, StationSettings()) as station,
        serving(station, BoardSettings(), print) as address,
    ):
        return Client(address).get("/api/openapi.json").json


def routes(api):
    for path, methods in api["paths"].items():
        yield from ((f"{method.upper()} {path}", route) for method, route in methods.items())


def requests(api):
    for name, route in routes(api):
        query = [each for each in route.get("parameters", []) if each["in"] == "query"]
        words = [word(f"?{each['name']}", required=each["required"]) for each in query]
        for body in variants(json_schema(route.get("requestBody", {})), api):
            fields = body.get("properties", {})
            named = [word(each, required=each in body.get("required", ())) for each in fields]
            if action := fields.get("action"):
                for each in action.get("enum") or [action["const"]]:
                    yield f"{name} {each}", named
            else:
                words += named
        yield name, words


def answers(api):
    """By route, as documents: a schema's own name is not public, so only paths are held."""
    return {
        name: [
            example
            for status, answer in route["responses"].items()
            if status.startswith("2")
            for example in examples(json_schema(answer), api)
        ]
        for name, route in routes(api)
    }


def json_schema(message):
    return message.get("content", {}).get("application/json", {}).get("schema", {})


def variants(schema, api):
    if "$ref" in schema:
        schema = api["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    choices = schema.get("oneOf") or schema.get("anyOf")
    return [each for choice in choices for each in variants(choice, api)] if choices else [schema]


def examples(schema, api):
    """The lists and objects that a schema allows, with None for every plain value."""

    def inner(part):
        return next(examples(part, api), None)

    for each in variants(schema, api):
        if "items" in each:
            yield list(examples(each["items"], api))
        elif "properties" in each:
            yield {key: inner(part) for key, part in each["properties"].items()}
        elif isinstance(each.get("additionalProperties"), dict):
            yield {"any": inner(each["additionalProperties"])}


def printed(log, transcript):
    app, db = build_app(), ["--db", str(log.path)]

    def run(*arguments):
        done = CliRunner().invoke(app, arguments, "\n".join(TRAFFIC), catch_exceptions=False)
        assert done.exit_code == 0, done.output
        return done.stdout

    def lines(*arguments):
        return [json.loads(line) for line in run(*arguments, "--json").splitlines()]

    return {
        "parse": lines("parse", "-"),
        "parse --explain": lines("parse", "--explain", "-"),
        "ingest": lines("ingest", str(transcript), *db),
        "log": lines("log", *db),
        "status": lines("status", *db),
        "correct list": lines("correct", "list", *db),
        "draft": lines("draft", "progress", *db),
        "stats": [json.loads(run("stats", "--json", *db))],
        "report": [json.loads(run("report", "Folsom", "--format", "json", *db))],
    }
