"""The text of an XML element: entities, CDATA, inline codes and tracked changes."""

import re
from collections.abc import Container, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field
from html.entities import html5

from transpot.base.limits import SEGMENT_CHARACTERS, XML_DEPTH
from transpot.files.core.escaping import Escaping, Spans, trimmed
from transpot.files.core.inline_codes import paired
from transpot.text.codes import CodedText, Replacement
from transpot.text.edits import Fault

# What follows an element's name, up to the end of its start tag. Quotes may hold ">".
ATTRIBUTES = r"""(?=[\s/>])(?:[^<>"']++|"[^<"]*+"|'[^<']*+'|["'])*+>"""
# An attribute's value, as one group. It ends at its own kind of quote.
VALUE = r"""(?:""(?=[^\s"/>]+"")|["']|)((?<=")[^"<]*|(?<=')[^'<]*|[^\s"'<>]*)"""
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
_WRITTEN = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_AS_IT_STANDS = re.compile(rf"{ESCAPES}|\r\n", re.S)
_WITH_INDENTS = re.compile(rf"{ESCAPES}|\r?\n[ \t][ \t\r\n]*|\r\n", re.S)
_CDATA = re.compile(r'\s*"?<!\[CDATA\[.*\]\]>"?\s*', re.S)
_NAME = r"[^\W\d][\w:.-]*+"
_TAG = rf"""<(?P<closes>/?)(?P<name>{_NAME})(?:\s++{_NAME}\s*+=\s*+(?:"[^<"]*+"|'[^<']*+'))*+\s*+(?P<alone>/?)>"""
# What hides signs from a parser: comments, CDATA, declarations and instructions.
_OPAQUE = r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<!DOCTYPE[^\[>]*+(?:\[.*?(?:\]\s*>|\Z))?|<\?[A-Za-z][^<>]*>"
_AMPERSANDS = re.compile(rf"{_OPAQUE}|(?P<ampersand>&)(?:#\d+;|#x[\dA-Fa-f]+;|(?P<entity>{_NAME});)?", re.S)
_BRACKETS = re.compile(rf"{_OPAQUE}|{_TAG}|(?P<stray><|\]\]>)", re.S)
_PREDEFINED = ("amp", "lt", "gt", "quot", "apos")
_UNCLOSED = "this tag is not closed, or crosses another."


@dataclass
class XmlEscaping(Escaping):
    entities: Mapping[str, str] = field(default_factory=dict)
    # Whether a line end and the indent after it are one space.
    is_indented: bool = False
    # Attributes, as name and value, of codes that are defined elsewhere as white space.
    blank_codes: frozenset[tuple[str, str]] = frozenset()
    # Whether a whole segment is written as CDATA.
    in_cdata: bool = False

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
            return match["literal"].replace("\r\n", "\n")
        if match[0] == "\r\n":
            return "\n"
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
        return bool(is_defined_so or _HOLDS_A_BLANK.match(code[0]) or _BLANK_CODE.match(code[0]))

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

    def whole(self, text: CodedText, before: str) -> str:
        if self.in_cdata and text.text and not text.codes and "\r" not in text.text:
            return f"<![CDATA[{self.escape(text.text, before + '<![CDATA[')}]]>"
        written = super().whole(text, before)
        # At a segment's ends, a line end would be read as the pretty-printer's.
        return written.replace("\n", "&#10;") if self.is_indented and _LAID_OUT.search(written) else written

    def translating(self, source: str) -> Escaping:
        if "<![CDATA[" not in source or not _CDATA.fullmatch(source):
            return self
        escaping = copy(self)
        escaping.in_cdata = True
        return escaping

    def faults(self, written: str) -> Iterator[Fault]:
        yield from stray_ampersands(written, self.entities)
        if "<" not in written and "]]>" not in written:
            return
        unclosed: list[re.Match[str]] = []
        for sign in _BRACKETS.finditer(written):
            if sign["stray"] == "<":
                yield _as_text(sign, "this < starts no whole tag.")
            elif sign["stray"]:
                yield Fault(sign.start(), "XML does not allow ]]> in text. Write it as ]]&gt;.", sign.end(), "]]&gt;")
            elif sign["closes"] and any(tag["name"] == sign["name"] for tag in unclosed[-XML_DEPTH:]):
                while (tag := unclosed.pop())["name"] != sign["name"]:
                    yield _as_text(tag, _UNCLOSED)
            elif sign["closes"]:
                yield _as_text(sign, "this tag closes none that is open.")
            elif sign["name"] and not sign["alone"]:
                unclosed.append(sign)
        yield from (_as_text(tag, _UNCLOSED) for tag in unclosed)

    def typed(self, written: str, source: CodedText) -> Iterator[Replacement]:
        """A tag is text if the source has it as text. It is never text if the source has it as a code."""
        codes = set(re.findall(f"</?({_NAME})", "".join(code.markup for code in source.codes)))
        texts = set(re.findall(f"</?({_NAME})", source.text)) - codes
        fixes = dict(super().typed(written, source))
        for tag in _BRACKETS.finditer(written):
            if tag["name"] in texts:
                fixes[tag.start(), tag.start() + 1] = "&lt;"
            elif tag["name"] in codes:
                fixes.pop((tag.start(), tag.start() + 1), None)
        return iter(fixes.items())


def _as_text(tag: re.Match[str], cause: str) -> Fault:
    return Fault(tag.start(), f"{cause} As text, write it as &lt;.", tag.start() + 1, "&lt;")


def stray_ampersands(text: str, entities: Container[str]) -> Iterator[Fault]:
    """Finds each & that starts no reference to a character, to one of XML's entities or to one of `entities`."""
    for sign in _AMPERSANDS.finditer(text) if "&" in text else ():
        name = sign["entity"]
        is_unknown = name and name not in _PREDEFINED and name not in entities
        if is_unknown and f"{name};" in html5:
            numbers = "".join(f"&#{ord(character)};" for character in html5[f"{name};"])
            yield Fault(
                sign.start(), f"&{name}; is an undefined entity in XML. Write it as {numbers}.", sign.end(), numbers
            )
        elif is_unknown or sign[0] == "&":
            yield Fault(sign.start(), "XML does not allow & by itself. Write it as &amp;.", sign.start() + 1, "&amp;")
