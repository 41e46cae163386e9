"""Code actions on a selection or a cursor."""

from collections.abc import Iterator, Sequence

from attrs import evolve
from lsprotocol import types

from transpot.documents import inserting
from transpot.documents.steps import Caret
from transpot.engine.routing import Route
from transpot.frontends.excerpts import shortened
from transpot.frontends.lsp import match_cards
from transpot.frontends.lsp.abilities import Abilities, PlugIn
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.editing import STEP, as_command
from transpot.frontends.lsp.ranges import offsets_in, text_edits
from transpot.frontends.lsp.server import Server
from transpot.results import Span
from transpot.segment import State
from transpot.text.codes import CodedText

# Takes the parameters of `transpot/lookup`. Our editor clients open their concordance for it.
LOOK_UP = "transpot.showLookup"
# Takes the parameters of `transpot/sketch`.
SKETCH = "transpot.showSketch"
# Takes `source` and `target`, in the memory's direction, and optionally `note` and `open`.
ADD_TERM = "transpot.addTerm"
# Takes `textDocument`, and optionally `min_score`.
PRETRANSLATE = "transpot.pretranslate"
_MATCHES = 3
_LONGEST_WORD = 40
_LONGEST_TERM = 200
# A title, and the parameters of `transpot/step` but for the place.
_Offer = tuple[str, dict[str, object]]


async def code_actions(server: Server, params: types.CodeActionParams) -> list[types.CodeAction | types.Command]:
    uri = params.text_document.uri
    version = server.session.versions.get(uri, 0)
    route = server.session.route(uri)
    abilities = server.abilities
    has_keys = bool(PlugIn.of(server.client_capabilities).step)
    actions = list(server.diagnostics.actions(uri, params.range))
    if cursor := await server.cursor(uri, params.range):
        actions += await server.work(_actions, cursor, abilities, has_keys)
    if route and abilities.applies_edits and not has_keys:
        actions += await _step_actions(server, params, route)
    actions = [action for action in actions if _is_of_a_kind(action, params.context.only)]
    if not abilities.takes_action_literals:
        return [as_command(action, uri, version) for action in actions if action.command or abilities.applies_edits]
    return [action if abilities.takes_preferred_actions else evolve(action, is_preferred=None) for action in actions]


def _is_of_a_kind(action: types.CodeAction, kinds: Sequence[str] | None) -> bool:
    """A kind takes in those below it, as `refactor` does `refactor.rewrite`."""
    return not kinds or any(not kind or ((action.kind or "") + ".").startswith(kind + ".") for kind in kinds)


def _actions(cursor: Cursor, abilities: Abilities, has_keys: bool) -> list[types.CodeAction]:
    terms = _add_term(cursor, abilities, has_keys)
    whole_file = _pretranslate(cursor) if abilities.applies_edits else ()
    return [*_look_up(cursor), *_insert_match(cursor), *_sketch(cursor), *terms, *whole_file]


def _look_up(cursor: Cursor) -> Iterator[types.CodeAction]:
    span = _selected_term(cursor)
    if span:
        query = cursor.field.text[slice(*span)]
        yield _command(f"Look up “{shortened(query)}”", LOOK_UP, {"query": query, "reverse": cursor.reverse})


def _insert_match(cursor: Cursor) -> Iterator[types.CodeAction]:
    """Offers the best one, and the other translations of its source. One that is not trusted makes a draft."""
    set_target = cursor.field.set_target
    if set_target is None:
        return
    matches = cursor.matches()[:_MATCHES]
    for match in matches:
        best = matches[0]
        text = CodedText(match.insertion, match.codes)
        is_offered = match is best or (match.target in best.rivals and not match.deprecated)
        if is_offered and set_target(text, None):
            edits = set_target(text, State.DRAFT if match.doubts() else None)
            change = types.WorkspaceEdit({cursor.uri: text_edits(cursor.document.buffer, edits)})
            quality = ", ".join([match_cards.grade(match), *match_cards.remarks(match, cursor.segment.source)])
            which = "the best" if match is best else "another"
            title = f"Insert {which} match ({quality}): {shortened(match.insertion)}"
            yield types.CodeAction(title, types.CodeActionKind.RefactorRewrite, edit=change)


def _pretranslate(cursor: Cursor) -> Iterator[types.CodeAction]:
    if cursor.segment.shows_codes and cursor.segment.state is State.EMPTY and cursor.field.set_target:
        action = _command("Pre-translate this file", PRETRANSLATE, {"textDocument": {"uri": cursor.uri}})
        action.kind = types.CodeActionKind.Source
        yield action


def _sketch(cursor: Cursor) -> Iterator[types.CodeAction]:
    """For a selected word, or the one at the cursor."""
    text = cursor.field.text
    span = cursor.selection() or cursor.engine.word_at(text, cursor.index, cursor.reverse)
    word = text[slice(*span)] if span else ""
    if len(word.split()) == 1 and len(word) <= _LONGEST_WORD:
        yield _command(f"Show how “{shortened(word)}” is used", SKETCH, {"word": word, "reverse": cursor.reverse})


def _add_term(cursor: Cursor, abilities: Abilities, has_keys: bool) -> Iterator[types.CodeAction]:
    """A plug-in asks for the translation and a note. Another editor can open the glossary at the new term."""
    span = _selected_term(cursor)
    if span is None or not cursor.engine.project.can_add_terms():
        return
    terms = list(new_terms(cursor, span))
    selected = " ".join(cursor.field.text[slice(*span)].split())
    if has_keys:
        yield _command(f"Add “{shortened(selected)}” to the glossary…", ADD_TERM, terms[0])
        return
    for term in terms[:-1]:
        title = f"Add “{shortened(str(term['source']))}” → “{shortened(str(term['target']))}” to the glossary"
        yield _command(title, ADD_TERM, term)
    if abilities.shows_documents:
        sides = {side: terms[0][side] or selected for side in ("source", "target")}
        yield _command(
            f"Add “{shortened(selected)}” to the glossary, and edit it there", ADD_TERM, sides | {"open": True}
        )


def new_terms(cursor: Cursor, span: Span) -> Iterator[dict[str, object]]:
    """Arguments for `ADD_TERM`, likeliest first. The last leaves the other side blank."""
    field = cursor.field
    term = " ".join(field.text[slice(*span)].split())
    engine = cursor.engine
    offers = []
    if engine.project.is_searchable():
        offers = engine.glossary_offers(field.text, span, field.opposite, cursor.reverse)
    for offer in (*offers, ""):
        source, target = (offer, term) if cursor.reverse else (term, offer)
        yield {"source": source, "target": target, "reverse": cursor.reverse}


def _selected_term(cursor: Cursor) -> Span | None:
    span = cursor.selection()
    return span if span and span[1] - span[0] <= _LONGEST_TERM else None


def _command(title: str, name: str, parameters: dict[str, object]) -> types.CodeAction:
    return types.CodeAction(title, command=types.Command(title, name, arguments=[parameters]))


async def _step_actions(server: Server, params: types.CodeActionParams, route: Route) -> list[types.CodeAction]:
    """Offers the steps of the loop, for an editor that has no plug-in to give them keys."""
    uri = params.text_document.uri
    offset, end = offsets_in(route.document.buffer, params.range)
    # A selection asks about a term. Helix's cursor is a selection of one character.
    if end - offset > 1:
        return []
    offers = await server.work(lambda: list(_offers(uri, route, server.carets.at(uri, route.document, offset))))
    place = {"textDocument": {"uri": uri}, "range": params.range}
    return [
        types.CodeAction(title, command=types.Command(title, STEP, arguments=[place | step])) for title, step in offers
    ]


def _offers(uri: str, route: Route, caret: Caret) -> Iterator[_Offer]:
    outline = caret.outline
    if not outline:
        return
    if caret.number is not None:
        yield from _for_the_entry(uri, route, caret)
    counts = outline.counts()
    if counts.draft or counts.empty:
        tally = f"{counts.done:,} done, {counts.draft:,} draft, {counts.empty:,} empty"
        yield f"Go to the next unfinished entry ({tally})", {"action": "next"}
        yield "Go to the previous unfinished entry", {"action": "previous"}


def _for_the_entry(uri: str, route: Route, caret: Caret) -> Iterator[_Offer]:
    field = caret.document.field(caret.row())
    if caret.state() is not State.EMPTY:
        yield "Confirm, and go to the next unfinished entry", {"action": "confirm"}
    if caret.state() is State.DONE and caret.document.has_drafts():
        yield "Mark as a draft", {"action": "draft"}
    yield "Copy the source", {"action": "copy_source"}
    for markup in inserting.missing_markup(field)[:1]:
        yield f"Insert {shortened(markup if isinstance(markup, str) else markup.markup)}", {"action": "markup"}
    if route.engine.project.is_searchable():
        matches = Cursor(uri, route, field, caret.offset, caret.offset).matches()
        # The best one and its rivals have actions of their own.
        for number, match in enumerate(matches[1:], 2):
            if match.target not in matches[0].rivals and not match.deprecated:
                title = f"Take match {number} ({match.score}%): {shortened(match.insertion)}"
                yield title, {"action": "match", "number": number}
