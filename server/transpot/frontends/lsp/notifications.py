"""Follows the editor: its life, its folders and its documents."""

import asyncio
import os

from lsprotocol import types

from transpot.frontends.lsp.server import Server
from transpot.frontends.lsp.session import Session

_SECONDS_BETWEEN_POLLS = 0.5


def initialize(server: Server, params: types.InitializeParams) -> None:
    server.session.set_values(params.initialization_options)
    server.watchdog = asyncio.create_task(_end_with(params.process_id, server.session))
    server.tasks = [
        asyncio.create_task(_follow_settings(server.session)),
        asyncio.create_task(server.diagnostics.run()),
    ]


def shutdown(server: Server, params: None) -> None:
    """Progress ends before the answer, and nothing follows that."""
    for task in server.tasks:
        task.cancel()
    server.session.close()


def did_change_folders(server: Server, params: types.DidChangeWorkspaceFoldersParams) -> None:
    server.session.configure()


def did_open(server: Server, params: types.DidOpenTextDocumentParams) -> None:
    server.session.open(params.text_document)
    server.diagnostics.wake()


def did_change(server: Server, params: types.DidChangeTextDocumentParams) -> None:
    server.diagnostics.hold()
    server.session.edit(params.text_document, params.content_changes)
    server.diagnostics.wake()


def did_save(server: Server, params: types.DidSaveTextDocumentParams) -> None:
    server.session.saved()


def did_close(server: Server, params: types.DidCloseTextDocumentParams) -> None:
    server.session.forget(params.text_document.uri)
    server.diagnostics.withdraw(params.text_document.uri)
    server.carets.forget(params.text_document.uri)


async def _follow_settings(session: Session) -> None:
    while True:
        session.check_settings()
        await asyncio.sleep(_SECONDS_BETWEEN_POLLS)


async def _end_with(editor: int | None, session: Session) -> None:
    """For an editor whose other children keep our input open."""
    if not _is_alive(editor):
        return
    while _is_alive(editor):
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
