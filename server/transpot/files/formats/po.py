"""Gettext PO files (GNU gettext manual, "The Format of PO Files")."""

import re
from collections.abc import Iterator

from transpot.files.formats import decoding
from transpot.files.formats.entries import Complain, EditableFormat, Entry, Spans, Syntax
from transpot.files.formats.interface import Declared, File
from transpot.files.formats.naming import language_in_path
from transpot.text.languages import UNKNOWN, known, named

_LINE = re.compile(
    r"""^[ \t\ufeff]*(?:
        (?P<comment>\#.*)
      | (?:(?P<keyword>msg(?:ctxt|id_plural|id|str))(?:\[[ ]*(?P<form>\d{1,3})[ ]*\])?[ \t]*)?
        (?:"(?P<body>[^"\\\r\n]*(?:\\.?[^"\\\r\n]*)*)(?P<rest>.*)|(?P<junk>.*))
    )""",
    re.M | re.X,
)
_FUZZY = re.compile(r"#[,=].*\bfuzzy\b")
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", "a": "", "b": "", "f": " ", "v": " ", '"': '"', "\\": "\\", "'": "'"}
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"})


def header_languages(header: str, file: File) -> Declared:
    """The languages that a catalogue's header or path gives. Gettext expects the source to be English."""

    def field(name: str) -> str:
        match = re.search(rf'(?:^|"|\\n){name}:[ \t]*([^\\"<\n]*)', header, re.M | re.I)
        return match[1].strip().partition(".")[0] if match else ""

    team = field("X-Poedit-Language") or field("Language-Team")
    target = known(field("Language")) or named(field("Language")) or language_in_path(file.path) or named(team)
    usual = UNKNOWN if target == "en" else "en"
    return Declared(known(field("X-Source-Language")) or UNKNOWN, (target or UNKNOWN,), usual)


class _Message:
    """The parts of one message, as they are met."""

    def __init__(self) -> None:
        self.start = -1
        self.fuzzy = False
        self.singular: Spans = []
        self.plural: Spans = []
        self.forms: list[tuple[int, Spans]] = []

    def entries(self) -> Iterator[Entry]:
        if all(start == end for start, end in self.singular):
            return  # The header.
        for form, target in self.forms or [(0, [])]:
            yield Entry(self.start, self.plural if form and self.plural else self.singular, target, not self.fuzzy)
        if self.plural and all(form == 0 for form, _ in self.forms):
            yield Entry(self.start, self.plural, [])


class PoSyntax(Syntax):
    boundary = r'^(?:(?<=\n[ \t\r]*\n)|(?<=^msgstr.*\n)|(?<=^".*\n)(?!m))(?=[ \t]*(?:#|msgctxt|msgid\s))'
    escapes = re.compile(r'(?:\\[0-3][0-7]{2}|\\x[0-9a-fA-F]{2})+|\\.?|"[ \t]+"')

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        message = _Message()
        spans: Spans | None = None
        for line in _LINE.finditer(text):
            comment, keyword, form, body, rest, junk = line.groups()
            opens = comment or keyword in ("msgid", "msgctxt")
            if opens and (message.forms or (message.singular and not comment)):
                yield from self._ended(message, complain)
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
            elif keyword:
                spans = []
                if keyword == "msgstr":
                    message.forms.append((int(form or 0), spans))
            if body is not None and spans is not None:
                spans.append(line.span("body") if rest == '"' else self._string(line, complain))
            elif body or (junk and junk.strip()):
                complain(line.start(), "this line is neither a keyword, a quoted string nor a comment. It is skipped.")
        yield from self._ended(message, complain)

    @staticmethod
    def _ended(message: _Message, complain: Complain) -> Iterator[Entry]:
        if message.singular and not message.forms:
            complain(message.start, "this msgid has no msgstr. Add one.")
        return message.entries()

    @staticmethod
    def _string(line: re.Match[str], complain: Complain) -> tuple[int, int]:
        start, end = line.span("body")
        rest = line["rest"].rstrip()
        if not rest:
            complain(start, 'this string has no closing quote. Add a " at its end.')
        elif not re.fullmatch(r'"\s*(#.*)?', rest):
            if not re.match(r'"\s+"', rest):
                complain(start, 'a quote inside this string is not escaped. Write it as \\".')
            end += len(rest) - rest.endswith('"')
        return start, end

    def unescape(self, match: re.Match[str]) -> str:
        escape = match[0]
        if escape[0] == '"':
            return ""
        if len(escape) <= 2:
            return _ESCAPED.get(escape[1:], escape)
        data = bytes(int(code[1:], 16) if code[0] == "x" else int(code, 8) for code in escape.split("\\")[1:])
        return data.decode("utf-8", "ignore") or data.decode("latin-1")

    def escape(self, text: str, before: str) -> str:
        return text.translate(_ESCAPES)


class Po(EditableFormat):
    name = "PO"
    suffixes = (".po",)

    def declared(self, file: File) -> Declared:
        header = re.search(r'^msgid\s*""\s*msgstr\s*((?:".*\s*)+)', decoding.head(file), re.M)
        return header_languages(header[1] if header else "", file)

    def syntax(self, file: File, head: str) -> Syntax:
        return PoSyntax()
