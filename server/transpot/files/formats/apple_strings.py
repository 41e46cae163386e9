"""Apple's .strings files. Where no English file has a key, the key or Interface Builder's comment is the source."""

import re
from collections.abc import Iterable, Iterator

from transpot.files.core.entries import Complain, EntryState
from transpot.files.core.escaping import Backslashes
from transpot.files.keyed.keyed_format import KeyedFormat, is_wording
from transpot.files.keyed.message_syntax import MessageSyntax
from transpot.files.keyed.messages import Message
from transpot.segment import Platform

_BODY = r'(?:[^"\\]++|\\.)*+'
_LINE = r'(?:[^"\\\r\n]++|\\.)*+'
_TOKENS = re.compile(
    r"(?P<comment>/\*.*?(?:\*/|\Z)|//[^\n]*)"
    rf'|(?:"(?P<key>{_BODY})"|(?P<word>[\w.$:/-]++))\s*+=\s*+"(?:(?P<text>{_BODY})"(?=\s*[;/]|\s*\Z)'
    rf'|(?P<stray>[^\r\n]*?)"[ \t]*;(?=[ \t]*(?:/[/*]|\r?\n|\Z))|(?P<open>{_LINE}))'
    rf'|"{_LINE}"?|\w+',
    re.S,
)


class _AppleEscaping(Backslashes):
    escape_letters = "[abfnrtv0-7]"


_ESCAPING = _AppleEscaping()


class AppleSyntax(MessageSyntax):
    boundary = r'(?<=[^\\]";[ \t]*\r?\n)'
    _ends_in_a_comment = False

    def may_end(self, text: str) -> bool:
        return not self._ends_in_a_comment

    def spans(self, text: str) -> Iterable[tuple[int, int]]:
        entries = (token for token in _TOKENS.finditer(text) if token["text"] is not None)
        return ((entry.start(), text.find(";", entry.end()) + 1) for entry in entries)

    def messages(self, text: str, complain: Complain) -> Iterator[Message]:
        comment = ""
        for token in _TOKENS.finditer(text):
            self._ends_in_a_comment = token["comment"] is not None and token.end() == len(text)
            if token["comment"]:
                comment = token["comment"]
            elif token["word"] or token["key"] is not None:
                key = token["word"] or _ESCAPING.text(text, [token.span("key")])
                is_sound = token["text"] is not None
                spans = [token.span(token.lastgroup or 0)]
                if not is_sound:
                    complain(spans[0][0], 'this entry does not end with ";, so it is skipped. Check its quotes.')
                state = EntryState.DONE if is_sound else EntryState.UNFINISHED
                yield Message(token.start(), [], spans, _ESCAPING, state, key=key, own_source=_own_source(key, comment))
                comment = ""


class AppleStrings(KeyedFormat):
    name = "Apple .strings"
    suffixes = (".strings",)
    reader = AppleSyntax
    platform = Platform.APPLE

    def recognizes(self, head: str) -> bool:
        """A built application has them compiled."""
        return not head.startswith("bplist")


def _own_source(key: str, comment: str) -> str:
    if "ObjectID" not in comment:
        return key if is_wording(key) else ""
    described = re.search(rf'{re.escape(key.partition(".")[2])} = "(.*?)"; (?:ObjectID|Note) = ', comment, re.S)
    return _ESCAPING.text(comment, [described.span(1)]) if described else ""
