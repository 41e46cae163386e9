"""Qt Linguist's TS files."""

import re
from collections.abc import Iterator

from transpot.files.formats import decoding
from transpot.files.formats.entries import Complain, EditableFormat, Entry, Syntax
from transpot.files.formats.interface import Declared, File, State
from transpot.files.formats.naming import HeaderLanguages, catalogue_languages
from transpot.files.formats.xml_escaping import ATTRIBUTES
from transpot.files.formats.xml_scanning import XmlSyntax, attribute, content, elements, masked, vacancy
from transpot.text.languages import normalized

_UNFINISHED = ("unfinished", "obsolete", "vanished")


class QtSyntax(XmlSyntax):
    boundary = r"(?=<message[\s>])"
    root = "TS"

    def entries(self, text: str, complain: Complain) -> Iterator[Entry]:
        text = masked(text)
        for message, end, _ in elements(text, "message"):
            source, sound = content(text, "source", message.end(), end, complain)
            translation = next(elements(text, "translation", message.end(), end), None)
            finished = sound and not (translation and attribute(translation[0][0], "type") in _UNFINISHED)
            forms = [
                (tag.start(), close + len("</numerusform>"))
                for tag, close, _ in elements(text, "numerusform", message.end(), end)
            ]
            for start, stop in forms or [(message.end(), end)]:
                # Of several lengths of one translation, the first is the full one.
                name = (
                    "lengthvariant"
                    if "<lengthvariant" in text[start:stop]
                    else "numerusform"
                    if forms
                    else "translation"
                )
                target, closed = content(text, name, start, min(stop, end), complain)
                empty = None if target else vacancy(text, name, start, stop, "source")
                state = State.DONE if finished and closed else State.UNFINISHED
                key = attribute(message[0], "id") or ""
                yield Entry(message.start(), source, target, self.escaping, state, empty, key, len(forms) > 1)


def _root(file: File) -> str:
    root = re.search(f"<TS{ATTRIBUTES}", decoding.head(file))
    return root[0] if root else ""


def _stated_language(file: File) -> str | None:
    return normalized(attribute(_root(file), "language") or "")


def _translations(file: File) -> str:
    return "\n".join(re.findall("<translation>([^<]+)", decoding.head(file)))


class QtTs(EditableFormat):
    name = "Qt TS"
    suffixes = (".ts",)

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
