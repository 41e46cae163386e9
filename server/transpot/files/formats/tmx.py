"""TMX 1.1 to 1.4. Languages go by code, never by position."""

import re
from collections.abc import Iterator
from functools import lru_cache

from transpot.files.formats import decoding
from transpot.files.formats.entries import Complain, EditableFormat, Entry, Spans, Syntax
from transpot.files.formats.interface import Declared, File
from transpot.files.formats.xml_scanning import ATTRIBUTES, XmlSyntax, attribute, content, masked, vacancy
from transpot.text.languages import Languages, best_match, normalized

_TAGS = re.compile(rf"<tu{ATTRIBUTES}|(<tuv{ATTRIBUTES})(?:\s*<seg>([^<]*)</seg>)?")


@lru_cache(1024)
def _normalized(code: str | None) -> str:
    return normalized(code or "") or ""


@lru_cache(1024)
def _language(tag: str) -> str:
    # TMX 1.1 and 1.2 write lang, later versions xml:lang.
    return _normalized(attribute(tag, "(?:xml:)?lang"))


@lru_cache(1024)
def _sides(codes: tuple[str, ...], wanted: Languages) -> tuple[int, ...]:
    """Which of a unit's variants are the source and the target; -1 for none."""
    source = best_match(wanted.source, wanted.target, codes)
    target = best_match(wanted.target, wanted.source, [code for code in codes if code != source])
    return tuple(codes.index(code) if code else -1 for code in (source, target))


class TmxSyntax(XmlSyntax):
    boundary = r"(?=<tu[\s>])"
    root = "tmx"

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        text = masked(text)
        start = 0
        variants: list[re.Match[str]] = []
        for tag in _TAGS.finditer(text):
            if tag[1]:
                variants.append(tag)
                continue
            if variants:
                yield self._entry(text, start, tag.start(), variants, complain)
            start = tag.start()
            variants = []
        if variants:
            yield self._entry(text, start, len(text), variants, complain)

    def _entry(self, text: str, start: int, end: int, variants: list[re.Match[str]], complain: Complain) -> Entry:
        sides: list[Spans] = []
        finished = True
        empty = None
        for at in _sides(tuple([_language(variant[1]) for variant in variants]), self.languages):
            if at < 0:
                sides.append([])
            elif variants[at][2] is not None:
                sides.append([variants[at].span(2)])
            else:
                stop = variants[at + 1].start() if at + 1 < len(variants) else end
                spans, sound = content(text, "seg", variants[at].end(), stop, complain)
                sides.append(spans)
                finished &= sound
                empty = None if spans else vacancy(text, "seg", variants[at].end(), stop)
        return Entry(start, sides[0], sides[1], finished, empty)


class Tmx(EditableFormat):
    name = "TMX"
    suffixes = (".tmx",)

    def declared(self, file: File) -> Declared | None:
        head = masked(decoding.head(file))
        if not re.search(r"<(tmx|tu)\b", head):
            return None
        codes = [code for code in dict.fromkeys(_language(tag[1]) for tag in _TAGS.finditer(head) if tag[1]) if code]
        return Declared.among(codes, _normalized(attribute(head, "srclang")))

    def syntax(self, file: File, head: str) -> Syntax:
        return TmxSyntax(file, head)
