from random import Random

import pytest

from radiolog.adaptation import lines


@pytest.mark.parametrize("kind", ["fire", "routine", "mayday", "alike"])
def test_every_line_fills_and_only_maydays_have_the_word(kind, monkeypatch):
    listed = lines.listed
    for template in listed(kind):
        monkeypatch.setattr(lines, "listed", lambda n, t=template: [t] if n == kind else listed(n))
        line = lines.make_line(kind, Random(template))
        assert line.written.isascii() and "{" not in line.written, line
        assert ("mayday" in line.written.lower().replace(" ", "")) == (kind == "mayday"), line


def test_numbers_and_initials_are_read_as_on_the_radio(monkeypatch):
    monkeypatch.setattr(lines, "listed", lambda _: ["RIC at 1205 and 2400 is 10-8 on A7"])
    assert (
        lines.make_line("fire", Random(0)).spoken
        == "rick at 12 oh 5 and 24 hundred is 10 8 on eigh 7"
    )
