"""Query parameters that several routes share."""

from datetime import datetime
from typing import Annotated

from fastapi import Query

from radiolog.common.times import parse_time

At = Annotated[str | None, Query(description="ISO 8601; in the server's zone unless it has one.")]
Limit = Annotated[int, Query(ge=1, le=1000, description="How many of the latest.")]


def time_or_none(text: str | None) -> datetime | None:
    return None if text is None else parse_time(text)
