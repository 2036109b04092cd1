"""`radiolog parse`: show what the grammar makes of some words."""

import sys
from collections.abc import Iterator
from typing import Annotated

import typer

from radiolog.cli.options import AsJson, ProfileName
from radiolog.cli.terminal import complain, out, plain, print_json
from radiolog.common.errors import InputError
from radiolog.grammar.messages import Message, Parse


def parse(
    text: Annotated[
        list[str],
        typer.Argument(help="A transmission, or - for one on each line of standard input."),
    ],
    profile: ProfileName = None,
    as_json: AsJson = False,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show which words gave each field, and by which rule.")
    ] = False,
) -> None:
    """Turn the words of a transmission into messages.

    Example: radiolog parse --explain "Command, Engine 7, primary on the second floor is all clear"
    """
    from radiolog.grammar.parser import Parser
    from radiolog.profiles import load_profile

    parser = Parser(load_profile(profile or "generic"))
    failed = False
    for number, line in enumerate(_input_lines() if text == ["-"] else [" ".join(text)], 1):
        try:
            parsed = parser.parse(line)
        except InputError as error:
            failed = True
            complain(f"line {number}: {error}")
            if as_json:
                print_json(Parse(line).to_json() | {"error": str(error)})
            continue
        if as_json:
            print_json(_explained(parsed) if explain else parsed.to_json())
            sys.stdout.flush()
        else:
            _show(parsed, explain)
    if failed:
        raise typer.Exit(1)


def _input_lines() -> Iterator[str]:
    """Lines as they come, in UTF-8, in UTF-16 with its mark, or in the Windows code page."""
    stream = sys.stdin.buffer
    for number, raw in enumerate(stream):
        if number == 0 and raw.startswith((b"\xff\xfe", b"\xfe\xff")):
            whole = (raw + stream.read()).decode("utf-16", "replace")
            yield from whole.replace("\r\n", "\n").removesuffix("\n").split("\n")
            return
        try:
            line = raw.decode("utf-8-sig")
        except UnicodeDecodeError:
            line = raw.decode("cp1252", "replace")
        yield line.rstrip("\r\n")


def _explained(parsed: Parse) -> dict[str, object]:
    result = parsed.to_json()
    result["repairs"] = parsed.repairs
    for message, entry in zip(parsed.messages, result["messages"], strict=True):
        entry["sources"] = message.sources
    return result


def _show(parsed: Parse, explain: bool) -> None:
    def say(line: str, style: str = "") -> None:
        out.print(plain(line, style), soft_wrap=True)

    say(parsed.text, "bold")
    parties = {"from": parsed.speaker, "to": parsed.addressee, "incident": parsed.incident}
    if any(parties.values()):
        say("  " + ", ".join(f"{role} {name}" for role, name in parties.items() if name), "dim")
    for heard, read in parsed.repairs if explain else ():
        say(f'  heard "{heard}", read as "{read}"', "yellow")
    for message in parsed.messages:
        alarm = message.kind in ("mayday", "distress")
        for line in _explanation(parsed, message) if explain else [_summary(message)]:
            say(f"  {line}", "bold red" if alarm else "")
    if not parsed.messages:
        say("  no messages", "dim")


def _said(message: Message) -> dict[str, str]:
    return {
        name: _words(value) for name, value in message.fields.items() if value not in (None, [])
    }


def _words(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return " at ".join(str(part) for part in value.values() if part is not None)
    return ", ".join(map(_words, value)) if isinstance(value, list) else str(value)


def _summary(message: Message) -> str:
    fields = "; ".join(f"{name}: {value}" for name, value in _said(message).items())
    return f"{message.kind}{' (doubtful)' if message.doubtful else ''}  {fields}".rstrip()


def _explanation(parsed: Parse, message: Message) -> Iterator[str]:
    def quote(span: tuple[int, int]) -> str:
        return f'"{parsed.text[span[0] : span[1]]}"'

    yield (
        f"{message.kind} from {quote(message.span)} by rule {message.rule}, "
        f"confidence {message.confidence:.2f}{' (doubtful)' if message.doubtful else ''}"
    )
    for name, value in _said(message).items():
        source = (
            f"from {quote(message.sources[name])}" if name in message.sources else "by the rule"
        )
        yield f"  {name}: {value}  {source}"
