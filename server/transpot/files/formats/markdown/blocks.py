"""The blocks of a Markdown page, with their places."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from transpot.files.prose.markdown_parsing import markdown_parser
from transpot.text.characters import LINE_END

CODE = "code"

_FRONT_MATTER = re.compile(r"\A(---|\+\+\+)[ \t]*\r?\n.*?\n\1[ \t\r]*$", re.S | re.M)
# Lines of site generators: containers, alerts, MDX's imports, templates, and tags that stand alone.
_DIRECTIVE = re.compile(
    r"^[ \t]*(?::::.*|///.*|(?:import|export) .*[;'\"{]|\{[{%].*[}%]\}"
    r"|</?(?!script|style|pre)\w[^<>\n]*>)[ \t\r]*$"
    r"|(?<=> )\[![A-Z]+\]",
    re.M,
)
# MkDocs indents what lies in an admonition or a tab. As a list item with an empty heading, that is text and not code.
_ADMONITION = re.compile(r"^( *)((?:!!!|\?\?\?\+?|===) \S[^\r\n]*)", re.M)
_AS_AN_ITEM = "-   #"
_ANCHOR = re.compile(r"\s*(?:\{\s*#([^{}\s]+)\s*\}|\{/\*\s*#?([^{}\s]+)\s*\*/\}|\[\[([^\[\]]+)\]\])\s*$")
# From a first letter to the last sign of its line, or of its cell.
_WORDS = re.compile(r"[^\W\d_](?:[ \t]*+(?:\\\||[^\s|]|[^\S \t\r\n]))*+")
_CONTAINERS = {"list_item_open": "-", "blockquote_open": ">", "td_open": "|", "th_open": "|"}


@dataclass(frozen=True)
class Block:
    # Such as `h2`, `p` or `code`, after a sign for each list item, quotation or cell that it lies in.
    kind: str
    # As it is written, with its inline markup, on one line.
    text: str
    start: int
    end: int
    line: int
    # Of a heading: the name by which links find it.
    anchor: str = ""


@lru_cache(4)
def blocks(text: str) -> list[Block]:
    return _parsed(text)


def block_at(text: str, offset: int) -> tuple[Block, str, int] | None:
    """Finds the block of text at an offset. The marker of a heading or an item counts too.

    It comes with a page and its number there. That page has one letter in place of the words around the offset, so it
    stays the same while they are typed, and what is worked out from it can be kept.
    """
    line = text.rfind("\n", 0, offset) + 1
    words = next((words for words in _WORDS.finditer(text, line) if text[words.end() : offset].strip() == ""), None)
    if words and _are_mere_text(words):
        start, page = words.start(), text[: words.start()] + "x" + text[words.end() :]
    else:
        start, page = len(text), text
    cut = len(text) - len(page)
    for number, block in enumerate(blocks(page)):
        first, last = (at + cut if at > start else at for at in (block.start, block.end))
        if block.kind != CODE and text.rfind("\n", 0, first) < offset <= last:
            tag = block.kind.lstrip("".join(_CONTAINERS.values()))
            return (
                replace(_text_block("", tag, text[first:last], first, last, block.line), kind=block.kind),
                page,
                number,
            )
    return None


def _are_mere_text(words: re.Match[str]) -> bool:
    """Tells whether a letter in their place leaves the structure of their line, or their cell, as it is."""
    text, start = words.string, words.start()
    marker = text[text.rfind("\n", 0, start) + 1 : start].rpartition("|")[2].lstrip()
    lines = marker + words[0], marker + "x"
    whole, short = ([(block.kind, len(line) - block.end) for block in _parsed(line)] for line in lines)
    return whole == short and len(whole) == 1 and whole[0][1] == 0


def _parsed(text: str) -> list[Block]:
    for pattern in (_FRONT_MATTER, _DIRECTIVE):
        text = pattern.sub(lambda match: re.sub(r"[^\r\n]", " ", match[0]), text)
    return list(_blocks(_ADMONITION.sub(lambda line: line[1] + _AS_AN_ITEM.ljust(len(line[2])), text)))


def _blocks(text: str) -> Iterator[Block]:
    line_starts = [0, *(line_end.end() for line_end in LINE_END.finditer(text)), len(text)]
    tokens = _parser().parse(text)
    containers = ""
    reached = 0
    for before, token in zip([*tokens[:1], *tokens], tokens, strict=False):
        if token.type in _CONTAINERS:
            containers += _CONTAINERS[token.type]
        elif token.type.replace("_close", "_open") in _CONTAINERS:
            containers = containers[:-1]
        elif token.type in ("fence", "code_block"):
            start = line_starts[token.map[0]]
            yield Block(CODE, token.content, start, start, token.map[0] + 1)
        elif token.type == "inline" and token.content and token.map:
            # In a cell, the parser has taken the backslash off each bar.
            lines = (token.content.replace("|", "\\|") if containers.endswith("|") else token.content).split("\n")
            first = max(line_starts[token.map[0]], reached)
            last = line_starts[token.map[1]]
            start = max(text.find(lines[0], first, last), first)
            end = text.find(lines[-1].strip(), max(start, line_starts[token.map[1] - 1]) if lines[1:] else start, last)
            reached = end + len(lines[-1].strip()) if end >= 0 else start
            yield _text_block(containers, before.tag, token.content, start, reached, token.map[0] + 1)


def _text_block(containers: str, tag: str, content: str, start: int, end: int, line: int) -> Block:
    anchor = ""
    if re.fullmatch(r"h\d", tag):
        stated = _ANCHOR.search(content)
        content = content[: stated.start()] if stated else content
        anchor = stated[stated.lastindex or 0] if stated else "-".join(re.sub(r"[^\w\s-]", "", content.lower()).split())
    return Block(containers + tag, " ".join(content.split()), start, end, line, anchor)


@lru_cache(1)
def _parser() -> Any:
    return markdown_parser().disable(["inline", "text_join"])
