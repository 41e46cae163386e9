"""Apple's property lists of plural forms."""

import re
from collections.abc import Iterable, Iterator

from transpot.files.core.entries import Complain
from transpot.files.core.xml_escaping import XmlEscaping
from transpot.files.core.xml_scanning import masked, sections
from transpot.files.core.xml_syntax import XmlSyntax
from transpot.files.keyed.keyed_format import KeyedFormat
from transpot.files.keyed.message_syntax import MessageSyntax
from transpot.files.keyed.messages import Message, element_message
from transpot.segment import Platform

_TAGS = re.compile(r"<key>([^<]*)</key>|<(/?dict|string/?)>")
_NO_DICT = r"(?:[^<]++|<(?!/?dict>))*+"
_MESSAGE = re.compile(rf"<key>[^<]*</key>\s*<dict>{_NO_DICT}(?:<dict>{_NO_DICT}</dict>{_NO_DICT})*</dict>")
_FORMAT_KEY = "NSStringLocalizedFormatKey"
_VARIABLES_ALONE = re.compile(r"(?:%(?:\d\$)?#@\w+@|\s)+")


class StringsdictSyntax(XmlSyntax, MessageSyntax):
    boundary = r"(?<=</dict>)(?=\s*<(?:key>|!--))"
    # How many dictionaries are open.
    _depth = 0
    closings = ("</dict",)

    def state(self) -> str:
        return f"{super().state()} {self._depth}"

    def may_end(self, text: str) -> bool:
        return self._depth == 1 and super().may_end(text)

    def spans(self, text: str) -> Iterable[tuple[int, int]]:
        return (message.span() for message in _MESSAGE.finditer(masked(text)))

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        bare = masked(text)
        # The last key of each open dictionary.
        keys = [""] * self._depth
        for tag, end in sections(_TAGS, bare):
            if tag[2] == "dict":
                keys.append("")
            elif tag[2] == "/dict":
                del keys[-1:]
            elif not keys:
                continue
            elif tag[2] is None:
                keys[-1] = XmlEscaping().text(text, [tag.span(1)])
            elif keys[-1] == _FORMAT_KEY:
                message = element_message(bare, keys[0], "string", tag.start(), end, complain)
                if not _VARIABLES_ALONE.fullmatch(message.escaping.text(text, message.target)):
                    yield message
            elif not keys[-1].startswith("NSString"):
                key = f"{keys[0]}.{keys[-2]}[{keys[-1]}]" if len(keys) > 1 else keys[0]
                yield element_message(bare, key, "string", tag.start(), end, complain)
        self._depth = len(keys)


class Stringsdict(KeyedFormat):
    name = "Apple .stringsdict"
    suffixes = (".stringsdict",)
    reader = StringsdictSyntax
    platform = Platform.APPLE
