"""What the XML formats share.

They are scanned with patterns rather than parsed. An editor needs positions in half-typed files, a damaged unit
must cost no other unit, and no DTD or external entity can ever be loaded.
"""

import re
from collections.abc import Iterator

from transpot.files.core.entries import Complain, Vacancy
from transpot.files.core.escaping import Spans
from transpot.files.core.xml_escaping import ATTRIBUTES, VALUE
from transpot.text.edits import Edit

_HIDING = re.compile(r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)", re.S)
_UNCLOSED_END = re.compile(r"[\r\n]|</(?!(?:bpt|ept|it|ph|ut|sub|hi|g|pc|mrk)\b)")


def attribute(tag: str, name: str) -> str | None:
    """An attribute's raw value. `name` is a pattern. Doubled quotes, which some exports write, are borne."""
    match = re.search(rf"""\s(?:{name})\s*=\s*{VALUE}""", tag)
    return match[1] if match else None


def set_attribute(tag: re.Match[str], name: str, value: str | None) -> Edit:
    """The edit that gives a start tag an attribute, or with no value takes it away."""
    written = "" if value is None else f' {name}="{value}"'
    old = re.compile(rf"""\s+{name}\s*=\s*(?:"[^"]*"|'[^']*')""").search(tag.string, *tag.span())
    if old is None:
        end = tag.start() + len(tag[0][:-1].removesuffix("/").rstrip())
        return Edit(end, end, written)
    return Edit(old.end() - len(old[0].lstrip()), old.end(), written[1:]) if written else Edit(*old.span(), "")


def with_attribute(edit: Edit, name: str, value: str) -> Edit:
    """For an edit that adds a whole element."""
    return edit._replace(text=edit.text.replace(">", f' {name}="{value}">', 1))


def masked(text: str) -> str:
    """The text with comments and CDATA blanked, so that a search for tags finds real ones only."""
    return _HIDING.sub(lambda hidden: " " * len(hidden[0]), text) if "<!" in text else text


def elements(text: str, name: str, start: int = 0, end: int | None = None) -> Iterator[tuple[re.Match[str], int, bool]]:
    """Each such element's start tag, where its content ends, and whether it is closed. They do not nest."""
    end = len(text) if end is None else end
    opening = re.compile(f"<{name}{ATTRIBUTES}")
    closing = f"</{name}>"
    tag = opening.search(text, start, end)
    while tag:
        following = opening.search(text, tag.end(), end)
        limit = following.start() if following else end
        close = tag.end() if tag[0].endswith("/>") else text.find(closing, tag.end(), limit)
        if close < 0 and (spaced := re.compile(rf"</{name}\s+>").search(text, tag.end(), limit)):
            close = spaced.start()
        yield tag, close if close >= 0 else limit, close >= 0
        tag = following


def element_spans(text: str, name: str) -> Iterator[tuple[int, int]]:
    """Where each such element that has an end tag starts and ends."""
    bare = masked(text)
    for tag, close, is_closed in elements(bare, name):
        if is_closed and not tag[0].endswith("/>"):
            yield tag.start(), bare.index(">", close) + 1


def sections(
    pattern: re.Pattern[str], text: str, start: int = 0, end: int | None = None
) -> list[tuple[re.Match[str], int]]:
    """Each tag that a pattern finds, and where the next one starts."""
    end = len(text) if end is None else end
    tags = list(pattern.finditer(text, start, end))
    return list(zip(tags, [*(tag.start() for tag in tags[1:]), end], strict=False))


def content(text: str, name: str, start: int, end: int, complain: Complain) -> tuple[Spans, bool]:
    """The content of the first such element, and whether it is sound.

    An element that is not closed ends with its line, or at a closing tag that is not its own.
    """
    for tag, close, closed in elements(text, name, start, end):
        if tag[0].endswith("/>"):
            break
        if not closed:
            complain(tag.start(), f"this <{name}> is not closed, so its unit is skipped. Add </{name}>.")
            stop = _UNCLOSED_END.search(text, tag.end(), close)
            close = stop.start() if stop else close
        return [(tag.end(), close)], closed
    return [], True


def vacancy(text: str, name: str, start: int, end: int, after: str = "") -> Vacancy | None:
    """How to give an empty element content, or to add one after the element `after`. See `Entry.vacancy`."""
    for tag, _, _ in elements(text, name, start, end):
        return tag.end() - 2, tag.end(), ">", f"</{name}>"
    closing = re.compile(rf"</{after}\s*>").search(text, start, end) if after else None
    if closing is None:
        return None
    # It gets a line of its own if the other has one.
    indent = re.compile(rf"\r?\n[ \t]*(?=<{after}[\s>])").search(text, start, closing.start())
    # XLIFF 2 wants the same `xml:space` on both.
    space = re.compile(rf"""<{after}\s[^<>]*?(?<=\s)(xml:space\s*=\s*["']\w+["'])""").search(text, start, end)
    tag_name = f"{name} {space[1]}" if space else name
    return closing.end(), closing.end(), f"{indent[0] if indent else ''}<{tag_name}>", f"</{name}>"
