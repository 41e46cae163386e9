"""TBX 2 and 3. Every source term of a concept pairs with every target term."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from xml.sax.saxutils import escape
from zlib import crc32

from transpot.files.core import decoding, unreviewed, xml_scanning
from transpot.files.core.entries import Complain, Entry
from transpot.files.core.file import File
from transpot.files.core.format import Declared, Format
from transpot.files.core.statuses import is_deprecated
from transpot.files.core.syntax import Syntax
from transpot.files.core.xml_escaping import ATTRIBUTES
from transpot.files.core.xml_scanning import attribute, content, masked
from transpot.files.core.xml_syntax import XmlCatalogue
from transpot.segment import Segment
from transpot.text.characters import line_end_of
from transpot.text.languages import UNKNOWN, Languages, normalized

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


class TbxSyntax(XmlCatalogue):
    boundary = r"(?=<(?:termEntry|conceptEntry|entry)[\s>])"
    root = "martif|tbx|TBX"

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        for _, start, end in _sections(_CONCEPT, masked(text), 0, len(text)):
            yield Entry(start, [(start, end)], [(start, end)], self.escaping)

    def pairs(self, text: str, entry: Entry, line: int, complain: Complain) -> Iterator[Segment]:
        start, end = entry.source[0]
        raw = text[start:end]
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
                yield Segment(one.text, other.text, line, other.note or one.note, (one.deprecated, other.deprecated))


class Tbx(Format):
    name = "TBX"
    suffixes = (".tbx", ".tbxm")
    is_a_glossary = True
    takes_terms = True

    def declared(self, file: File) -> Declared | None:
        head = decoding.head(file)
        root = re.search(f"<(?:{TbxSyntax.root}){ATTRIBUTES}", masked(head))
        if not root:
            return None
        tags = decoding.everywhere(file, lambda text: _LANGUAGE.findall(masked(text)))
        codes = dict.fromkeys(code for code in map(_code, tags) if code != UNKNOWN)
        declared = Declared.among(list(codes), normalized(attribute(root[0], "xml:lang") or ""))
        return replace(declared, is_unreviewed=unreviewed.MARK in head[: root.start()])

    def syntax(self, file: File, head: str) -> Syntax:
        return TbxSyntax(file, head)

    def with_term(self, file: File, data: bytes, encoding: str, term: Segment) -> bytes:
        text = data.decode(encoding, "replace")
        at = data.rfind("</body>".encode(encoding))
        if at < 0:
            raise file.error(None, "it has no </body>, so no term can be added. Mend the file first.")
        entry = concept(file.languages, term.source, term.target, 3 if "<conceptEntry" in text else 2, term.note)
        return data[:at] + (entry + line_end_of(text)).encode(encoding, "xmlcharrefreplace") + data[at:]


def concept(languages: Languages, source: str, target: str, version: int, note: str = "") -> str:
    """One entry of a TBX file."""
    entry, language, group = ("conceptEntry", "langSec", "termSec") if version == 3 else ("termEntry", "langSet", "tig")
    sections = "".join(
        f'<{language} xml:lang="{code}"><{group}><term>{escape(term)}</term></{group}></{language}>'
        for code, term in ((languages.source, source), (languages.target, target))
    )
    identifier = crc32(f"{source}\t{target}".encode())
    note_element = f"<note>{escape(note)}</note>" if note else ""
    return f'<{entry} id="c{identifier:08x}">{note_element}{sections}</{entry}>'
