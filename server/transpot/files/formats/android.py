"""Android's string resources: strings, plurals and string arrays."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache, lru_cache, partial
from pathlib import Path

from transpot.errors import TranspotError
from transpot.files.core import archives, decoding
from transpot.files.core.blocks import Block
from transpot.files.core.entries import Complain
from transpot.files.core.escaping import UNICODE_ESCAPE, backslashed, is_at_start
from transpot.files.core.file import File
from transpot.files.core.xml_escaping import ATTRIBUTES, ESCAPES, XmlEscaping
from transpot.files.core.xml_scanning import attribute, element_spans, masked, sections
from transpot.files.core.xml_syntax import XmlSyntax, entities_in
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.message_syntax import MessageSyntax
from transpot.files.keyed.messages import Message, element_message, whole_key
from transpot.segment import Platform
from transpot.text.codes import CodedText, Replacement
from transpot.text.edits import Fault

_TAGS = re.compile(rf"<(string|plurals|string-array|item){ATTRIBUTES}|</(?:plurals|string-array)\s*>")
_REFERENCE = re.compile(r"\s*[@?][\w.:+]+/\w+\s*")
_OWN = rf'(?P<own>{UNICODE_ESCAPE}|\\[^&<]|\\?&quot;|\\&apos;|"'
_SPACES = r"|[ \t\r\n]{2,}|[\t\r\n]"
# An apostrophe, and all that may hold one.
_MARKUP = rf"<!--.*?-->|</?\w[\w:.-]*{ATTRIBUTES}"
_APOSTROPHES = re.compile(rf"""(?P<stray>'|&apos;|&#39;)|\\(?:&#?\w+;|.)|"(?:[^"\\]|\\.)*"?|{_MARKUP}""", re.S)
# The same for a quote. Quotes around white space keep it.
_QUOTES = re.compile(rf'"\s+"(?!\S*")|(?P<stray>")|\\.|{_MARKUP}', re.S)
_IN_QUOTES = re.compile(rf'\s*"(?:{_MARKUP}|[^"\\]|\\.)*+"\s*', re.S)
_WRITTEN = str.maketrans({"\\": "\\\\", '"': '\\"', "'": "\\'", "\n": "\\n", "\t": "\\t", "\r": "\\u000D"})


class _AndroidEscaping(XmlEscaping):
    """Outside double quotes, white space collapses. Inside CDATA, tags and entities are text."""

    escape_letters = "[nt]"

    def __init__(self, entities: Mapping[str, str], is_quoted: bool, has_cdata: bool) -> None:
        super().__init__(entities)
        escapes = _OWN + ("" if is_quoted else _SPACES)
        self.pattern = re.compile(rf"{escapes}|<!\[CDATA\[|\]\]>)" if has_cdata else f"{escapes})|{ESCAPES}", re.S)

    def unescape(self, match: re.Match[str]) -> str:
        escape = match["own"]
        if escape is None:
            return super().unescape(match)
        if escape.startswith("\\&"):
            return '"' if "quot" in escape else "'"
        if escape[0] == "\\":
            return backslashed(escape)
        return " " if escape.isspace() else ""

    def escape(self, text: str, before: str) -> str:
        text = re.sub("(?<= ) ", r"\\u0020", text.translate(_WRITTEN))
        is_first = is_at_start(before.removesuffix("<![CDATA["))
        return super().escape("\\" + text if is_first and text.startswith(("@", "?")) else text, before)

    def whole(self, text: CodedText, before: str) -> str:
        return re.sub(r"\A | \Z|(?<=\A<!\[CDATA\[) | (?=\]\]>\Z)", r"\\u0020", super().whole(text, before))

    def faults(self, written: str) -> Iterator[Fault]:
        yield from super().faults(written)
        for sign in _APOSTROPHES.finditer(written):
            if sign["stray"]:
                message = "Android does not build an apostrophe by itself. Write it as \\'."
                yield Fault(sign.start(), message, sign.end(), "\\'")

    def typed(self, written: str, source: CodedText) -> Iterator[Replacement]:
        """Android drops a bare quote. Those around a whole text are meant so, unless its source starts with one."""
        yield from super().typed(written, source)
        if written.startswith(("@", "?")):
            yield (0, 0), "\\"
        if source.text.startswith(tuple('"“„«')) or not _IN_QUOTES.fullmatch(written):
            yield from ((sign.span(), '\\"') for sign in _QUOTES.finditer(written) if sign["stray"])

    def _is_laid_out(self, written: str) -> bool:
        return True

    def _is_code(self, escape: re.Match[str]) -> bool:
        """An <xliff:g> is a note for translators, which the build takes out."""
        return escape["own"] is None and "xliff:g" not in escape[0][:9] and super()._is_code(escape)


class AndroidSyntax(XmlSyntax, MessageSyntax):
    boundary = r"(?<=</(?:string|plurals|string-array)>)"
    closings = ("</resources",)

    def __init__(self, file: File, head: str) -> None:
        super().__init__(file, head)
        self._escaping = cache(partial(_AndroidEscaping, {}))

    def spans(self, text: str) -> Iterable[tuple[int, int]]:
        return sorted(span for name in ("string", "plurals", "string-array") for span in element_spans(text, name))

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        if "<!ENTITY" in text:
            self._escaping = cache(partial(_AndroidEscaping, entities_in(text, complain)))
        bare = masked(text)
        # The plurals or array that is open, and how many items it has had.
        group = None
        number = 0
        for tag, end in sections(_TAGS, bare):
            name = attribute(tag[0], "name") if attribute(tag[0], "translatable") != "false" else None
            if tag[1] == "item":
                quantity = attribute(tag[0], "quantity")
                name = group and (f"{group}[{quantity}]" if quantity else f"{group}.{number}")
                number += 1
            elif tag[1] != "string":
                group = name
                number = 0
                continue
            elif name and (product := attribute(tag[0], "product")):
                name += f"[{product}]"
            if name:
                message = element_message(bare, name, tag[1], tag.start(), end, complain)
                raw = "".join(text[first:last] for first, last in message.target)
                if not _REFERENCE.fullmatch(raw):
                    message.escaping = self._escaping(raw.lstrip().startswith('"'), "<![CDATA[" in raw)
                    message.is_an_item = tag[1] == "item" and not name.endswith("]")
                    if attribute(tag[0], "formatted") == "false":
                        message.flags = frozenset(["unformatted"])
                    yield message


class Android(KeyedFormat):
    name = "Android XML"
    suffixes = (".xml",)
    reader = AndroidSyntax
    platform = Platform.ANDROID

    def keys_elsewhere(self, path: Path) -> set[str]:
        """The build refuses a name that two files of one folder define."""
        keys: set[str] = set()
        for name in archives.names_in(path.parent) if path.parent.name.startswith("values") else ():
            other = path.parent / name
            if name != path.name and other.suffix.lower() == ".xml":
                with suppress(OSError, TranspotError):
                    keys |= _keys_in(other, other.stat().st_mtime_ns)
        return keys

    def recognizes(self, head: str) -> bool:
        return (
            "<resources" in head and re.search(r"<(?:string|plurals)\b|<resources[^<>]*(/>|>\s*</)", head) is not None
        )


@lru_cache(64)
def _keys_in(path: Path, modified: int) -> set[str]:
    """Gives the names that a file defines, as `whole_key` writes them."""
    text = decoding.whole(File(path))
    return {whole_key(message.key) for message in Block(text, AndroidSyntax(File(path), text)).entries}
