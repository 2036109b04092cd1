"""Who may use the board, and keeping other web sites from using it through a browser."""

import hmac
import ipaddress
from http import HTTPStatus
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import FileResponse, JSONResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from radiolog.board.site import PAGES
from radiolog.common.limits import MAX_REQUEST_BYTES

_UPLOADS = ("POST", "/api/call-upload")  # Has its own key and its own limit.
_SIGNED_IN_FOR_S = 30 * 24 * 3600
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self'; media-src 'self'; connect-src 'self'; worker-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def refusal(status: int, detail: str) -> Response:
    return JSONResponse({"detail": detail}, status)


class Guard:
    """Stands before every route. With no token, only requests addressed to loopback pass."""

    def __init__(self, app: ASGIApp, token: str | None) -> None:
        self._app, self._token = app, token

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        # The pages' own files hold nothing from the log.
        is_static = scope["path"].startswith("/static/")

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                caching = {"Cache-Control": "no-cache" if is_static else "no-store"}
                MutableHeaders(scope=message).update({**_HEADERS, **caching})
            await send(message)

        request = Request(scope)
        answer = _from_another_site(request)
        if answer is None and (request.method, scope["path"]) != _UPLOADS:
            answer = self._misaddressed(request) or _too_large(request)
            answer = answer or (None if is_static else self._unauthorised(request))
        await (answer or self._app)(scope, receive, send_guarded)

    def _misaddressed(self, request: Request) -> Response | None:
        """A site can point its own name at 127.0.0.1. It would still lack a token's cookie."""
        if self._token or is_loopback(_host_name(request.headers.get("host", ""))):
            return None
        return refusal(403, "without a token the board answers only as localhost or 127.0.0.1")

    def _unauthorised(self, request: Request) -> Response | None:
        if self._token is None:
            return None
        # Cookies are shared by all ports of a host, so each token has a cookie of its own.
        name, secret = f"radiolog-{_digest(self._token, 'name')[:8]}", _digest(self._token, "pass")
        is_page = request.method == "GET" and not request.scope["path"].startswith("/api/")
        if is_page and _same(request.query_params.get("token", ""), self._token):
            return _signed_in(request, name, secret)
        scheme, _, bearer = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer" and _same(bearer.strip(), self._token):
            return None
        if _same(request.cookies.get(name, ""), secret):
            return None
        answer = refusal(401, "give the board's token as `Authorization: Bearer TOKEN`")
        if is_page:
            answer = FileResponse(PAGES / "sign-in.html", HTTPStatus.UNAUTHORIZED)
        answer.headers["WWW-Authenticate"] = "Bearer"
        return answer


def _from_another_site(request: Request) -> Response | None:
    """A link from elsewhere may open a page. Nothing else that another site starts is answered."""
    headers = request.headers
    origin = headers.get("origin")
    foreign = origin is not None and origin.partition("://")[2] != headers.get("host")
    follows_link = request.method == "GET" and headers.get("sec-fetch-dest") == "document"
    embedded = headers.get("sec-fetch-site") in ("cross-site", "same-site") and not follows_link
    return refusal(403, "requests from other sites are refused") if foreign or embedded else None


def _too_large(request: Request) -> Response | None:
    if "transfer-encoding" in request.headers:
        return refusal(411, "send a Content-Length")
    if int(request.headers.get("content-length", 0)) > MAX_REQUEST_BYTES:
        return refusal(413, f"the request is over the limit of {MAX_REQUEST_BYTES:,} bytes")
    return None


def _signed_in(request: Request, name: str, secret: str) -> Response:
    """Trades the token in the address for a cookie, which audio and events carry too."""
    url = request.url.remove_query_params("token")
    here = "/" + url.path.lstrip("/\\") + (f"?{url.query}" if url.query else "")
    answer = RedirectResponse(here, HTTPStatus.SEE_OTHER)
    answer.set_cookie(name, secret, _SIGNED_IN_FOR_S, httponly=True, secure=url.is_secure)
    return answer


def _host_name(host: str) -> str | None:
    try:
        return urlsplit(f"//{host}").hostname
    except ValueError:
        return None


def _digest(token: str, purpose: str) -> str:
    return hmac.new(token.encode(), purpose.encode(), "sha256").hexdigest()


def _same(given: str, secret: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), secret.encode())
