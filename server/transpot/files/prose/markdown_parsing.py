"""Markdown with tables."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

# A table's short rows are filled up with empty cells. Past so many tokens, and one more for each character so far,
# a table is read as a paragraph.
_TOKENS = 100_000


def markdown_parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt
    from markdown_it.rules_block import StateBlock, table

    def bounded_table(state: StateBlock, start: int, end: int, is_silent: bool) -> bool:
        has_room = len(state.tokens) < _TOKENS + state.bMarks[start]
        return has_room and table(state, start, end, is_silent)

    parser = MarkdownIt().enable("table")
    parser.block.ruler.at("table", bounded_table, {"alt": ["paragraph", "reference"]})
    return parser
