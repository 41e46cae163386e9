"""Code actions on a selection or a cursor."""

from collections.abc import Iterator, Sequence

from attrs import evolve
from lsprotocol import types

from transpot.files.documents import inserting
from transpot.files.documents.segment import Role
from transpot.files.documents.steps import Caret
from transpot.files.documents.versions import small_edits
from transpot.files.formats.entries import Edit
from transpot.frontends.excerpts import shortened
from transpot.frontends.lsp import match_cards
from transpot.frontends.lsp.abilities import Abilities
from transpot.frontends.lsp.carets import Carets
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.editing import as_command
from transpot.frontends.lsp.plug_in import PlugIn
from transpot.frontends.lsp.ranges import text_edits
from transpot.frontends.lsp.server import Server
from transpot.frontends.lsp.step_actions import step_actions
from transpot.results import Match, Span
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


async def code_actions(server: Server, params: types.CodeActionParams) -> list[types.CodeAction | types.Command]:
    uri = params.text_document.uri
    version = server.session.versions.get(uri, 0)
    document = server.session.documents.get(uri)
    abilities = server.abilities
    has_keys = bool(PlugIn.of(server.client_capabilities).step)
    actions = list(server.diagnostics.actions(uri, params.range))
    if cursor := await server.cursor(uri, params.range):
        actions += await server.work(_actions, cursor, server.carets, abilities, has_keys)
    if document and abilities.applies_edits and not has_keys:
        actions += await step_actions(server, params, document)
    actions = [action for action in actions if _is_of_a_kind(action, params.context.only)]
    if not abilities.takes_action_literals:
        return [as_command(action, uri, version) for action in actions if action.command or abilities.applies_edits]
    return [action if abilities.takes_preferred_actions else evolve(action, is_preferred=None) for action in actions]


def _is_of_a_kind(action: types.CodeAction, kinds: Sequence[str] | None) -> bool:
    """A kind takes in those below it, as `refactor` does `refactor.rewrite`."""
    return not kinds or any(not kind or ((action.kind or "") + ".").startswith(kind + ".") for kind in kinds)


def _actions(cursor: Cursor, carets: Carets, abilities: Abilities, has_keys: bool) -> list[types.CodeAction]:
    terms = _add_term(cursor, abilities, has_keys)
    whole_file = _pretranslate(cursor) if abilities.applies_edits else ()
    return [*_look_up(cursor), *_insert_match(cursor, carets), *_sketch(cursor), *terms, *whole_file]


def _look_up(cursor: Cursor) -> Iterator[types.CodeAction]:
    span = _selected_term(cursor)
    if span:
        query = cursor.segment.text[slice(*span)]
        yield _command(f"Look up “{shortened(query)}”", LOOK_UP, {"query": query, "reverse": cursor.reverse})


def _insert_match(cursor: Cursor, carets: Carets) -> Iterator[types.CodeAction]:
    """The best one, and the other translations of its source."""
    segment = cursor.segment
    if segment.write(CodedText("")) is None:
        return
    matches = cursor.matches()[:_MATCHES]
    for match in matches:
        best = matches[0]
        edit = segment.write(CodedText(match.insertion, match.codes))
        is_offered = match is best or (match.target in best.rivals and not match.deprecated)
        if edit and is_offered and edit.text != cursor.document.buffer.text[edit.start : edit.end]:
            edits = _as_a_draft(cursor, carets, match, edit) if match.doubts() else [edit]
            change = types.WorkspaceEdit({cursor.uri: text_edits(cursor.document.buffer, edits)})
            quality = ", ".join([match_cards.grade(match), *match_cards.remarks(match, segment.source)])
            which = "the best" if match is best else "another"
            title = f"Insert {which} match ({quality}): {shortened(match.insertion)}"
            yield types.CodeAction(title, types.CodeActionKind.RefactorRewrite, edit=change)


def _as_a_draft(cursor: Cursor, carets: Carets, match: Match, edit: Edit) -> list[Edit]:
    """Gives the edits that insert a match as `edit` does, and mark it as a draft."""
    if cursor.segment.role is Role.TARGET:
        return sorted([edit, *cursor.segment.draft_marks()])
    # The edit may make the very element that takes the mark. This way is slower, since it lists the file's entries.
    caret = Caret.at(carets.outline(cursor.uri, cursor.document, cursor.route.languages), cursor.offset)
    return small_edits(caret.text, inserting.with_match(caret, cursor.segment, match).text)


def _pretranslate(cursor: Cursor) -> Iterator[types.CodeAction]:
    segment = cursor.segment
    if segment.original.shows_codes and segment.as_entry().state == "empty" and segment.write(CodedText("")):
        action = _command("Pre-translate this file", PRETRANSLATE, {"textDocument": {"uri": cursor.uri}})
        action.kind = types.CodeActionKind.Source
        yield action


def _sketch(cursor: Cursor) -> Iterator[types.CodeAction]:
    """For a selected word, or the one at the cursor."""
    text = cursor.segment.text
    span = cursor.selection() or cursor.engine.word_at(text, cursor.index, cursor.reverse)
    word = text[slice(*span)] if span else ""
    if len(word.split()) == 1 and len(word) <= _LONGEST_WORD:
        yield _command(f"Show how “{shortened(word)}” is used", SKETCH, {"word": word, "reverse": cursor.reverse})


def _add_term(cursor: Cursor, abilities: Abilities, has_keys: bool) -> Iterator[types.CodeAction]:
    """A plug-in asks for the translation and a note. Another editor can open the glossary at the new term."""
    span = _selected_term(cursor)
    if span is None or not cursor.engine.can_add_terms():
        return
    terms = list(new_terms(cursor, span))
    selected = " ".join(cursor.segment.text[slice(*span)].split())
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
    segment = cursor.segment
    term = " ".join(segment.text[slice(*span)].split())
    engine = cursor.engine
    offers = []
    if engine.is_searchable():
        offers = engine.glossary_offers(segment.text, span, segment.opposite, cursor.reverse)
    for offer in (*offers, ""):
        source, target = (offer, term) if cursor.reverse else (term, offer)
        yield {"source": source, "target": target, "reverse": cursor.reverse}


def _selected_term(cursor: Cursor) -> Span | None:
    span = cursor.selection()
    return span if span and span[1] - span[0] <= _LONGEST_TERM else None


def _command(title: str, name: str, parameters: dict[str, object]) -> types.CodeAction:
    return types.CodeAction(title, command=types.Command(title, name, arguments=[parameters]))
