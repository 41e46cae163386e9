"""Gets the editor's settings: those that it sends, and those that it must be asked for."""

import asyncio
from contextlib import suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from transpot.frontends.lsp.server import Server
from transpot.settings import KEYS

_SECTION = "transpot"
_SECONDS_FOR_AN_ANSWER = 2


def initialized(server: Server, params: types.InitializedParams) -> None:
    """Messages wait for the first settings, so that none is answered from the wrong memory."""
    if server.abilities.gives_settings:
        server.protocol.hold_messages()
        server.tasks.append(asyncio.create_task(_start(server)))
    else:
        server.session.configure()


async def _start(server: Server) -> None:
    answer = asyncio.create_task(_asked(server))
    try:
        await asyncio.wait([answer], timeout=_SECONDS_FOR_AN_ANSWER)
        is_late = not answer.done()
        if not is_late:
            server.session.add_values(answer.result())
        server.session.configure()
    finally:
        server.protocol.release_messages()
    if is_late:
        server.session.add_values(await answer)
        server.session.configure()


async def did_change(server: Server, params: types.DidChangeConfigurationParams) -> None:
    settings = params.settings
    if isinstance(settings, dict) and (_SECTION in settings or set(settings) & set(KEYS)):
        server.session.set_values(settings)
    elif server.abilities.gives_settings and (values := await _asked(server)):
        server.session.set_values(values)
    server.session.configure()


async def _asked(server: Server) -> object:
    """None from an editor that has no such section."""
    request = types.ConfigurationParams([types.ConfigurationItem(section=_SECTION)])
    with suppress(JsonRpcException):
        return next(iter(await server.workspace_configuration_async(request) or ()), None)
    return None
