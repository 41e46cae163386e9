"""Gettext PO files (GNU gettext manual, "The Format of PO Files")."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from transpot.files.formats import decoding, po_comments, po_constraints, po_wrapping
from transpot.files.formats.constraints import Constraints, Variant
from transpot.files.formats.entries import Complain, Edit, EditableFormat, Entry, Filling, Syntax, leave_a_draft
from transpot.files.formats.escaping import STRAY_QUOTE, Backslashes, Spans
from transpot.files.formats.interface import Declared, File, State
from transpot.files.formats.naming import catalogue_languages
from transpot.files.formats.notes import Note
from transpot.files.formats.po_header import Header, PluralForms
from transpot.files.formats.po_refusals import Refusals
from transpot.results import Span
from transpot.text.plurals import form_name

_KEYWORD = r"msg(?:ctxt|id_plural|id|str)"
_BODY = r'[^"\\\r\n]*(?:\\.?[^"\\\r\n]*)*'
# A line, or a part of one: a string may be followed by another, with or without a keyword.
_LINE = re.compile(
    rf"""(?:^|(?<=")(?=[ \t]*["m]))[ \t\ufeff]*(?:
        (?P<comment>\#.*)
      | (?:(?P<keyword>{_KEYWORD})(?:\[[ ]*(?P<form>\d{{1,3}})[ ]*\])?[ \t]*)?
        (?:"(?P<body>{_BODY})(?P<rest>"$|"(?=[ \t]*(?:{_KEYWORD}(?:\[\d+\])?[ \t]*)?"{_BODY}")|.*)|(?P<junk>.*))
    )""",
    re.M | re.X,
)
_FUZZY = re.compile(r"#[,=].*\bfuzzy\b")
# Weblate's flag for a message that is not to be translated.
_READ_ONLY = "read-only"
_MISTYPED_KEYWORD = re.compile(r'[\w\[\]]+[ \t]*"')
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", "a": "", "b": "", "f": " ", "v": " ", '"': '"', "\\": "\\", "'": "'"}
_BYTE = "(?:[0-7]{1,3}|x[0-9a-fA-F]+)"
# The bytes of one character may be spread over two strings.
_CUT_CHARACTER = re.compile(r"\\[23][0-7]{2}$|\\x[89a-fA-F][0-9a-fA-F]$")


class _PoEscaping(Backslashes):
    pattern = re.compile(rf"\\(?:(?P<bytes>{_BYTE}(?:\\{_BYTE})*)|.?)")
    escapes = rf'[ntrabfv"\\]|{_BYTE}'

    def unescape(self, match: re.Match[str]) -> str:
        if not match["bytes"]:
            return _ESCAPED.get(match[0][1:], match[0])
        numbers = (int(code[1:], 16) if code[0] == "x" else int(code, 8) for code in match[0].split("\\")[1:])
        data = bytes(number % 256 for number in numbers)
        return data.decode("utf-8", "ignore") or data.decode("latin-1")

    def text(self, raw: str, spans: Spans) -> str:
        if not spans or raw.find("\\", spans[0][0], spans[-1][1]) < 0:
            return "".join([raw[start:end] for start, end in spans])
        if len(spans) > 1 and any(_CUT_CHARACTER.match(raw, max(start, end - 4), end) for start, end in spans[:-1]):
            return self.pattern.sub(self.unescape, "".join(raw[start:end] for start, end in spans))
        return super().text(raw, spans)


_ESCAPING = _PoEscaping()


class _Message:
    """The parts of one message, as they are met."""

    def __init__(self) -> None:
        self.start = -1
        self.fuzzy = False
        # Whether one of its keywords is mistyped.
        self.is_damaged = False
        self.context: Spans = []
        self.singular: Spans = []
        self.plural: Spans = []
        self.forms: list[tuple[int, Spans]] = []

    def entries(self, text: str, plural_forms: PluralForms) -> Iterator[Entry]:
        if all(start == end for start, end in self.singular):
            return  # The header.
        state = State.UNFINISHED if self.fuzzy or self.is_damaged else State.DONE
        key = _ESCAPING.text(text, self.context) if self.context else ""
        for source, target, form in self._sides(plural_forms):
            yield Entry(self.start, source, target, _ESCAPING, state, None, key, form, has_context=bool(self.context))

    def _sides(self, plural_forms: PluralForms) -> list[tuple[Spans, Spans, str]]:
        """Each source and target, with the name of its form."""
        if not self.plural:
            return [(self.singular, target, "") for _, target in self.forms or [(0, [])]]
        sources = self.singular, self.plural
        sides = [
            (sources[number], target, form_name(plural_forms.names, place))
            for place, target in self.forms
            for number in plural_forms.sources(place)
        ]
        translated = [source for source, _, _ in sides]
        return sides + [(source, [], "other") for source in sources if source not in translated]


class PoSyntax(Syntax):
    boundary = r'^(?:(?<=\n[ \t\r]*\n)|(?<=^msgstr.*\n)|(?<=^".*\n)(?!m))(?=[ \t]*(?:#|msgctxt|msgid\s))'
    has_drafts = True
    continuation = '"\n"'

    def __init__(self, header: Header, language: str) -> None:
        self._plural_forms = header.plural_forms(language)
        self._date = header.date()
        self._author = header.author()

    def state(self) -> str:
        return f"{self._plural_forms} {self._date} {self._author}"

    def targets(self, text: str, complain: Complain) -> Iterator[Entry]:
        # A language's only plural form translates two sources. It is made for the plural, which comes last.
        has_locks = _READ_ONLY in text
        for spans, (*_, entry) in groupby(self.bounded_entries(text, complain), key=lambda entry: entry.target):
            if spans and not (has_locks and _READ_ONLY in po_comments.flags_of(text, entry.start)):
                yield entry

    def filled(self, text: str, fillings: Sequence[Filling]) -> list[Edit]:
        """A message is fuzzy if any of its forms is a draft, or stays empty."""
        edits = super().filled(text, fillings)
        for _, group in groupby(fillings, key=lambda filling: filling.entry.start):
            of_message = list(group)
            entry = of_message[0].entry
            if leave_a_draft(text, of_message, self.sharing_a_state(text, entry)):
                edits += self.marked(text, entry, is_draft=True)
        return edits

    def marked(self, text: str, entry: Entry, is_draft: bool) -> list[Edit]:
        if not is_draft:
            return list(po_comments.without_fuzzy_flag(text, entry.start))
        return [po_comments.with_fuzzy_flag(text, entry.start)] if entry.state is State.DONE else []

    def notes(self, text: str, entry: Entry) -> Iterable[Note]:
        return po_comments.notes_of(text, entry.start, lambda string: _ESCAPING.text(string, [(0, len(string))]))

    def constrained(self, text: str, complain: Complain) -> Iterator[tuple[Entry, Constraints]]:
        refusals = Refusals(text, complain)
        has_odd_escapes = any(_ESCAPING.faults(text.replace('"', "n")))
        rule_fault = self._plural_forms.fault
        previous = 0
        for start, of_message in groupby(super().constrained(text, complain), key=lambda item: item[0].start):
            entries, (noted, *_) = zip(*of_message, strict=True)
            refusals.check(entries)
            for offset, cause in _faults_of_sources(text, entries) if has_odd_escapes else ():
                complain(offset, cause)
            has_flags = text.find("#,", previous, start) >= 0 or text.find("#=", previous, start) >= 0
            previous = start
            if not has_flags and not entries[0].form:
                yield from ((entry, noted) for entry in entries)
                continue
            flags = frozenset(po_comments.flags_of(text, start))
            limit = po_constraints.flagged_limit(flags) or noted.limit
            variants = self._variants(text, entries, flags) if entries[0].form else {}
            for entry in entries:
                variant = variants.get(tuple(entry.target))
                fault = rule_fault if variant and variant.is_first else ""
                yield entry, Constraints(flags=flags, variant=variant, limit=limit, rule_fault=fault)
            if variants and any(entry.gives_a_pair() and entry.target_text(text) for entry in entries):
                rule_fault = ""

    def _variants(self, text: str, entries: Sequence[Entry], flags: frozenset[str]) -> dict[tuple[Span, ...], Variant]:
        """Of one message, by the spans of their targets."""
        targets = {tuple(entry.target): entry.target_text(text) for entry in entries if entry.target}
        by_place = sorted(entries, key=lambda entry: entry.source)
        sources = by_place[0].source_text(text), by_place[-1].source_text(text)
        variants = po_constraints.variants(self._plural_forms, sources, list(targets.values()), flags)
        return dict(zip(targets, variants, strict=True))

    def rewrapped(self, text: str, start: int, end: int) -> Iterable[Edit]:
        first = self.boundary_before(text, start)
        return po_wrapping.rewrapped(text, first, self.window(text, max(start, end - 1))[1])

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        message = _Message()
        spans: Spans | None = None
        for line in _LINE.finditer(text):
            comment, keyword, form, body, rest, junk = line.groups()
            is_mistyped = junk and not keyword and _MISTYPED_KEYWORD.match(junk)
            is_repeated = keyword == "msgstr" and message.forms and message.forms[0][0] == int(form or 0)
            opens = comment or keyword in ("msgid", "msgctxt") or is_repeated
            if opens and (message.forms or (message.singular and not comment)):
                yield from self._ended(text, message, complain)
                message = _Message()
                spans = None
            if comment:
                # The flags of an obsolete entry are not those of the next one.
                message.fuzzy = not comment.startswith("#~") and (message.fuzzy or bool(_FUZZY.match(comment)))
                continue
            if keyword == "msgid":
                message.start = line.start()
                spans = message.singular
            elif keyword == "msgid_plural":
                spans = message.plural
            elif keyword == "msgctxt":
                spans = message.context
            elif keyword:
                if not (message.singular or message.forms):
                    complain(line.start(), "this msgstr has no msgid of its own, so it is skipped. Add one.")
                spans = []
                message.forms.append((int(form or 0), spans))
            elif is_mistyped:
                # The strings below it go on with nothing that is read.
                spans = []
                message.is_damaged |= bool(message.singular and not message.forms)
            if body is not None and spans is not None:
                spans.append(line.span("body") if rest == '"' else self._string(line, complain))
            elif body or (junk and junk.strip()):
                complain(line.start(), "this line is neither a keyword, a quoted string nor a comment. It is skipped.")
        yield from self._ended(text, message, complain)

    def _ended(self, text: str, message: _Message, complain: Complain) -> Iterator[Entry]:
        if message.singular and not message.forms:
            complain(message.start, "this msgid has no msgstr. Add one.")
        for entry in message.entries(text, self._plural_forms):
            entry.date = self._date
            entry.author = self._author
            yield entry

    @staticmethod
    def _string(line: re.Match[str], complain: Complain) -> tuple[int, int]:
        start, end = line.span("body")
        rest = line["rest"].rstrip()
        if not rest:
            complain(start, 'this string has no closing quote. Add a " at its end.')
            # A backslash was typed just before the closing quote.
            end -= line["body"].endswith('\\"')
        elif not re.fullmatch(r'"\s*(#.*(?<!"))?', rest):
            complain(end, STRAY_QUOTE)
            end += len(rest) - rest.endswith('"')
        return start, end


def _faults_of_sources(text: str, entries: Iterable[Entry]) -> Iterator[tuple[int, str]]:
    for start, end in dict.fromkeys(span for entry in entries for span in entry.source):
        yield from ((start + fault.start, fault.message) for fault in _ESCAPING.faults(text[start:end]))


def _header(head: str) -> Header:
    header = re.search(r'^msgid\s*""\s*msgstr\s*((?:".*\s*)+)', head, re.M)
    return Header(header[1] if header else "")


def _stated_language(file: File) -> str | None:
    return _header(decoding.head(file)).language()


def _translations(file: File) -> str:
    return "\n".join(re.findall(r'^msgstr "(.+)"', decoding.head(file), re.M))


class Po(EditableFormat):
    name = "PO"
    suffixes = (".po",)

    def declared(self, file: File) -> Declared:
        header = _header(decoding.head(file))
        return catalogue_languages(file, header.languages(), _stated_language, _translations)

    def syntax(self, file: File, head: str) -> Syntax:
        return PoSyntax(_header(head), file.languages.target)
