"""A message whose text is the content of an XML element."""

from transpot.files.formats.entries import Complain
from transpot.files.formats.interface import State
from transpot.files.formats.xml_escaping import XmlEscaping
from transpot.files.formats.xml_scanning import content, vacancy
from transpot.files.keyed.messages import Message

_ESCAPING = XmlEscaping()


def element_message(bare: str, key: str, name: str, start: int, end: int, complain: Complain) -> Message:
    """Of the first such element in a stretch of a masked text."""
    spans, is_sound = content(bare, name, start, end, complain)
    state = State.DONE if is_sound else State.UNFINISHED
    return Message(key, start, spans, _ESCAPING, state, None if spans else vacancy(bare, name, start, end))
