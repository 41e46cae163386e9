"""What a keyed format lists: keys, and where their texts lie."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Generic, TypeAlias, TypeVar

from transpot.files.formats import expansion
from transpot.files.formats.entries import Complain, PastLimit, Vacancy
from transpot.files.formats.escaping import Escaping, Spans
from transpot.files.formats.interface import State
from transpot.text.codes import CodedText
from transpot.text.plurals import CATEGORIES

T = TypeVar("T")
_CATEGORIES = "|".join(CATEGORIES)
# A form of a message: in brackets, or as Rails and i18next write plurals.
_FORM = re.compile(rf"(.*?)(?:\[([^\[\]]*)\]|[._]({_CATEGORIES})|_(plural|\d))", re.S)
_KEY = re.compile(r"[A-Za-z][A-Za-z\d-]*+(?:[._]+[A-Za-z\d-]++)+")
_PLURAL = re.compile(rf"{_CATEGORIES}|plural|\d")
_BRACKETS = r"\[[^\[\]]*\]"
_INDEX = re.compile(r"(?:\A|\.)(\d{1,9})(?=\.|\Z)")


@dataclass(slots=True)
class Message:
    """A form of a message has its name in brackets after the key, as in `files[one]`."""

    key: str
    # Where it starts in its file.
    start: int
    spans: Spans
    escaping: Escaping
    state: State = State.DONE
    vacancy: Vacancy | None = None
    # The source, where the file itself shows it.
    own_source: str = ""
    # In a nested file, and in no array: the keys that lead to it.
    path: tuple[str, ...] = ()
    # As in `Constraints`.
    flags: frozenset[str] = frozenset()
    # Of a form in Fluent: what chooses it, for each name in brackets.
    selectors: tuple[str, ...] = ()
    # As in `Entry`.
    own: tuple[int, int] | None = None
    # Whether a number in its key is its place in an array.
    is_an_item: bool = False


Lister: TypeAlias = Callable[[str, Complain], Iterator[Message]]


def split_form(key: str) -> tuple[str, str]:
    """The key of the whole message, and the name of the form, if any."""
    match = _FORM.fullmatch(key)
    return (match[1], match[match.lastindex or 0]) if match else (key, "")


def without_forms(key: str) -> str:
    """Drops all the names in brackets from the end of a key."""
    while key.endswith("]") and (whole := split_form(key)[0]) != key:
        key = whole
    return key


def whole_key(key: str) -> str:
    """Gives the key of the plural or the array that a message is a part of, or else its own."""
    return re.sub(r"\.\d+$", "", without_forms(split_form(key)[0]))


def is_a_key(text: str) -> bool:
    """Whether a text is shaped as `menu.open` or `menu_open`."""
    return _KEY.fullmatch(text[:200]) is not None


def arrays_of(message: Message) -> list[tuple[str, int]]:
    """Gives the key of each array that holds a message, with its place there."""
    indexes = _INDEX.finditer(message.key) if message.is_an_item else ()
    return [(message.key[: index.start()], int(index[1])) for index in indexes]


def plural_form(key: str) -> str:
    """Empty for a key that names none."""
    form = split_form(key)[1]
    return form.replace("plural", "other") if _PLURAL.fullmatch(form) else ""


class ByKey(Generic[T]):
    """Finds the form that stands for another language's form."""

    def __init__(self, items: dict[str, T]) -> None:
        self._items = items

    def get(self, key: str) -> T | None:
        if key in self._items:
            return self._items[key]
        whole, form = split_form(key)
        forms = self._forms.get(whole, {})
        if form.isdigit() and not key.endswith("]"):
            # Old versions of i18next number the plurals. Any other number is a part of the key.
            return (self._items.get(whole) if form == "0" else forms["plural"]) if "plural" in forms else None
        last = next(reversed(forms.values()), None) if key.endswith("]") else None
        return forms.get("other") or forms.get("plural") or self._items.get(whole) or last or self._likeliest(key)

    def _likeliest(self, key: str) -> T | None:
        """Where one side has more selections than the other: the last of the forms that share most names with it."""
        root = without_forms(key)
        names = set(re.findall(_BRACKETS, key[len(root) :]))
        others = reversed(self._by_root.get(root, ()))
        best = max(others, key=lambda other: sum(name in other for name in names), default=root)
        return self._items.get(best)

    @cached_property
    def _by_root(self) -> dict[str, list[str]]:
        by_root: dict[str, list[str]] = {}
        for key in (key for key in self._items if key.endswith("]")):
            by_root.setdefault(without_forms(key), []).append(key)
        return by_root

    @cached_property
    def _forms(self) -> dict[str, dict[str, T]]:
        by_whole: dict[str, dict[str, T]] = {}
        for key, item in self._items.items():
            whole, form = split_form(key)
            if form:
                by_whole.setdefault(whole, {})[form] = item
        return by_whole


def within_limit(raw: str, messages: Iterable[Message]) -> Iterator[Message]:
    room = expansion.allowance(len(raw))
    for message in messages:
        room -= len(message.key) + message.escaping.most_characters(raw, message.spans)
        if room < 0:
            raise PastLimit(message.start, expansion.TOO_MUCH)
        yield message


class MessageFile:
    """The messages of one text."""

    def __init__(self, lister: Lister, raw: str) -> None:
        self.raw = raw
        self.messages: list[Message] = []
        self.faults: list[tuple[int, str]] = []
        try:
            self.messages.extend(within_limit(raw, lister(raw, lambda *fault: self.faults.append(fault))))
        except PastLimit as fault:
            self.faults.append((fault.offset, str(fault)))

    @cached_property
    def by_key(self) -> ByKey[Message]:
        return ByKey({message.key: message for message in self.messages})

    def text(self, message: Message) -> str:
        return message.escaping.text(self.raw, message.spans)

    def coded(self, message: Message) -> CodedText:
        return message.escaping.coded(self.raw, message.spans)

    def written(self, message: Message) -> str:
        """Gives a message's text as the file has it."""
        return "".join(self.raw[start:end] for start, end in message.spans)

    @cached_property
    def array_lengths(self) -> dict[str, int]:
        """By the key of each array, up to its last item that is text."""
        lengths: dict[str, int] = {}
        for message in self.messages:
            for array, place in arrays_of(message):
                lengths[array] = max(place + 1, lengths.get(array, 0))
        return lengths


# An editor asks many times about one version of a file and its source.
listed_messages = lru_cache(4)(MessageFile)
