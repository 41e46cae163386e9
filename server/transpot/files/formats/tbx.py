"""TBX 2 and 3. Every source term of a concept pairs with every target term."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from transpot.files.formats import decoding, unreviewed, xml_scanning
from transpot.files.formats.entries import Complain, Entry, parsed
from transpot.files.formats.interface import Declared, File, Format, Pair, is_deprecated
from transpot.files.formats.xml_escaping import ATTRIBUTES
from transpot.files.formats.xml_scanning import XmlSyntax, attribute, content, masked
from transpot.text.languages import UNKNOWN, normalized

_CONCEPT = re.compile(f"<(?:termEntry|conceptEntry|entry){ATTRIBUTES}")
_LANGUAGE = re.compile(f"<(?:langSet|langSec){ATTRIBUTES}")
_TERM = re.compile(f"<term{ATTRIBUTES}")
_GROUP = re.compile(f"<(?:tig|ntig|termSec){ATTRIBUTES}")
_STATUS = re.compile(
    r"""<(?:\w+:)?\w*[sS]tatus\b[^<>]*>([^<]*)|type=["'](?:\w*status|normative\w*)["'][^<>]*>([^<]*)""", re.I
)
_NOTE = re.compile(
    r"""<(?:note|(?:\w+:)?definition|\w+\s[^<>]*type=["'](?:definition|usageNote)["'])[^<>]*>"""
    r"((?:[^<]++|</?(?:hi|foreign|bpt|ept|ph|sc|ec)\b)*+)"
)
# A concept with more synonyms than this on one side is damaged.
_MOST_TERMS = 200


@dataclass
class _Term:
    text: str
    note: str
    deprecated: bool


def _sections(pattern: re.Pattern[str], text: str, start: int, end: int) -> list[tuple[str, int, int]]:
    """Each start tag, where it stands, and where the next one does."""
    return [(tag[0], tag.start(), stop) for tag, stop in xml_scanning.sections(pattern, text, start, end)]


def _code(tag: str) -> str:
    return normalized(attribute(tag, "(?:xml:)?lang") or "") or UNKNOWN


class TbxSyntax(XmlSyntax):
    boundary = r"(?=<(?:termEntry|conceptEntry|entry)[\s>])"
    root = "martif|tbx|TBX"

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        for _, start, end in _sections(_CONCEPT, masked(text), 0, len(text)):
            yield Entry(start, [(start, end)], [(start, end)], self.escaping)

    def pairs(self, raw: str, entry: Entry, line: int, complain: Complain) -> Iterator[Pair]:
        start, end = entry.source[0]
        raw = raw[start:end]
        text = masked(raw)
        sections = [(_code(tag), first, last) for tag, first, last in _sections(_LANGUAGE, text, 0, len(text))]
        source, target = self.file.sides_among(code for code, *_ in sections)

        def note(first: int, last: int) -> str:
            match = _NOTE.search(text, first, last)
            return " ".join(self.escaping.text(raw, [match.span(1)]).split()) if match else ""

        def terms(side: str | None) -> Iterator[_Term]:
            for _, first, last in (section for section in sections if section[0] == side):
                groups = (_sections(_GROUP, text, first, last) or _sections(_TERM, text, first, last))[:_MOST_TERMS]
                for _, at, stop in groups:
                    spans, sound = content(text, "term", at, stop, lambda at, message: complain(start + at, message))
                    status = " ".join(map("".join, _STATUS.findall(text, at, stop)))
                    notes = note(at, stop) or note(first, groups[0][1]) or note(0, sections[0][1])
                    if spans and sound:
                        yield _Term(self.escaping.text(raw, spans), notes, is_deprecated(status))

        targets = list(terms(target))
        for one in terms(source):
            for other in targets:
                yield Pair(one.text, other.text, line, other.note or one.note, (one.deprecated, other.deprecated))


class Tbx(Format):
    name = "TBX"
    suffixes = (".tbx", ".tbxm")

    def declared(self, file: File) -> Declared | None:
        head = decoding.head(file)
        root = re.search(f"<(?:{TbxSyntax.root}){ATTRIBUTES}", masked(head))
        if not root:
            return None
        tags = decoding.everywhere(file, lambda text: _LANGUAGE.findall(masked(text)))
        codes = dict.fromkeys(code for code in map(_code, tags) if code != UNKNOWN)
        declared = Declared.among(list(codes), normalized(attribute(root[0], "xml:lang") or ""))
        return replace(declared, is_unreviewed=unreviewed.MARK in head[: root.start()])

    def pairs(self, file: File) -> Iterator[Pair]:
        return parsed(file, TbxSyntax(file, decoding.head(file)))
