"""The commands that serve another program on standard input and output."""

import os
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from transpot.base.progress import Listener
from transpot.base.streams import claim
from transpot.errors import TranspotError
from transpot.frontends.cli.console import engine_for, settings_here, warn
from transpot.frontends.cli.options import with_options
from transpot.settings import SettingsSource, resolve

servers = Typer()


@servers.command()
@with_options
def lsp(
    options: SettingsSource,
    _: Annotated[bool, Option("--stdio", hidden=True, help="Editors pass this; it is the only transport.")] = False,
) -> None:
    """Run the language server on standard input and output."""
    from transpot.frontends.lsp.launch import serve

    serve(options)


@servers.command()
@with_options
def stdio(options: SettingsSource) -> None:
    """Answer JSON-RPC requests, one a line, for other CAT editors."""
    from transpot.frontends.jsonrpc.methods import run
    from transpot.frontends.jsonrpc.stdio import serve

    streams = claim()
    with engine_for(settings_here(options)) as engine:
        serve(partial(run, engine.start()), *streams)
        if engine.status().ready:
            engine.wait()


@servers.command()
@with_options
def mcp(
    options: SettingsSource,
    folder: Annotated[Path, Argument(help="The project's folder. Default: this one.", show_default=False)] = Path(),
) -> None:
    """Offer the memory to a language model, over the Model Context Protocol."""
    from transpot.frontends.jsonrpc.stdio import serve
    from transpot.frontends.mcp.conversation import answer
    from transpot.frontends.mcp.memories import Memories

    # No shell stands between a client and this program.
    folder = Path(os.path.expanduser(folder))  # noqa: PTH111 - never raises
    if not os.path.isdir(folder):  # noqa: PTH112 - never raises
        raise TranspotError(f"{folder}: there is no such folder. Check the path, or name a file with --memory.")
    # The client sends each answer to a model, so other clients' memories stay out unless this project names them.
    settings = resolve([folder], options).without_personal_references()
    # Desktop clients start a server there.
    if folder == Path() and not (settings.root().name or settings.names_inputs()):
        raise TranspotError(f"This would search all of {settings.root()}. Give the project's folder as an argument.")
    streams = claim()
    with closing(Memories(settings, Listener(warning=warn))) as memories:
        serve(partial(answer, memories), *streams)
