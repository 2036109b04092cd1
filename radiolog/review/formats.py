"""The formats of an incident's report."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import tzinfo

from radiolog.common.errors import InputError
from radiolog.review.analysis.review import Review, review_incident
from radiolog.review.exports import ics
from radiolog.review.exports.data import to_json
from radiolog.review.exports.markdown import to_markdown
from radiolog.review.exports.neris import to_neris
from radiolog.review.exports.pages import to_html
from radiolog.review.exports.spreadsheet import to_csv
from radiolog.review.report import report_document
from radiolog.state.log import Log


@dataclass(frozen=True)
class Format:
    title: str
    media_type: str
    suffix: str


FORMATS = {
    "html": Format("After-action report", "text/html", ".html"),
    "markdown": Format("Markdown", "text/markdown", ".md"),
    "csv": Format("Spreadsheet (CSV)", "text/csv", ".csv"),
    "json": Format("JSON", "application/json", ".json"),
    "ics201": Format("ICS 201 Incident Briefing", "text/html", ".html"),
    "ics214": Format("ICS 214 Activity Log", "text/html", ".html"),
    "ics309": Format("ICS 309 Communications Log", "text/html", ".html"),
    "neris": Format("NERIS fragment", "application/json", ".json"),
}


def render_report(
    log: Log,
    incident_id: str,
    format: str = "html",
    *,
    audio: bool = False,
    unit: str | None = None,
    zone: tzinfo | None = None,
    on_caveat: Callable[[str], None] = lambda text: None,
) -> str:
    """`audio` embeds the clips in `html`; `unit` is whose log `ics214` is, by default Command's."""
    if format not in FORMATS:
        raise InputError(f"{format!r} is not a format; use one of: {', '.join(FORMATS)}")
    review = review_incident(log, incident_id, zone)
    for caveat in review.caveats:
        on_caveat(caveat)
    if format == "neris" and review.clock.guessed:
        on_caveat("The NERIS fragment leaves out times that are guessed; give ingest a --start.")
    writers: dict[str, Callable[[Review], str]] = {
        "html": lambda review: to_html(report_document(review, log.audio if audio else None)),
        "markdown": lambda review: to_markdown(report_document(review)),
        "csv": to_csv,
        "json": to_json,
        "ics201": ics.to_ics201,
        "ics214": lambda review: ics.to_ics214(review, unit),
        "ics309": ics.to_ics309,
        "neris": to_neris,
    }
    return writers[format](review)
