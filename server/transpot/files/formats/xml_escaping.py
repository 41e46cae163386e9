"""The text of an XML element: entities, CDATA, inline codes and tracked changes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from html.entities import html5

from transpot.base.limits import SEGMENT_CHARACTERS
from transpot.files.formats.escaping import Escaping, Spans, trimmed
from transpot.files.formats.inline_codes import paired
from transpot.text.codes import CodedText

# What follows an element's name, up to the end of its start tag. Quotes may hold ">".
ATTRIBUTES = r"""(?=[\s/>])(?:[^<>"']++|"[^<"]*+"|'[^<']*+'|["'])*+>"""
# Inline codes whose content is the original document's markup, not text (TMX 1.4b, 3.1.2; XLIFF 1.2, 2.4).
_CODES = r"(?:\w+:)?(?:bpt|ept|it|ph|ut)"
# A tracked deletion, as Trados and memoQ mark it. It may hold one more level of marks.
_DELETION = (
    rf"""<(?P<mark>mrk|hi)(?=\s[^<>]*?(?:x-sdl-(?:feedback-)?deleted|tctype=["']del)){ATTRIBUTES}(?<!/>)"""
    rf"(?:[^<]++|<(?P=mark){ATTRIBUTES}(?<!/>)[^<]*+</(?P=mark)>|<(?!/(?P=mark)\b))*+</(?P=mark)\s*>"
)
ESCAPES = (
    r"&(?P<entity>#?\w{1,32});"
    r"|<!\[CDATA\[(?P<literal>.*?)(?:\]\]>|\Z)"
    r"|<!--.*?(?:-->|\Z)"
    rf"|{_DELETION}"
    rf"|<(?P<code>{_CODES}){ATTRIBUTES}(?<!/>)(?:[^<]++|<sub\b.{{0,2000}}?</sub>|<(?!/?(?P=code)\b))*+</(?P=code)\s*>"
    rf"|</?[A-Za-z][\w:.-]*{ATTRIBUTES}"
)
# A line break or a tab in the original document's own markup.
BLANK_MARKUP = (
    r"(?:&(?:amp;)?lt;|<!\[CDATA\[<)/?(?:\w+:)?(?:br|tab|cr|line-break)\b[^<]{0,80}?|\\(?:line|tab|par|[nt]) ?"
    r"|\s+|(?:&#(?:x0*[9aAdD]|9|1[03]);)+"
)
_HOLDS_A_BLANK = re.compile(rf"<[^<>]*>(?:{BLANK_MARKUP})</", re.I)
# A code that says so itself. The third kind is memoQ's.
_BLANK_CODE = re.compile(
    r"""<[^<>]*?\s(?:c?type|subType)=["'](?:xlf:|x-)?(?:html-)?(?:lb|pb|cb|br|tab|line-?break|newline)["']"""
    rf"""|<[^<>]*?\sequiv(?:-text)?=["'](?:{BLANK_MARKUP})["']|<br\b"""
    r"""|<[^<>]*>&lt;mq:ch val=(?:"|&quot;)(?:\s|&(?:amp;)?#\w+;|\\[nt])""",
    re.I,
)
# One character, as XLIFF 2 and Qt write those that XML forbids.
_CHARACTER = re.compile(r"""<(?:\w+:)?(?:cp\s+hex=["']|byte\s+value=["']x)(\w+)|<byte\s+value=["'](\d+)""")
_REFERENCE = re.compile(r"""\s(id|dataRef)=["']([^"']*)""")
# Comments, CDATA, annotations that are no elements around text, and characters.
_NO_CODE = re.compile(r"<!|\]|<(?:\w+:)?(?:(?:sm|em)\s[^<>]*/>|cp\b|byte\b)")
# A line end at either end of a segment comes from a pretty-printer.
_LAID_OUT = re.compile(r"\A[ \t]*\r?\n[ \t]|\n[ \t]+\Z|\A\s*\n\s*\Z")
# Of a segment with more tags, the places are not kept.
_MOST_CODES = 500
_ENTITY_USE = re.compile(r"&(\w{1,32});")
_SIGNS = re.compile(r'[&<\\"\t\r\n]|  ')
_WRITTEN = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_AS_IT_STANDS = re.compile(ESCAPES, re.S)
_WITH_INDENTS = re.compile(rf"{ESCAPES}|\r?\n[ \t][ \t\r\n]*", re.S)


@dataclass
class XmlEscaping(Escaping):
    entities: Mapping[str, str] = field(default_factory=dict)
    # Whether a line end and the indent after it are one space.
    is_indented: bool = False
    # Attributes, as name and value, of codes that are defined elsewhere as white space.
    blank_codes: frozenset[tuple[str, str]] = frozenset()
    # Whether a code's content may show it to be white space. In TMX its type alone does.
    reads_code_content: bool = False

    def __post_init__(self) -> None:
        self.pattern = _WITH_INDENTS if self.is_indented else _AS_IT_STANDS

    def text(self, raw: str, spans: Spans) -> str:
        # Most texts have nothing to unescape, and the pattern is slow to find that out.
        if len(spans) == 1 and not _SIGNS.search(raw, *spans[0]):
            return raw[spans[0][0] : spans[0][1]]
        if self.entities and self._from_entities(raw, spans) > SEGMENT_CHARACTERS:
            return "&" * (SEGMENT_CHARACTERS + 1)  # Too long to keep, and never built.
        return super().text(raw, spans)

    def most_characters(self, raw: str, spans: Spans) -> int:
        return super().most_characters(raw, spans) + (self._from_entities(raw, spans) if self.entities else 0)

    def _from_entities(self, raw: str, spans: Spans) -> int:
        """How many characters the file's own entities add."""
        return sum(len(self.entities.get(name, "")) for span in spans for name in _ENTITY_USE.findall(raw, *span))

    def unescape(self, match: re.Match[str]) -> str:
        if entity := match["entity"]:
            return self._entity(entity) or match[0]
        if match["literal"] is not None:
            return match["literal"]
        if character := _CHARACTER.match(match[0]):
            return self._entity(f"#x{character[1]}" if character[1] else f"#{character[2]}")
        if match[0][0] != "<":
            return "" if match.string[match.start() - 1 : match.start()] == " " else " "
        return " " if self._parts_words(match) else ""

    def _entity(self, name: str) -> str:
        """Empty for one that stands for nothing known."""
        if name[0] != "#":
            return self.entities.get(name) or html5.get(f"{name};", "")
        try:
            return chr(int(name[2:], 16) if name[1] in "xX" else int(name[1:]))
        except (ValueError, OverflowError):
            return ""

    def _parts_words(self, code: re.Match[str]) -> bool:
        """Whether a code stands for white space, and has none beside it."""
        neighbours = code.string[max(code.start() - 1, 0) : code.start()] + code.string[code.end() : code.end() + 1]
        if code["mark"] or any(map(str.isspace, neighbours)):
            return False
        is_defined_so = self.blank_codes and self.blank_codes.intersection(_REFERENCE.findall(code[0]))
        holds_a_blank = self.reads_code_content and _HOLDS_A_BLANK.match(code[0])
        return bool(is_defined_so or holds_a_blank or _BLANK_CODE.match(code[0]))

    def may_have_codes(self, raw: str, spans: Spans) -> bool:
        return len(spans) == 1 and raw.find("<", *spans[0]) >= 0

    def coded(self, raw: str, spans: Spans) -> CodedText:
        if spans and self._is_laid_out(raw[slice(*spans[0])]):
            spans = trimmed(raw, spans)
        text = self.text(raw, spans)
        if not self.may_have_codes(raw, spans) or len(text) > SEGMENT_CHARACTERS:
            return CodedText(text)
        tags = []
        # How much longer the raw text is, so far.
        surplus = 0
        for escape in self.pattern.finditer(raw[slice(*spans[0])]):
            start = escape.start() - surplus
            width = len(self.unescape(escape))
            surplus += len(escape[0]) - width
            if self._is_code(escape):
                tags.append((start, start + width, escape[0]))
        return CodedText(text, paired(tags) if len(tags) <= _MOST_CODES else ())

    def _is_laid_out(self, written: str) -> bool:
        return self.is_indented and _LAID_OUT.search(written) is not None

    def _is_code(self, escape: re.Match[str]) -> bool:
        return escape[0][0] == "<" and not _NO_CODE.match(escape[0]) and not escape["mark"]

    def escape(self, text: str, before: str) -> str:
        if before.rfind("<![CDATA[") > before.rfind("]]>"):
            return text.replace("]]>", "]]]]><![CDATA[>")
        text = text.translate(_WRITTEN)
        # Before a space, a line end would be read as the pretty-printer's.
        return re.sub(r"\n(?=[ \t])", "&#10;", text) if self.is_indented else text
