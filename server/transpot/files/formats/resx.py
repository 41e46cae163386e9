""".NET's resource files. Images, layout and other typed values are no messages."""

from collections.abc import Iterable, Iterator

from transpot.files.core.entries import Complain, Entry
from transpot.files.core.notes import xml_notes
from transpot.files.core.xml_scanning import attribute, element_spans, elements, masked
from transpot.files.core.xml_syntax import XmlSyntax
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.message_syntax import MessageSyntax
from transpot.files.keyed.messages import Message, element_message
from transpot.segment import Note, Platform


class ResxSyntax(XmlSyntax, MessageSyntax):
    boundary = r"(?<=</data>)"
    closings = ("</root",)

    def spans(self, text: str) -> Iterable[tuple[int, int]]:
        return element_spans(text, "data")

    def notes(self, text: str, entry: Entry) -> Iterable[Note]:
        return xml_notes(text[entry.start : text.find("</data", entry.start)])

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        bare = masked(text)
        for tag, end, _ in elements(bare, "data"):
            key = attribute(tag[0], "name")
            kind = attribute(tag[0], "(?:mime)?type") or "System.String"
            # The keys of the form designer's own values start with >>.
            if key and not key.startswith("&gt;") and kind.startswith("System.String"):
                yield element_message(bare, key, "value", tag.start(), end, complain)


class Resx(KeyedFormat):
    name = ".resx"
    suffixes = (".resx", ".resw")
    reader = ResxSyntax
    platform = Platform.DOTNET
