"""Gettext PO files (GNU gettext manual, "The Format of PO Files")."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from transpot.files.core import decoding
from transpot.files.core.entries import Complain, Entry, EntryState, Filling, target_edits
from transpot.files.core.escaping import STRAY_QUOTE, Backslashes, Spans
from transpot.files.core.file import File
from transpot.files.core.format import Declared, Format
from transpot.files.core.naming import catalogue_languages
from transpot.files.core.syntax import Syntax
from transpot.files.formats.po import comments, wrapping
from transpot.files.formats.po.constraints import check_structure, flagged, name_of_message
from transpot.files.formats.po.header import Header, PluralForms
from transpot.segment import Constraints, Note
from transpot.text.edits import Edit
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
        state = EntryState.UNFINISHED if self.fuzzy or self.is_damaged else EntryState.DONE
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
        rule = self._plural_forms
        return f"{rule} {rule.count} {hash(rule.form_by_number)} {rule.fault} {self._date} {self._author}"

    def may_end(self, text: str) -> bool:
        """A blank line may stand inside a message, as after its flags."""
        return text.rfind("msgstr") > max(text.rfind(line) for line in ("\nmsgid", "\nmsgctxt", "\n#,", "\n#="))

    def targets(self, text: str, entries: Iterable[Entry]) -> Iterator[Entry]:
        # A language's only plural form translates two sources. It is made for the plural, which comes last.
        has_locks = _READ_ONLY in text
        for spans, (*_, entry) in groupby(entries, key=lambda entry: entry.target):
            if spans and not (has_locks and _READ_ONLY in comments.flags_of(text, entry.start)):
                yield entry

    def written(self, text: str, fillings: Sequence[Filling], is_draft: bool | None) -> list[Edit]:
        edits = target_edits(text, fillings)
        entry = fillings[0].entry
        if is_draft and entry.state is EntryState.DONE:
            edits.append(comments.with_fuzzy_flag(text, entry.start))
        elif is_draft is False and fillings[0].is_reviewed:
            edits += comments.without_fuzzy_flag(text, entry.start)
        return edits

    def notes(self, text: str, entry: Entry) -> Iterable[Note]:
        return comments.notes_of(text, entry.start, lambda string: _ESCAPING.text(string, [(0, len(string))]))

    def constraints(self, text: str, entries: Sequence[Entry], complain: Complain) -> Iterator[Constraints]:
        has_odd_escapes = any(_ESCAPING.faults(text.replace('"', "n")))
        noted = dict(zip(map(id, entries), super().constraints(text, entries, complain), strict=True))
        previous = 0
        for start, message in _by_message(entries):
            check_structure(text, message, complain)
            sources = dict.fromkeys(span for entry in message for span in entry.source) if has_odd_escapes else ()
            for first, last in sources:
                for fault in _ESCAPING.faults(text[first:last]):
                    complain(first + fault.start, fault.message)
            has_flags = text.find("#,", previous, start) >= 0 or text.find("#=", previous, start) >= 0
            previous = start
            if has_flags or message[0].form:
                flags = frozenset(comments.flags_of(text, start))
                yield from flagged(text, message, flags, noted[id(message[0])].limit, self._plural_forms)
            else:
                yield from [noted[id(message[0])]] * len(message)

    def names(self, text: str, entries: Sequence[Entry]) -> dict[int, str]:
        return {start: name_of_message(text, message) for start, message in _by_message(entries)}

    def repeated(self, line: int) -> str:
        return f"this msgid is also on line {line}. Remove one, or give one a msgctxt."

    def rewrapped(self, text: str, start: int, end: int) -> Iterable[Edit]:
        first = self.boundary_before(text, start)
        return wrapping.rewrapped(text, first, self.window(text, max(start, end - 1))[1])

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


def _by_message(entries: Iterable[Entry]) -> Iterator[tuple[int, list[Entry]]]:
    return ((start, list(group)) for start, group in groupby(entries, key=lambda entry: entry.start))


def _header(head: str) -> Header:
    header = re.search(r'^msgid\s*""\s*msgstr\s*((?:".*\s*)+)', head, re.M)
    return Header(header[1] if header else "")


def _stated_language(file: File) -> str | None:
    return _header(decoding.head(file)).language()


def _translations(file: File) -> str:
    return "\n".join(re.findall(r'^msgstr "(.+)"', decoding.head(file), re.M))


class Po(Format):
    name = "PO"
    suffixes = (".po",)
    sign = r'^msgid\s+"'
    has_entries = True

    def declared(self, file: File) -> Declared:
        header = _header(decoding.head(file))
        return catalogue_languages(file, header.languages(), _stated_language, _translations)

    def syntax(self, file: File, head: str) -> Syntax:
        return PoSyntax(_header(head), file.languages.target)
