"""Keeps a confidential memory from other machines and other sites."""

import base64
import ipaddress
import os
import re
from contextlib import suppress
from hmac import compare_digest
from itertools import product, starmap
from urllib.parse import unquote_to_bytes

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


def refusal(request: Request, token: str, session: str) -> Response | None:
    """Without a token the Host must be this machine's, or else a site could point its own name here.

    `session` serves in place of the token. The page keeps it, and it is worth nothing once this server has stopped.
    """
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
    secrets = os.fsencode(token), session.encode()
    if token and not is_public and not any(starmap(compare_digest, product(_shown(request), secrets))):
        return refused(401, "This server needs its token. Enter it on the page, or send `Authorization: Bearer TOKEN`.")
    return None


def _shown(request: Request) -> list[bytes]:
    """Clients that take only an address can give the token as its password, or in its query. A + there may be one."""
    scheme, _, value = request.headers.get("authorization", "").encode("latin-1").partition(b" ")
    if scheme.lower() == b"basic":
        with suppress(ValueError):
            value = base64.b64decode(value).partition(b":")[2]
    in_query = re.search(rb"(?:^|&)token=([^&]*)", request.scope["query_string"])
    written = in_query[1] if in_query else b""
    return [value, unquote_to_bytes(written), unquote_to_bytes(written.replace(b"+", b" "))]
