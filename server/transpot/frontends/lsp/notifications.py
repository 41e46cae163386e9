"""Follows the editor: its life, its settings and its documents."""

import asyncio
import os
from contextlib import suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from transpot.frontends.lsp.server import Server
from transpot.frontends.lsp.session import Session
from transpot.settings import KEYS

_SECONDS_BETWEEN_POLLS = 0.5


def initialize(server: Server, params: types.InitializeParams) -> None:
    server.session.set_values(params.initialization_options)
    server.tasks = [
        asyncio.create_task(_watch(server.session, params.process_id)),
        asyncio.create_task(server.diagnostics.run()),
    ]


def initialized(server: Server, params: types.InitializedParams) -> None:
    server.session.configure()


async def did_change_configuration(server: Server, params: types.DidChangeConfigurationParams) -> None:
    settings = params.settings
    workspace = server.client_capabilities.workspace
    if isinstance(settings, dict) and ("transpot" in settings or set(settings) & set(KEYS)):
        server.session.set_values(settings)
    elif workspace and workspace.configuration:
        request = types.ConfigurationParams([types.ConfigurationItem(section="transpot")])
        with suppress(JsonRpcException):
            for values in await server.workspace_configuration_async(request) or ():
                if values:
                    server.session.set_values(values)
    server.session.configure()


def did_change_folders(server: Server, params: types.DidChangeWorkspaceFoldersParams) -> None:
    server.session.configure()


def did_open(server: Server, params: types.DidOpenTextDocumentParams) -> None:
    server.session.open(params.text_document)


def did_change(server: Server, params: types.DidChangeTextDocumentParams) -> None:
    server.diagnostics.hold()
    server.session.edit(params.text_document.uri, params.content_changes)


def did_save(server: Server, params: types.DidSaveTextDocumentParams) -> None:
    server.session.saved()


def did_close(server: Server, params: types.DidCloseTextDocumentParams) -> None:
    server.session.forget(params.text_document.uri)
    server.carets.forget(params.text_document.uri)


async def _watch(session: Session, editor: int | None) -> None:
    """Follows transpot.toml, and ends with an editor whose other children keep our input open."""
    is_visible = _is_alive(editor)
    while not is_visible or _is_alive(editor):
        session.check_settings()
        await asyncio.sleep(_SECONDS_BETWEEN_POLLS)
    session.close()
    os._exit(1)


def _is_alive(process: int | None) -> bool:
    """False too where it cannot be told. On Windows the end of input tells."""
    try:
        if process and process > 0 and os.name == "posix":
            os.kill(process, 0)
            return True
    except (OSError, OverflowError) as error:
        return isinstance(error, PermissionError)
    return False
