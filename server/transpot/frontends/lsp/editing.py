"""Has the editor change a document."""

from collections.abc import Sequence
from concurrent.futures import Future
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from transpot.frontends.jsonrpc.methods import INVALID_PARAMETERS
from transpot.frontends.lsp.reporting import show
from transpot.frontends.lsp.server import Server

# Stands for a code action's own edit, in an editor that takes only commands.
APPLY = "transpot.applyEdit"
# Takes the parameters of `transpot/step`, and has the editor make the edits and move its cursor.
STEP = "transpot.step"


def apply_edits(server: Server, uri: str, edits: Sequence[types.TextEdit], label: str | None = None) -> None:
    def warn_if_refused(answer: "Future[types.ApplyWorkspaceEditResult]") -> None:
        if answer.cancelled():
            return
        if answer.exception():
            show(server, f"The editor did not take the change. {answer.exception()}")
        elif not answer.result().applied:
            show(server, f"The editor did not take the change. {answer.result().failure_reason or ''}")

    if not server.abilities.applies_edits:
        raise JsonRpcException("This editor takes no edits from a server.", types.LSPErrorCodes.RequestFailed)
    request = types.ApplyWorkspaceEditParams(types.WorkspaceEdit({uri: edits}), label)
    server.workspace_apply_edit(request).add_done_callback(warn_if_refused)


def as_command(action: types.CodeAction, uri: str, version: int) -> types.Command:
    """For an action that has a command, or else an edit of that version of the document."""
    if action.command:
        return action.command
    assert action.edit and action.edit.changes
    argument = {"textDocument": {"uri": uri, "version": version}, "edits": action.edit.changes[uri]}
    return types.Command(action.title, APPLY, arguments=[argument])


async def apply_command(server: Server, *arguments: Any) -> None:
    if not arguments:
        raise JsonRpcException("Give the argument that the code action has.", INVALID_PARAMETERS)
    given = server.protocol.structured(arguments[0], types.TextDocumentEdit)
    uri = given.text_document.uri
    if given.text_document.version != server.session.versions.get(uri):
        raise JsonRpcException("The file has changed since this was offered.", types.LSPErrorCodes.ContentModified)
    apply_edits(server, uri, given.edits)
