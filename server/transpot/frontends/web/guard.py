"""Keeps a confidential memory from other machines and other sites."""

import base64
import ipaddress
import re
from contextlib import suppress
from hmac import compare_digest

from starlette.requests import Request
from starlette.responses import JSONResponse, Response

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    return host.lower() == "localhost"


def refused(status: int, message: str) -> Response:
    return JSONResponse({"error": {"message": message.encode(errors="replace").decode()}}, status)


def secured(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


def refusal(request: Request, token: str) -> Response | None:
    """Without a token the Host must be this machine's, or else a site could point its own name here."""
    host = request.headers.get("host", "")
    if not token and not is_loopback(re.sub(r":\d*$", "", host)):
        return refused(403, "Host: this server answers only to localhost and 127.0.0.1. Use one, or set --token.")
    origin = request.headers.get("origin")
    if origin and origin.partition("://")[2] != host:
        return refused(403, "Origin: pages of other sites may not use this server.")
    # A link may lead to the page, but no other site may load an answer, even blindly.
    if request.headers.get("sec-fetch-site") in ("cross-site", "same-site") and request.scope["path"] != "/":
        return refused(403, "Sec-Fetch-Site: pages of other sites may not use this server.")
    # The page's own files hold nothing of the memory.
    is_public = request.scope["path"] == "/" or request.scope["path"].startswith("/static/")
    if (
        token
        and not is_public
        and not any(compare_digest(secret.encode(errors="replace"), token.encode()) for secret in _shown(request))
    ):
        return refused(401, "This server needs its token. Send `Authorization: Bearer TOKEN`, or add ?token=TOKEN.")
    return None


def _shown(request: Request) -> list[str]:
    """Clients that take only an address can give the token as its password."""
    scheme, _, value = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() == "basic":
        with suppress(ValueError):
            value = base64.b64decode(value).decode().partition(":")[2]
    return [value, request.query_params.get("token", "")]
