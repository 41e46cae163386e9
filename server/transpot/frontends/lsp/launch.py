"""Ties each of LSP's methods to its handler, and runs the server."""

import asyncio
import logging
import os
from collections.abc import Callable
from typing import Any, BinaryIO

from lsprotocol import types
from pygls.io_ import StdoutWriter

from transpot.base import interrupts
from transpot.base.latency import settle
from transpot.base.streams import claim
from transpot.frontends.lsp import (
    actions,
    commands,
    completion,
    configuration,
    editing,
    extensions,
    formatting,
    ghost_text,
    hover,
    loop,
    notifications,
    panel,
    references,
    segments,
    transport,
)
from transpot.frontends.lsp.diagnostics import SILENCE
from transpot.frontends.lsp.server import Server
from transpot.settings import SettingsSource

# pygls passes the server to a handler whose first parameter has its type.
_HANDLERS: dict[str, Callable[..., Any]] = {
    types.INITIALIZE: notifications.initialize,
    types.INITIALIZED: configuration.initialized,
    types.SHUTDOWN: notifications.shutdown,
    types.WORKSPACE_DID_CHANGE_CONFIGURATION: configuration.did_change,
    types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: notifications.did_change_folders,
    types.TEXT_DOCUMENT_DID_OPEN: notifications.did_open,
    types.TEXT_DOCUMENT_DID_CHANGE: notifications.did_change,
    types.TEXT_DOCUMENT_WILL_SAVE_WAIT_UNTIL: loop.will_save,
    types.TEXT_DOCUMENT_DID_SAVE: notifications.did_save,
    types.TEXT_DOCUMENT_DID_CLOSE: notifications.did_close,
    types.TEXT_DOCUMENT_HOVER: hover.hover,
    types.TEXT_DOCUMENT_COMPLETION: completion.completion,
    types.TEXT_DOCUMENT_INLINE_COMPLETION: ghost_text.inline_completion,
    types.TEXT_DOCUMENT_FORMATTING: formatting.whole,
    types.TEXT_DOCUMENT_RANGE_FORMATTING: formatting.of_range,
    types.TEXT_DOCUMENT_REFERENCES: references.references,
    types.TEXT_DOCUMENT_CODE_ACTION: actions.code_actions,
    "transpot/status": extensions.status,
    "transpot/segment": segments.segment,
    "transpot/segments": segments.segments,
    "transpot/setTarget": segments.set_target,
    "transpot/lookup": extensions.lookup,
    "transpot/sketch": extensions.sketch,
    "transpot/concordance": extensions.concordance,
    "transpot/hover": extensions.hover_selection,
    "transpot/term": extensions.term,
    "transpot/newTerm": extensions.new_term,
    "transpot/next": segments.next_unfinished,
    "transpot/counts": segments.counts,
    "transpot/step": loop.step,
    "transpot/recover": loop.recover,
    "transpot/panel": panel.panel,
}
_OPTIONS = {
    types.TEXT_DOCUMENT_COMPLETION: types.CompletionOptions(trigger_characters=[" "]),
    # pygls advertises it only if it has options.
    types.TEXT_DOCUMENT_INLINE_COMPLETION: types.InlineCompletionOptions(),
}
_COMMANDS = {
    SILENCE: commands.silence,
    actions.LOOK_UP: commands.show_lookup,
    actions.SKETCH: commands.show_sketch,
    actions.ADD_TERM: commands.add_term,
    actions.PRETRANSLATE: commands.pretranslate,
    editing.APPLY: editing.apply_command,
    editing.STEP: loop.step_command,
}


def serve(options: SettingsSource) -> None:
    status = converse(options, *claim())
    # At once: a thread may still be at work on a request, or waiting for input.
    os._exit(status)


def converse(options: SettingsSource, reader: BinaryIO, writer: BinaryIO) -> int:
    """Answers an editor until it says `exit` or its input ends, and returns the exit status."""
    logging.getLogger("pygls").setLevel(logging.CRITICAL)
    server = Server(options)
    for method, handler in _HANDLERS.items():
        server.feature(method, _OPTIONS.get(method))(handler)
    for name, command in _COMMANDS.items():
        server.command(name)(command)
    server.protocol.set_writer(StdoutWriter(writer))
    settle()
    status = 0
    try:
        asyncio.run(transport.listen(reader, server.protocol))
    except SystemExit as ending:
        status = int(ending.code or 0)
    except KeyboardInterrupt:
        status = interrupts.STATUS
    server.session.close()
    return status
