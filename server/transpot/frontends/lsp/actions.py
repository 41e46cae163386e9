"""Code actions on a selection or a cursor."""

from collections.abc import Iterator

from lsprotocol import types

from transpot.frontends.excerpts import one_line, remarks
from transpot.frontends.lsp.cursor import Cursor
from transpot.results import Lookup
from transpot.tools.sketch.results import Sketch

# Takes the parameters of `transpot/lookup`. Our editor clients open their concordance for it.
LOOK_UP = "transpot.showLookup"
# Takes the parameters of `transpot/sketch`.
SKETCH = "transpot.showSketch"
# Takes `source` and `target`, in the memory's direction.
ADD_TERM = "transpot.addTerm"
_LONGEST_TITLE = 40
_LONGEST_TERM = 200


def actions(cursor: Cursor) -> list[types.CodeAction]:
    return [*_look_up(cursor), *_insert_match(cursor), *_sketch(cursor), *_add_term(cursor)]


def _short(text: str) -> str:
    return one_line(text if len(text) <= _LONGEST_TITLE else text[:_LONGEST_TITLE] + "…")


def _look_up(cursor: Cursor) -> Iterator[types.CodeAction]:
    if (span := cursor.selection()) and len(query := cursor.segment.text[span[0] : span[1]]) <= _LONGEST_TERM:
        title = f"Look up “{_short(query)}”"
        parameters = {"query": query, "reverse": cursor.reverse()}
        yield types.CodeAction(title, command=types.Command(title, LOOK_UP, arguments=[parameters]))


def _sketch(cursor: Cursor) -> Iterator[types.CodeAction]:
    """For a selected word, or the one at the cursor."""
    text, reverse = cursor.segment.text, cursor.reverse()
    span = cursor.selection() or cursor.engine.word_at(text, cursor.index, reverse)
    if span and len((word := text[span[0] : span[1]]).split()) == 1 and len(word) <= _LONGEST_TITLE:
        title = f"Show how “{_short(word)}” is used"
        yield types.CodeAction(
            title, command=types.Command(title, SKETCH, arguments=[{"word": word, "reverse": reverse}])
        )


def _insert_match(cursor: Cursor) -> Iterator[types.CodeAction]:
    segment = cursor.segment
    if not (slot := segment.target):
        return
    for match in cursor.engine.match(
        segment.source, limit=1, reverse=cursor.route.reverse, _editing=cursor.editing()
    ).matches:
        text = match.repaired or match.target
        if (written := slot.written(text)) != cursor.document.buffer.text[slot.start : slot.end]:
            edit = types.WorkspaceEdit({cursor.uri: [types.TextEdit(cursor.range(slot.start, slot.end), written)]})
            title = f"Insert the best match ({match.score}%{', repaired' * bool(match.repaired)}): {_short(text)}"
            yield types.CodeAction(title, types.CodeActionKind.RefactorRewrite, edit=edit)


def _add_term(cursor: Cursor) -> Iterator[types.CodeAction]:
    """Pairs a selection with what translates it in this segment, or else with its translations in the memory."""
    segment, engine, reverse = cursor.segment, cursor.engine, cursor.reverse()
    if not ((span := cursor.selection()) and span[1] - span[0] <= _LONGEST_TERM and engine.can_add_terms()):
        return
    term = " ".join(segment.text[span[0] : span[1]].split())
    here = engine.counterpart(segment.text, segment.opposite, span, reverse)
    known = engine.lookup(term, limit=2, examples=0, reverse=reverse).translations
    others = {text.casefold(): text for text in (here, *(translation.text for translation in known)) if text}
    for translation in known:
        if translation.status:
            others.pop(translation.text.casefold(), None)
    for other in list(others.values())[:2]:
        source, target = (other, term) if reverse else (term, other)
        title = f"Add “{_short(source)}” → “{_short(target)}” to the glossary"
        yield types.CodeAction(
            title, command=types.Command(title, ADD_TERM, arguments=[{"source": source, "target": target}])
        )


def sketch_summary(result: Sketch) -> str:
    relations = (f"{own.name}: {', '.join(found.word for found in own.collocates)}" for own in result.relations[:4])
    return f"{result.word} — {'; '.join(relations) or 'no collocates were found'}. {result.note}".strip()


def summary(result: Lookup) -> str:
    """A look-up in one line, for an editor with no concordance window."""
    translations = ", ".join(f"{translation.text} {remarks(translation)}" for translation in result.translations[:5])
    return f"{result.query}: {translations or 'no translation in the memory'}"
