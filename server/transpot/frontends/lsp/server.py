"""What every handler is given. Work runs in threads, so a request can be cancelled and holds up no other."""

import asyncio
import logging
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from importlib.metadata import version
from typing import ParamSpec, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInternalError
from pygls.lsp.server import LanguageServer

from transpot.engine import Engine
from transpot.errors import TranspotError
from transpot.frontends.jsonrpc import methods
from transpot.frontends.lsp.abilities import Abilities
from transpot.frontends.lsp.carets import Carets
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.diagnostics import Diagnostics
from transpot.frontends.lsp.protocol import Protocol
from transpot.frontends.lsp.ranges import offsets_in
from transpot.frontends.lsp.session import Session
from transpot.settings import SettingsSource

P = ParamSpec("P")
T = TypeVar("T")
_WORKERS = 4
_SECONDS_BETWEEN_CHECKS = 0.05
_SECONDS_TO_LEARN = 2


class Server(LanguageServer):
    protocol: Protocol
    # These end at shutdown. The watchdog goes on until the editor is gone.
    tasks: "list[asyncio.Task[None]]"
    watchdog: "asyncio.Task[None]"

    def __init__(self, options: SettingsSource) -> None:
        super().__init__("transpot", version("transpot"), protocol_cls=Protocol)
        self.session = Session(self, options)
        self.diagnostics = Diagnostics(self.protocol, self.session)
        self.carets = Carets()
        self._workers = ThreadPoolExecutor(_WORKERS)

    @cached_property
    def abilities(self) -> Abilities:
        return Abilities.of(self.client_capabilities)

    def report_server_error(self, error: Exception, source: object) -> None:
        """The request has its answer; pygls would also open a box in the editor."""

    async def work(self, function: Callable[P, T], *arguments: P.args, **options: P.kwargs) -> T:
        """Calls a function in a thread. What it raises becomes the request's error."""
        self.diagnostics.hold()
        try:
            return await asyncio.wrap_future(self._workers.submit(function, *arguments, **options))
        except methods.Refusal as refusal:
            raise JsonRpcException(str(refusal), refusal.code) from None
        except TranspotError as error:
            raise JsonRpcException(str(error), methods.INVALID_PARAMETERS) from None
        except Exception as error:
            logging.getLogger(__name__).debug("A request failed", exc_info=True)
            raise JsonRpcInternalError(f"The request failed on a fault of Transpot's own: {error!r}") from None

    async def cursor(self, uri: str, where: types.Position | types.Range, needs_memory: bool = True) -> Cursor | None:
        """None where there is no segment, or no memory to search yet."""
        document = self.session.documents.get(uri)
        if document is None:
            return None
        start, end = offsets_in(document.buffer, where if isinstance(where, types.Range) else types.Range(where, where))
        route = self.session.focus(uri, start)
        if route is None or (needs_memory and not route.engine.project.is_searchable()):
            return None
        if needs_memory:
            await self.learnt(route.engine)
        return await self.work(Cursor.at, uri, route, start, end)

    async def configured(self) -> None:
        """Returns once the editor's settings have come, or have been waited for long enough."""
        while not self.session.is_configured:
            await asyncio.sleep(_SECONDS_BETWEEN_CHECKS)

    async def has_languages(self, engine: Engine) -> None:
        """Returns once an engine has found its files, or it is known that there are none."""
        while not (engine.project.languages() or engine.status().ready):
            await asyncio.sleep(_SECONDS_BETWEEN_CHECKS / 5)

    async def searchable(self, engine: Engine) -> None:
        """Returns once there is a memory to search, or it is known that there will be none."""
        while not (engine.project.is_searchable() or engine.status().ready):
            await asyncio.sleep(_SECONDS_BETWEEN_CHECKS)

    async def learnt(self, engine: Engine) -> None:
        """Returns once the memory has what was last confirmed, or has taken too long over it."""
        deadline = time.monotonic() + _SECONDS_TO_LEARN
        while engine.documents.is_learning() and time.monotonic() < deadline:
            await asyncio.sleep(_SECONDS_BETWEEN_CHECKS / 5)

    async def ready_engine(self) -> Engine:
        """The engine for a request that names no document, once its answers are whole."""
        while True:
            engines = self.session.engines
            if self.session.status().ready or (engines and not engines.current().project.is_provisional()):
                break
            await asyncio.sleep(_SECONDS_BETWEEN_CHECKS)
        if engines is None:
            raise JsonRpcException(self.session.fault, methods.UNUSABLE_INPUT)
        return engines.current()
