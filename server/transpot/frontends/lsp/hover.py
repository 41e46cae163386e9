"""Hovers, on a term or on a selection."""

from lsprotocol import types

from transpot.frontends.lsp import cards
from transpot.frontends.lsp.cursor import Cursor
from transpot.frontends.lsp.markup import Markup
from transpot.results import Hover


def term(cursor: Cursor, examples: int = 2) -> Hover | None:
    """The look-up of exactly the selection, or with none of the term at the cursor."""
    text, reverse = cursor.segment.text, cursor.reverse()
    if span := cursor.selection():
        result = cursor.engine.lookup(text[span[0] : span[1]], examples=examples, reverse=reverse, context=text)
        return Hover(**vars(result), span=span)
    found = cursor.engine.hover(text, cursor.index, limit=cards.TRANSLATIONS, examples=examples, reverse=reverse)
    return found if found.query else None


def hover(cursor: Cursor, markup: Markup) -> types.Hover | None:
    if (found := term(cursor)) is None:
        return None
    contents = markup.content(cards.hover(markup, found, found.word, cursor.engine.is_provisional()))
    return types.Hover(contents, cursor.range(*cursor.segment.stretch(*found.span)))
