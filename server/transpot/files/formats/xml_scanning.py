"""What the XML formats share.

They are scanned with patterns rather than parsed. An editor needs positions in half-typed files, a damaged unit
must cost no other unit, and no DTD or external entity can ever be loaded.
"""

import re
from collections.abc import Iterator
from html.entities import html5

from transpot.base.limits import ENTITY_CHARACTERS, SEGMENT_CHARACTERS, XML_DEPTH
from transpot.files.formats.entries import Complain, Spans, Syntax
from transpot.files.formats.interface import File

# What follows an element's name, up to the end of its start tag. Quotes may hold ">".
ATTRIBUTES = r"""(?=[\s/>])(?:[^<>"']++|"[^<"]*+"|'[^<']*+'|["'])*+>"""
# Inline codes whose content is the original document's markup, not text (TMX 1.4b, 3.1.2; XLIFF 1.2, 2.4).
_CODES = "bpt|ept|it|ph|ut"
_ESCAPES = re.compile(
    r"&(?P<entity>#?\w{1,32});"
    r"|<!\[CDATA\[(?P<literal>.*?)(?:\]\]>|\Z)"
    r"|<!--.*?(?:-->|\Z)"
    rf"|<(?P<code>{_CODES}){ATTRIBUTES}(?<!/>)(?:[^<]++|<sub\b.{{0,2000}}?</sub>|<(?!/?(?P=code)\b))*+</(?P=code)\s*>"
    rf"|</?[A-Za-z][\w:.-]*{ATTRIBUTES}",
    re.S,
)
_HIDING = re.compile(r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)", re.S)
_UNCLOSED_END = re.compile(r"[\r\n]|</(?!(?:bpt|ept|it|ph|ut|sub|hi|g|pc|mrk)\b)")
_TOO_DEEP = re.compile(rf"<[A-Za-z][^<>]*+(?<!/)>[^<]*+(?:<[A-Za-z][^<>]*+(?<!/)>[^<]*+){{{XML_DEPTH}}}")
_ENTITY = re.compile(r"""<!ENTITY\s+(\w+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)""")
_WRITTEN = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def attribute(tag: str, name: str) -> str | None:
    """An attribute's raw value. `name` is a pattern. Doubled quotes, which some exports write, are borne."""
    match = re.search(rf"""\s(?:{name})\s*=\s*["']*([^"'<>]*)""", tag)
    return match[1] if match else None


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
        close = tag.end() if tag[0].endswith("/>") else text.rfind(closing, tag.end(), limit)
        if close < 0 and (spaced := re.compile(rf"</{name}\s+>").search(text, tag.end(), limit)):
            close = spaced.start()
        yield tag, close if close >= 0 else limit, close >= 0
        tag = following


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


def vacancy(text: str, name: str, start: int, end: int, after: str = "") -> tuple[int, int, str, str] | None:
    """How to give an empty element content, or to add one after the element `after`. See `Entry.vacancy`."""
    for tag, _, _ in elements(text, name, start, end):
        return tag.end() - 2, tag.end(), ">", f"</{name}>"
    at = text.find(f"</{after}>", start, end) + len(after) + 3
    return (at, at, f"<{name}>", f"</{name}>") if after and at >= start + len(after) + 3 else None


class XmlSyntax(Syntax):
    escapes = _ESCAPES
    # The names that the outermost element may have, as a pattern.
    root: str

    def __init__(self, file: File, head: str) -> None:
        self.languages = file.languages
        self._entities: dict[str, str] = {}
        for entity in _ENTITY.finditer(masked(head)) if "<!ENTITY" in head else ():
            line = head.count("\n", 0, entity.start()) + 1
            value = entity[2] or entity[3]
            if entity.lastindex == 1:
                file.warn(line, f"&{entity[1]}; names another file, which is never loaded. It stays as it is.")
                continue
            text = self.text(value, [(0, len(value))]) if value else ""
            if len(text) > ENTITY_CHARACTERS:
                limit = f"the limit of {ENTITY_CHARACTERS:,} characters"
                raise file.error(line, f"the entity &{entity[1]}; expands past {limit}. Remove it.")
            self._entities[entity[1]] = text

    def text(self, raw: str, spans: Spans) -> str:
        if self._entities and any(raw.count("&", *span) > 1 for span in spans):
            uses = (escape["entity"] for span in spans for escape in self.escapes.finditer(raw, *span))
            if sum(len(self._entities.get(name, "")) for name in uses) > SEGMENT_CHARACTERS:
                return "&" * (SEGMENT_CHARACTERS + 1)  # Too long to keep, and never built.
        return super().text(raw, spans)

    def refusal(self, text: str) -> tuple[int, str] | None:
        too_deep = _TOO_DEEP.search(masked(text))
        return too_deep and (too_deep.start(), f"elements nest deeper than the limit of {XML_DEPTH} here. Close them.")

    def is_cut_off(self, end: str) -> bool:
        return not re.search(rf"</(?:{self.root})\s*>|<(?:{self.root})\b[^<>]*/>", end)

    def unescape(self, match: re.Match[str]) -> str:
        entity = match["entity"]
        if entity is None:
            return match["literal"] or ""
        if entity[0] != "#":
            return self._entities.get(entity, html5.get(f"{entity};", match[0]))
        try:
            return chr(int(entity[2:], 16) if entity[1] in "xX" else int(entity[1:]))
        except (ValueError, OverflowError):
            return match[0]

    def codes(self, raw: str, spans: Spans) -> list[str]:
        escapes = (code[0] for start, end in spans for code in self.escapes.finditer(raw, start, end))
        return [code for code in escapes if code[0] == "<" and code[1] != "!"]

    def escape(self, text: str, before: str) -> str:
        if before.rfind("<![CDATA[") > before.rfind("]]>"):
            return text.replace("]]>", "]]]]><![CDATA[>")
        return text.translate(_WRITTEN)
