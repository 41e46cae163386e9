"""What a keyed format lists: keys, and where their texts lie. It has one file for each language."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, TypeAlias, TypeVar

import regex

from transpot.files.core.entries import Complain, Entry, EntryState
from transpot.files.core.xml_escaping import XmlEscaping
from transpot.files.core.xml_scanning import content, vacancy
from transpot.text.codes import CodedText
from transpot.text.plurals import CATEGORIES

T = TypeVar("T")
_CATEGORIES = "|".join(CATEGORIES)
# A form of a message: in brackets, or as Rails and i18next write plurals.
_FORM = regex.compile(rf"\[([^\[\]]*)\]|[._]({_CATEGORIES})|_(plural|\d)", regex.REVERSE)
_KEY = re.compile(r"[A-Za-z][A-Za-z\d-]*+(?:[._]+[A-Za-z\d-]++)+")
_PLURAL = re.compile(rf"{_CATEGORIES}|plural|\d")
_BRACKETS = r"\[[^\[\]]*\]"
_ENDINGS = regex.compile(rf"(?:{_BRACKETS}|[._](?:{_CATEGORIES})|_(?:plural|\d))*", regex.REVERSE)
_XML = XmlEscaping()
_INDEX = re.compile(r"\.(\d{1,9})(?=\.|\Z)")


KeyPath: TypeAlias = tuple[str, ...]


@dataclass(slots=True)
class Message(Entry):
    """An entry of one side alone, whose text is its `target`. A form has its name in brackets, as in `files[one]`."""

    # The text that its offsets are of, and the `root_of` its key.
    raw: str = ""
    root: str = ""
    # The source, where the file itself shows it.
    own_source: str = ""
    # In a nested file, and in no array: the keys that lead to it.
    path: KeyPath = ()
    # As in `Constraints`.
    flags: frozenset[str] = frozenset()
    # Of a form in Fluent: what chooses it, for each name in brackets.
    selectors: tuple[str, ...] = ()
    # Whether a number in its key is its place in an array.
    is_an_item: bool = False
    _coded: CodedText | None = field(default=None, init=False, repr=False, compare=False)

    def text(self) -> str:
        return self.escaping.text(self.raw, self.target)

    def coded(self) -> CodedText:
        if self._coded is None:
            self._coded = self.escaping.coded(self.raw, self.target)
        return self._coded

    def written(self) -> str:
        """Gives its text as the file has it."""
        return "".join([self.raw[start:end] for start, end in self.target])


def element_message(bare: str, key: str, name: str, start: int, end: int, complain: Complain) -> Message:
    """Reads the first such XML element in a stretch of a masked text."""
    spans, is_sound = content(bare, name, start, end, complain)
    state = EntryState.DONE if is_sound else EntryState.UNFINISHED
    return Message(start, [], spans, _XML, state, None if spans else vacancy(bare, name, start, end), key)


def root_of(key: str) -> str:
    """Drops all that may name a form from the end of a key. Messages with different roots never bear on each other."""
    endings = _ENDINGS.match(key)
    return key[: endings.start()] if endings else key


def split_form(key: str) -> tuple[str, str]:
    """The key of the whole message, and the name of the form, if any."""
    match = _FORM.match(key)
    return (key[: match.start()], match[match.lastindex or 0]) if match else (key, "")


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
    indexes = _INDEX.finditer("." + message.key) if message.is_an_item else ()
    return [(message.key[: max(index.start() - 1, 0)], int(index[1])) for index in indexes]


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
