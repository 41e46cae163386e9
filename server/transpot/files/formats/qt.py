"""Qt Linguist's TS files."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby

from transpot.files.core import decoding
from transpot.files.core.entries import Complain, Entry, EntryState, Filling, target_edits
from transpot.files.core.file import File
from transpot.files.core.format import Declared, Format
from transpot.files.core.naming import HeaderLanguages, catalogue_languages
from transpot.files.core.syntax import Syntax
from transpot.files.core.xml_escaping import ATTRIBUTES
from transpot.files.core.xml_scanning import (
    attribute,
    content,
    elements,
    masked,
    set_attribute,
    vacancy,
    with_attribute,
)
from transpot.files.core.xml_syntax import XmlCatalogue
from transpot.segment import Constraints, Platform, Variant
from transpot.text import plurals
from transpot.text.characters import unescape
from transpot.text.edits import Edit
from transpot.text.languages import normalized, primary

_OBSOLETE = ("obsolete", "vanished")
_CONTEXT = re.compile(r"<name>([^<]*)</name>")
_DISAMBIGUATION = re.compile(r"<comment>([^<]*)</comment>")
_TRANSLATION = re.compile(f"<translation{ATTRIBUTES}")
# Qt has plural rules of its own. In these languages its forms are CLDR's, in the same order.
_AS_IN_CLDR = frozenset("ar be bs cs fr gd hr hy is lt pl pt ro ru sk sl sr uk".split())
# By languages: the form that a number takes. Any other language has a singular for 1, and a plural.
_RULES: dict[str, Callable[[int], int]] = {
    "bi bo dz fa fj gn hu id ja jv ko ms my na om su th tr tt vi yo za zh": lambda n: 0,
    "br ti tl wa": lambda n: int(n > 1),
    "dv ga gv ik iu mi sa se sm": lambda n: {1: 0, 2: 1}.get(n, 2),
    "cy": lambda n: {0: 0, 1: 1, 6: 3}.get(n, 2 if n <= 5 else 4),
    "lv": lambda n: 0 if n % 10 == 1 and n % 100 != 11 else 1 if n else 2,
    "mk": lambda n: {1: 0, 2: 1}.get(n % 10, 2),
    "mt": lambda n: 0 if n == 1 else 1 if n == 0 or 1 <= n % 100 <= 10 else 2 if 11 <= n % 100 <= 19 else 3,
}


class QtSyntax(XmlCatalogue):
    """Remembers the open context from one piece of text to the next."""

    boundary = r"(?=<message[\s>])"
    root = "TS"
    has_drafts = True

    def __init__(self, file: File, head: str) -> None:
        super().__init__(file, head)
        self._context = ""

    def state(self) -> str:
        return f"{super().state()} {self._context}"

    def skim(self, text: str) -> None:
        self._enter(text, 0, len(text))

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        text = masked(text)
        at = 0
        for message, end, _ in elements(text, "message"):
            self._enter(text, at, message.start())
            at = end
            yield from self._forms(text, message, end, complain)
        self._enter(text, at, len(text))

    def written(self, text: str, fillings: Sequence[Filling], is_draft: bool | None) -> list[Edit]:
        edits = target_edits(text, fillings)
        if is_draft is None:
            return edits
        entry = fillings[0].entry
        # The other forms that a new plural gets are empty.
        is_draft = is_draft or bool(entry.vacancy and entry.vacancy[3].count("</numerusform>") > 1)
        if tag := _TRANSLATION.search(text, entry.start, self.boundary_after(text, entry.start + 1)):
            return [set_attribute(tag, "type", "unfinished" if is_draft else None), *edits]
        return [with_attribute(edit, "type", "unfinished") for edit in edits] if is_draft else edits

    def constraints(self, text: str, entries: Sequence[Entry], complain: Complain) -> Iterator[Constraints]:
        language = self.file.languages.target
        names = plurals.categories(language)
        asked = zip(entries, super().constraints(text, entries, complain), strict=True)
        for start, of_message in groupby(asked, key=lambda item: item[0].start):
            forms = list(of_message)
            is_plural = attribute(text[start : text.find(">", start)], "numerus") == "yes"
            filled = [place for place, (entry, _) in enumerate(forms) if entry.target_text(text).strip()]
            for place, (entry, noted) in enumerate(forms):
                variant = None
                if is_plural:
                    reach = plurals.reach(language, entry.form or "other", names)
                    is_first = filled[:1] == [place]
                    missing = _missing_forms(language, len(forms), filled) if is_first else ()
                    variant = Variant(reach, (entry.source_text(text),), is_first, missing)
                yield Constraints(Platform.QT, variant=variant, limit=noted.limit)

    def _enter(self, text: str, start: int, end: int) -> None:
        """Takes the last context that a stretch opens."""
        if context := _CONTEXT.match(text, max(text.rfind("<name>", start, end), start), end):
            self._context = context[1]

    def _forms(self, text: str, message: re.Match[str], end: int, complain: Complain) -> Iterator[Entry]:
        source, is_sound = content(text, "source", message.end(), end, complain)
        translation = _TRANSLATION.search(text, message.end(), end)
        kind = attribute(translation[0], "type") if translation else None
        is_finished = is_sound and kind not in ("unfinished", *_OBSOLETE)
        key = self._key(text, message, end)
        has_context = _DISAMBIGUATION.search(text, message.end(), end) is not None
        forms = [
            (tag.start(), close + len("</numerusform>"))
            for tag, close, _ in elements(text, "numerusform", message.end(), end)
        ]
        for place, (start, stop) in enumerate(forms or [(message.end(), end)]):
            name = "numerusform" if forms else "translation"
            # Of several lengths of one translation, the first is the full one.
            name = "lengthvariant" if "<lengthvariant" in text[start:stop] else name
            target, is_closed = content(text, name, start, min(stop, end), complain)
            empty = None if target else vacancy(text, name, start, stop, "source")
            state = EntryState.DONE if is_finished and is_closed else EntryState.UNFINISHED
            entry = Entry(
                message.start(), source, target, self.escaping, state, empty, key, is_locked=kind in _OBSOLETE
            )
            entry.has_context = has_context
            if len(forms) > 1:
                entry.form = plurals.form_name(form_names(self.file.languages.target, len(forms)), place)
            elif not forms and attribute(message[0], "numerus") == "yes" and not entry.target_text(text).strip():
                self._make_room_for_forms(entry)
            yield entry

    def _make_room_for_forms(self, entry: Entry) -> None:
        """A plural that has no `numerusform` yet gets them all, and its translation goes into the first."""
        names = form_names(self.file.languages.target)
        if place := (*entry.target[0], "", "") if entry.target else entry.vacancy:
            others = "<numerusform></numerusform>" * (len(names) - 1)
            entry.vacancy = *place[:2], f"{place[2]}<numerusform>", f"</numerusform>{others}{place[3]}"
        entry.target = []
        entry.form = names[0] if len(names) > 1 else ""

    def _key(self, text: str, message: re.Match[str], end: int) -> str:
        """Its id, or else what Qt knows it by beside its source: its context and its disambiguation."""
        disambiguation = _DISAMBIGUATION.search(text, message.end(), end)
        names = filter(None, [self._context, disambiguation and disambiguation[1]])
        return unescape(attribute(message[0], "id") or ": ".join(names))


@lru_cache(64)
def form_names(language: str, count: int = 0) -> tuple[str, ...]:
    """Names the forms in order, as CLDR does. A message with another `count` of forms than Qt's has CLDR's own."""
    if primary(language) in _AS_IN_CLDR:
        return plurals.categories(language)
    rules = (rule for languages, rule in _RULES.items() if primary(language) in languages.split())
    rule = next(rules, lambda n: int(n != 1))
    names = plurals.categories_by_form(language, rule)[: max(map(rule, plurals.NUMBERS)) + 1]
    return names if count in (0, len(names)) else plurals.categories(language)


def _missing_forms(language: str, count: int, filled: list[int]) -> tuple[str, ...]:
    needed = set(plurals.lacking(language, ())) & set(plurals.categories(language))
    places = range(max(count, min(len(needed), len(form_names(language)))))
    return tuple(f"numerusform {place + 1}" for place in places if place not in filled)


def _root(file: File) -> str:
    root = re.search(f"<TS{ATTRIBUTES}", decoding.head(file))
    return root[0] if root else ""


def _stated_language(file: File) -> str | None:
    return normalized(attribute(_root(file), "language") or "")


def _translations(file: File) -> str:
    return "\n".join(re.findall("<translation>([^<]+)", decoding.head(file)))


class QtTs(Format):
    name = "Qt TS"
    suffixes = (".ts",)
    sign = r"<TS\b"
    is_shared_with_code = True
    has_entries = True

    def declared(self, file: File) -> Declared | None:
        # TypeScript has the same extension, and is often plentiful.
        with file.open() as stream:
            if not stream.read(64).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<"):
                return None
        root = _root(file)
        if not root:
            return None
        source, target = (normalized(attribute(root, name) or "") for name in ("sourcelanguage", "language"))
        return catalogue_languages(file, HeaderLanguages(source, target), _stated_language, _translations)

    def syntax(self, file: File, head: str) -> Syntax:
        return QtSyntax(file, head)
