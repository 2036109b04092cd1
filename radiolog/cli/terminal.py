"""Writing to the terminal. Results go to standard output, all else to standard error."""

import json
from dataclasses import dataclass
from typing import Any

from rich.console import Console, ConsoleOptions, RenderResult
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn
from rich.text import Text

from radiolog.common.text import printable

# Markup is off, so that brackets in a transcript stay text.
out = Console(markup=False, emoji=False, highlight=False)
err = Console(markup=False, emoji=False, highlight=False, stderr=True)

_NARROWEST_COLUMN = 20


def plain(text: object, style: str = "") -> Text:
    """Users' text, safe to print."""
    return Text(printable(str(text)), style=style)


@dataclass(frozen=True)
class Hanging:
    """Text that wraps to the right of its label."""

    label: Text
    text: Text

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        indent = self.label.cell_len
        lines = self.text.wrap(console, max(_NARROWEST_COLUMN, options.max_width - indent))
        for number, line in enumerate(lines):
            line.rstrip()
            yield Text.assemble(" " * indent if number else self.label, line)


def print_json(value: Any) -> None:
    print(json.dumps(value))


def complain(cause: str) -> None:
    err.print(Text.assemble(("error: ", "bold red"), plain(cause)), soft_wrap=True)


def note(text: str) -> None:
    err.print(Text.assemble(("note: ", "yellow"), plain(text)), soft_wrap=True)


def progress_bar() -> Progress:
    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        MofNCompleteColumn(),
        TimeRemainingColumn(),
        console=err,
        transient=True,
        disable=not err.is_terminal,
        redirect_stdout=out.is_terminal,
    )
