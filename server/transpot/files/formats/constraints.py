"""What a file asks of an entry's translation, beside its source."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from transpot.files.formats.notes import Note, NoteKind
from transpot.text.plurals import Reach

_LIMIT = re.compile(
    r"(?:\bchar(?:acter)?s?[ _-]?limit|\bmax(?:imum)?[ _.-]{0,2}(?:length|len|char(?:acter)?s))"
    r"\s?(?:[:=]|is|of)?\s?(\d{1,5})"
    r"|(?:\bmax(?:imum)?\b(?:\.|:| of)?|\bat most|\bno (?:more|longer) than|\blimit(?:ed)? to)\s?(\d{1,5})\s?char"
    r"|\b(\d{1,5})[ -]char(?:acter)?s? (?:max|limit|at most|or (?:less|fewer))",
    re.I,
)
# A quick test of a whole file, in lower case: each match of `_LIMIT` holds one of these. Each starts with a literal.
_WORDS_OF_A_LIMIT = [
    re.compile(pattern)
    for pattern in (
        r"char(?:(?<=\d.{4})|(?<=\d[ -].{4})|\w*\W{0,3}(?:is |of )?\d)",
        r"l(?:imit|en(?:gth)?)\W{0,3}(?:is |of )?\d",
    )
]
_REACH = 30


class Platform(Enum):
    """What fills in the placeholders of a format's texts."""

    UNKNOWN = auto()
    ANDROID = auto()
    APPLE = auto()
    DOTNET = auto()
    FLUENT = auto()
    FLUTTER = auto()
    JAVA = auto()
    QT = auto()
    # Nothing does: it is running text.
    NONE = auto()


@dataclass(frozen=True)
class Variant:
    """One of a message's texts, among which a number or another value chooses."""

    reach: Reach
    # All of the source's texts. The last is the general one, such as `other`.
    sources: tuple[str, ...]
    # The first is told what concerns the whole message: the forms that it lacks, and those that nothing picks.
    is_first: bool = False
    missing: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()
    # In Fluent: what chooses, in the source and in the target.
    selectors: tuple[str, str] = ("", "")


@dataclass(frozen=True)
class LengthLimit:
    most: int
    is_in_bytes: bool = False


@dataclass(frozen=True)
class Constraints:
    platform: Platform = Platform.UNKNOWN
    # As gettext and Weblate name them, such as `no-c-format`.
    flags: frozenset[str] = frozenset()
    variant: Variant | None = None
    limit: LengthLimit | None = None
    # Of the whole file, told of one entry: what is wrong with its rule for plurals.
    rule_fault: str = ""
    # Whether it is a copy of the source that counts as untranslated.
    is_a_copy: bool = False
    # Parts of the source that must stay as they are.
    protected: tuple[str, ...] = ()


UNCONSTRAINED = Constraints()


def may_state_a_limit(text: str) -> bool:
    lower = text.lower()
    signs = (sign for words in _WORDS_OF_A_LIMIT for sign in words.finditer(lower))
    return any(_LIMIT.search(lower, max(sign.start() - _REACH, 0), sign.end() + _REACH) for sign in signs)


def stated_limit(notes: Iterable[Note]) -> LengthLimit | None:
    """As comments have it: `[CHAR LIMIT=20]`, `max length: 20`, `at most 20 characters`."""
    for note in notes:
        stated = _LIMIT.search(note.text) if note.kind is NoteKind.COMMENT else None
        if stated and (most := int(stated[stated.lastindex or 0])):
            return LengthLimit(most)
    return None
