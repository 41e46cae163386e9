"""Android's string resources: strings, plurals and string arrays."""

import re
from collections.abc import Iterable, Iterator, Mapping

from transpot.files.formats.constraints import Platform
from transpot.files.formats.entries import Complain
from transpot.files.formats.escaping import UNICODE_ESCAPE, backslashed, is_at_start
from transpot.files.formats.xml_escaping import ATTRIBUTES, ESCAPES, XmlEscaping
from transpot.files.formats.xml_scanning import attribute, element_spans, entities_in, masked, sections
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.messages import Message
from transpot.files.keyed.xml_messages import element_message
from transpot.text.codes import CodedText

_TAGS = re.compile(rf"<(string|plurals|string-array|item){ATTRIBUTES}|</(?:plurals|string-array)\s*>")
_REFERENCE = re.compile(r"\s*[@?][\w.:+]+/\w+\s*")
_OWN = rf'(?P<own>{UNICODE_ESCAPE}|\\[^&<]|\\?&quot;|\\&apos;|"'
_SPACES = r"|[ \t\r\n]{2,}|[\t\r\n]"
# An apostrophe, and all that may hold one.
_APOSTROPHES = re.compile(r"""'|\\.|"(?:[^"\\]|\\.)*"?|<!--.*?-->|<[^!<>]*>""", re.S)
_WRITTEN = str.maketrans({"\\": "\\\\", '"': '\\"', "'": "\\'", "\n": "\\n", "\t": "\\t"})


class _AndroidEscaping(XmlEscaping):
    """Outside double quotes, white space collapses. Inside CDATA, tags and entities are text."""

    def __init__(self, entities: Mapping[str, str], raw: str) -> None:
        super().__init__(entities)
        escapes = _OWN + ("" if raw.lstrip().startswith('"') else _SPACES)
        self.pattern = re.compile(
            rf"{escapes}|<!\[CDATA\[|\]\]>)" if "<![CDATA[" in raw else f"{escapes})|{ESCAPES}", re.S
        )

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
        return super().escape("\\" + text if is_at_start(before) and text.startswith(("@", "?")) else text, before)

    def whole(self, text: CodedText, before: str) -> str:
        return re.sub(r"\A | \Z", r"\\u0020", super().whole(text, before))

    def faults(self, written: str) -> Iterator[tuple[int, str]]:
        for sign in _APOSTROPHES.finditer(written):
            if sign[0] == "'":
                yield sign.start(), "Android does not build an apostrophe by itself. Write it as \\'."

    def _is_laid_out(self, written: str) -> bool:
        return True

    def _is_code(self, escape: re.Match[str]) -> bool:
        """An <xliff:g> is a note for translators, which the build takes out."""
        return escape["own"] is None and "xliff:g" not in escape[0][:9] and super()._is_code(escape)


class Android(KeyedFormat):
    name = "Android XML"
    suffixes = (".xml",)
    platform = Platform.ANDROID
    closings = ("</resources",)

    def blocks(self, text: str) -> Iterable[tuple[int, int]]:
        return sorted(span for name in ("string", "plurals", "string-array") for span in element_spans(text, name))

    def recognizes(self, head: str) -> bool:
        return (
            "<resources" in head and re.search(r"<(?:string|plurals)\b|<resources[^<>]*(/>|>\s*</)", head) is not None
        )

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        entities = entities_in(text, complain)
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
                raw = "".join(text[first:last] for first, last in message.spans)
                if not _REFERENCE.fullmatch(raw):
                    message.escaping = _AndroidEscaping(entities, raw)
                    if attribute(tag[0], "formatted") == "false":
                        message.flags = frozenset(["unformatted"])
                    yield message
