""".NET's resource files. Images, layout and other typed values are no messages."""

from collections.abc import Iterable, Iterator

from transpot.files.formats.constraints import Platform
from transpot.files.formats.entries import Complain
from transpot.files.formats.notes import Note, xml_notes
from transpot.files.formats.xml_scanning import attribute, element_spans, elements, masked
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.messages import Message, MessageFile
from transpot.files.keyed.xml_messages import element_message


class Resx(KeyedFormat):
    name = ".resx"
    suffixes = (".resx", ".resw")
    platform = Platform.DOTNET
    closings = ("</root",)

    def blocks(self, text: str) -> Iterable[tuple[int, int]]:
        return element_spans(text, "data")

    def notes(self, file: MessageFile, message: Message) -> Iterable[Note]:
        return xml_notes(file.raw[message.start : file.raw.find("</data", message.start)])

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        bare = masked(text)
        for tag, end, _ in elements(bare, "data"):
            key = attribute(tag[0], "name")
            kind = attribute(tag[0], "(?:mime)?type") or "System.String"
            # The keys of the form designer's own values start with >>.
            if key and not key.startswith("&gt;") and kind.startswith("System.String"):
                yield element_message(bare, key, "value", tag.start(), end, complain)
