"""The steps of the loop as code actions, for an editor that has no plug-in to give them keys."""

from collections.abc import Iterator

from lsprotocol import types

from transpot.files.documents import inserting
from transpot.files.documents.document import Document
from transpot.files.documents.outline import Stage, stage_of
from transpot.files.documents.steps import Caret
from transpot.frontends.excerpts import shortened
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.editing import STEP
from transpot.frontends.lsp.engines import Route
from transpot.frontends.lsp.ranges import offsets_in
from transpot.frontends.lsp.server import Server

# A title, and the parameters of `transpot/step` but for the place.
_Offer = tuple[str, dict[str, object]]


async def step_actions(server: Server, params: types.CodeActionParams, document: Document) -> list[types.CodeAction]:
    uri = params.text_document.uri
    route = server.session.route(uri)
    if route is None:
        return []
    offset, end = offsets_in(document.buffer, params.range)
    # A selection asks about a term. Helix's cursor is a selection of one character.
    if end - offset > 1:
        return []
    offers = await server.work(
        lambda: list(_offers(uri, route, server.carets.at(uri, document, route.languages, offset)))
    )
    place = {"textDocument": {"uri": uri}, "range": params.range}
    return [
        types.CodeAction(title, command=types.Command(title, STEP, arguments=[place | step])) for title, step in offers
    ]


def _offers(uri: str, route: Route, caret: Caret) -> Iterator[_Offer]:
    outline = caret.outline
    if not outline.entries:
        return
    if caret.number is not None:
        yield from _for_the_entry(uri, route, caret)
    counts = outline.counts()
    if counts.draft or counts.empty:
        tally = f"{counts.done:,} done, {counts.draft:,} draft, {counts.empty:,} empty"
        yield f"Go to the next unfinished entry ({tally})", {"action": "next"}
        yield "Go to the previous unfinished entry", {"action": "previous"}


def _for_the_entry(uri: str, route: Route, caret: Caret) -> Iterator[_Offer]:
    stage = stage_of(caret.text, caret.entry())
    segment = inserting.segment_of(caret)
    if stage is not Stage.EMPTY:
        yield "Confirm, and go to the next unfinished entry", {"action": "confirm"}
    if stage is Stage.DONE and caret.outline.syntax.has_drafts:
        yield "Mark as a draft", {"action": "draft"}
    yield "Copy the source", {"action": "copy_source"}
    for markup in inserting.missing_markup(segment)[:1]:
        yield f"Insert {shortened(markup if isinstance(markup, str) else markup.markup)}", {"action": "markup"}
    if route.engine.is_searchable():
        matches = Cursor(uri, caret.outline.document, route, segment, caret.offset, caret.offset).matches()
        # The best one and its rivals have actions of their own.
        for number, match in enumerate(matches[1:], 2):
            if match.target not in matches[0].rivals and not match.deprecated:
                title = f"Take match {number} ({match.score}%): {shortened(match.insertion)}"
                yield title, {"action": "match", "number": number}
