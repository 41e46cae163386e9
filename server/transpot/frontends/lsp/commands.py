"""What the commands of our code actions do, in an editor that has no plug-in to take them."""

from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from transpot.frontends.excerpts import remarks, sure
from transpot.frontends.jsonrpc import methods
from transpot.frontends.lsp.reporting import show
from transpot.frontends.lsp.server import Server
from transpot.results import Lookup, Sketch


async def silence(server: Server, *arguments: Any) -> None:
    if server.session.engines:
        name = str(arguments[0]) if arguments else ""
        await server.work(server.session.engines.current().silence, name)


async def show_lookup(server: Server, *arguments: Any) -> None:
    engine = await server.ready_engine()
    result: Lookup = await server.work(methods.run, engine, "lookup", _first(arguments))
    translations = ", ".join(f"{translation.text} {remarks(translation)}" for translation in sure(result)[:5])
    show(server, f"{result.query}: {translations or 'no sure translation in the memory'}", types.MessageType.Info)


async def show_sketch(server: Server, *arguments: Any) -> None:
    engine = await server.ready_engine()
    result: Sketch = await server.work(methods.run, engine, "sketch", _first(arguments))
    relations = "; ".join(
        f"{relation.name}: {', '.join(collocate.word for collocate in relation.collocates)}"
        for relation in result.relations[:4]
    )
    summary = f"{result.word} — {relations or 'no collocates were found'}. {result.note}"
    show(server, summary.strip(), types.MessageType.Info)


async def add_term(server: Server, *arguments: Any) -> None:
    engine = await server.ready_engine()
    match _first(arguments):
        case {"source": str(source), "target": str(target)}:
            path = await server.work(engine.add_term, source, target)
            show(server, f"Added “{source}” → “{target}” to {path.name}.", types.MessageType.Info)
        case _:
            raise JsonRpcException('Give one argument: {"source": "…", "target": "…"}.', methods.INVALID_PARAMETERS)


def _first(arguments: tuple[object, ...]) -> object:
    return arguments[0] if arguments else None
