"""Self-contained HTML pages, from the templates."""

from base64 import b64encode
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from radiolog.common.text import printable
from radiolog.review.chart import Chart
from radiolog.review.document import Document, Table


def to_html(document: Document) -> str:
    return render_page("document.html", document=document)


def render_page(template: str, **values: object) -> str:
    return printable(_environment().get_template(template).render(values)) + "\n"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("radiolog.review"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: "" if value is None else value,
    )
    environment.filters["css_string"] = _css_string
    environment.filters["base64"] = lambda data: Markup(b64encode(data).decode())
    environment.tests["table"] = lambda block: isinstance(block, Table)
    environment.tests["chart"] = lambda block: isinstance(block, Chart)
    return environment


def _css_string(text: str) -> Markup:
    """HTML's escapes mean nothing inside a style element, so CSS's own are used."""
    safe = (each if each.isascii() and each.isalnum() else f"\\{ord(each):x} " for each in text)
    return Markup(f'"{"".join(safe)}"')
