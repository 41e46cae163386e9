"""What the commands of our code actions do, in an editor that has no plug-in to take them."""

from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from transpot.documents.identifying import saved_text
from transpot.frontends.excerpts import pretranslation_summary, remarks, sure
from transpot.frontends.jsonrpc import methods
from transpot.frontends.lsp.editing import apply_edits
from transpot.frontends.lsp.ranges import text_edits
from transpot.frontends.lsp.reporting import show
from transpot.frontends.lsp.server import Server
from transpot.results import Lookup, Sketch

_MOST_FILES_NAMED = 5


async def silence(server: Server, *arguments: Any) -> None:
    if server.session.engines:
        name = str(arguments[0]) if arguments else ""
        await server.work(server.session.engines.current().project.silence, name)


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
        case {"source": str(source), "target": str(target), **others} if isinstance(others.get("note", ""), str):
            path = await server.work(engine.project.add_term, source, target, str(others.get("note", "")))
        case _:
            usage = 'Give one argument: {"source": "…", "target": "…"}, with any "note".'
            raise JsonRpcException(usage, methods.INVALID_PARAMETERS)
    if others.get("open") is True and server.abilities.shows_documents:
        text = await server.work(saved_text, path) or ""
        place = types.Position(text.count("\n", 0, max(text.rfind(source.split()[0]), 0)), 0)
        server.window_show_document(types.ShowDocumentParams(path.as_uri(), False, True, types.Range(place, place)))
    else:
        show(server, f"Added “{source}” → “{target}” to {path.name}.", types.MessageType.Info)


async def pretranslate(server: Server, *arguments: Any) -> None:
    """As one edit of the workspace, which an editor undoes in one step."""
    uri, min_score = _document_and_score(_first(arguments))
    server.session.focus(uri)
    await server.ready_engine()
    document = server.session.documents.get(uri)
    route = server.session.focus(uri)
    if document is None or route is None:
        raise JsonRpcException("This file has no targets to fill. Open a translation.", methods.INVALID_PARAMETERS)
    result = await server.work(route.engine.documents.pretranslate, route.document, route.reverse, min_score)
    if server.session.documents.get(uri) is not document:
        return show(server, "The file changed while it was pre-translated, so nothing was filled. Try again.")
    edits = text_edits(document.buffer, result.edits)
    if edits:
        apply_edits(server, uri, edits, "Pre-translate")
    show(server, " ".join(pretranslation_summary(result, _MOST_FILES_NAMED)), types.MessageType.Info)


def _document_and_score(argument: object) -> tuple[str, float | None]:
    match argument:
        case {"textDocument": {"uri": str(uri)}, "min_score": int(score) | float(score)} if 0 < score <= 100:
            return uri, score
        case {"textDocument": {"uri": str(uri)}, **others} if others.get("min_score") is None:
            return uri, None
    usage = 'Give one argument: {"textDocument": {"uri": "…"}}, with any min_score from 1 to 100.'
    raise JsonRpcException(usage, methods.INVALID_PARAMETERS)


def _first(arguments: tuple[object, ...]) -> object:
    return arguments[0] if arguments else None
