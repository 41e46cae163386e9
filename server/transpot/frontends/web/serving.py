"""Runs the web application."""

import socket
from collections.abc import Callable

import uvicorn

from transpot.engine import Engine
from transpot.errors import TranspotError
from transpot.frontends.web.guard import is_loopback
from transpot.frontends.web.routes import application

_SHORTEST_TOKEN = 12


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
        application(engine, token),
        log_level="error",
        lifespan="off",
        ws="none",
        proxy_headers=False,
        timeout_graceful_shutdown=1,
    )
    uvicorn.Server(config).run([listener])
