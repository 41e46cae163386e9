"""The web application: its routes, and the server that runs it."""

import json
import secrets
import socket
from collections.abc import Callable
from functools import partial
from importlib.resources import files

import uvicorn
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from transpot.base.limits import STDIO_MESSAGE_BYTES, too_large
from transpot.engine import Engine
from transpot.errors import TranspotError
from transpot.frontends.jsonrpc import methods, stdio
from transpot.frontends.jsonrpc.methods import Refusal
from transpot.frontends.web import amagama, guard
from transpot.frontends.web.guard import is_loopback
from transpot.results import json_line, plain

_SHORTEST_TOKEN = 12

# Windows takes media types from its registry, where they are often wrong.
_MEDIA = {"html": "text/html", "js": "text/javascript", "css": "text/css"}
_STATUS = {methods.UNKNOWN_METHOD: 404, methods.UNUSABLE_INPUT: 503, methods.INTERNAL_ERROR: 500}


def listening(host: str, port: int, token: str) -> socket.socket:
    if not is_loopback(host) and len(token) < _SHORTEST_TOKEN:
        raise TranspotError(
            f"--host {host} opens the memory to other machines, so it needs a token. "
            f"Set TRANSPOT_TOKEN or --token to a secret of {_SHORTEST_TOKEN} characters or more."
        )
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise TranspotError(f"{host}:{port} cannot be used ({error.strerror}). Choose another --port.") from None


def serve(engine: Engine, listener: socket.socket, token: str, say: Callable[[str], None]) -> None:
    """Until Ctrl+C."""
    engine.wait_for_memory()
    host, port = listener.getsockname()[:2]
    shown_host = f"[{host}]" if ":" in host else host
    hint = "It will ask for the token. " if token else ""
    say(f"The concordance is at http://{shown_host}:{port}/  {hint}Press Ctrl+C to stop.")
    config = uvicorn.Config(
        _application(engine, token),
        log_level="error",
        lifespan="off",
        ws="none",
        proxy_headers=False,
        timeout_graceful_shutdown=1,
    )
    uvicorn.Server(config).run([listener])


def _application(engine: Engine, token: str) -> ASGIApp:
    static = {file.name: file for file in files("transpot.frontends.web").joinpath("static").iterdir()}
    session = secrets.token_urlsafe()

    async def respond(request: Request) -> Response:
        # Paths are taken apart here, since amaGama's hold whole sentences, line ends included.
        route, _, rest = request.scope["path"][1:].partition("/")
        allowed = {"rpc": ["POST"], "session": ["POST"], "api": ["GET", "POST"]}.get(route, ["GET", "HEAD"])
        if request.method not in allowed:
            response = guard.refused(405, f"{request.method} is not allowed here. Use {allowed[0]}.")
            response.headers["Allow"] = ", ".join(allowed)
            return response
        name = rest if route == "static" else route or "index.html"
        if name in static:
            return Response(static[name].read_bytes(), media_type=_MEDIA[name.rpartition(".")[2]])
        body = bytearray()
        async for block in request.stream():
            body += block
            if len(body) > STDIO_MESSAGE_BYTES:
                return guard.refused(413, too_large("This request", STDIO_MESSAGE_BYTES))
        query = {name: value for name, value in request.query_params.items() if name != "token"}
        answers: dict[str, Callable[[], object]] = {
            "rpc": lambda: stdio.answer_line(partial(methods.run, engine), bytes(body)),
            "api": lambda: plain(methods.run(engine, rest, _parameters(body) if body else methods.typed(rest, query))),
            "tmserver": lambda: amagama.answer(engine, rest, query),
            "session": lambda: {"session": session},
        }
        if route not in answers:
            return guard.refused(404, "There is no such address. Use /, /api/METHOD, /rpc or /tmserver/.")
        try:
            answer = await run_in_threadpool(answers[route])
        except Refusal as refusal:
            return guard.refused(_STATUS.get(refusal.code, 400), str(refusal))
        if answer is None:
            return Response(status_code=204)
        return Response(json_line(answer), media_type="application/json")

    async def handle(scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope, receive)
        try:
            response = guard.refusal(request, token, session) or await respond(request)
        except ClientDisconnect:
            return
        await guard.secured(response)(scope, receive, send)

    return handle


def _parameters(body: bytearray) -> object:
    try:
        return json.loads(body)
    except (ValueError, RecursionError) as error:
        raise Refusal(methods.PARSE_ERROR, f"The body is not JSON in UTF-8: {error}.") from None
