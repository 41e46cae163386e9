"""A source and its translation: what every format reads, and what the index, the checks and the editors work on."""

import re
from dataclasses import dataclass
from enum import Enum, IntFlag, StrEnum, auto
from hashlib import blake2b
from typing import Any, NamedTuple

from transpot.text.characters import cleaned
from transpot.text.codes import Code, CodedText
from transpot.text.plurals import Reach, categories

# As 12, u3, p1-s2 or P68C545-tu1. A longer number is a digest of the source and its meaning.
_SERIAL = re.compile(
    r"(?:[a-z]{0,2}[-_]?\d{1,7}(?:[-_.: ]|(?!\d))){1,6}"
    r"|(?:.{0,80}[-_.:/])?(?:tu|(?:trans-?)?unit|seg(?:ment)?|id|msg|row|para|str(?:ing)?|text|item)[-_]?\d{1,7}",
    re.I,
)
_KEY = re.compile(
    r"(?=.*[A-Za-z])(?:[\w-]++(?:\.[A-Za-z][\w-]++)++|[a-z\d]++(?:_[A-Za-z\d]++)++|[A-Z\d]++(?:_[A-Z\d]++)++)", re.A
)


class State(StrEnum):
    """How far a segment is translated."""

    DONE = "done"
    DRAFT = "draft"
    EMPTY = "empty"


class Provenance(IntFlag):
    """Where a pair came from. One with no flag is the project's own, and a person has confirmed it."""

    # From a memory that is used beside the project's own.
    REFERENCE = 1
    # A draft, or a pair that its own tool doubts or gives a penalty.
    UNCONFIRMED = 2
    # Machine translation, or a guess of ours.
    MACHINE = 4
    # A program has paired its two sides.
    ALIGNED = 8


OWN = Provenance(0)
MACHINE_OUTPUT = Provenance.MACHINE | Provenance.UNCONFIRMED
DOUBTFUL_ALIGNMENT = Provenance.ALIGNED | Provenance.UNCONFIRMED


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
    # What is wrong with the whole file's rule for plurals.
    rule_fault: str = ""
    # Whether it is a copy of the source that counts as untranslated.
    is_a_copy: bool = False
    # Parts of the source that must stay as they are.
    protected: tuple[str, ...] = ()


UNCONSTRAINED = Constraints()


class NoteKind(Enum):
    COMMENT = "comment"
    # Where the program uses the text.
    LOCATION = "location"
    # The source that a draft was made for.
    OLD_SOURCE = "old source"


@dataclass(frozen=True)
class Note:
    kind: NoteKind
    text: str


class Segment(NamedTuple):
    """Its texts have no escapes. A field that the file does not state keeps its default."""

    source: str
    target: str = ""
    # Where it starts in its file, from 1.
    line: int = 0
    # For terms: a note, and whether the source and the target are deprecated.
    note: str = ""
    deprecated: tuple[bool, bool] = (False, False)
    provenance: Provenance = OWN
    # Its key or context, and its plural form, named as in `transpot.text.plurals`.
    key: str = ""
    form: str = ""
    # Which part it is of a unit that has several under one key.
    part: str = ""
    # Whether the file says that this source has a meaning of its own.
    has_context: bool = False
    # When it was last changed, as in `transpot.text.dates`, and by whom.
    date: int = 0
    author: str = ""
    state: State = State.DONE
    # The inline codes of the source and of the target.
    codes: tuple[tuple[Code, ...], tuple[Code, ...]] = ((), ())
    # Whether it comes from a file of entries, so that it lacks the codes which it does not show. Running text does not.
    shows_codes: bool = False
    # Once it is `trimmed`: the white space that stood before and after the source, and the target.
    margins: tuple[tuple[str, str], tuple[str, str]] = (("", ""), ("", ""))
    constraints: Constraints = UNCONSTRAINED
    # The source of the segment before it, and the locale of its target.
    previous: str = ""
    locale: str = ""
    # Its file, and by how many lines it may have moved there since the memory read that.
    file: str = ""
    drift: int = 0

    @property
    def id(self) -> str:
        """Stays the same while its target, its state and the rest of its file change. A file may repeat one."""
        name = "\0".join([self.key, self.form, self.part, self.source])
        return blake2b(name.encode(errors="replace"), digest_size=8).hexdigest()

    @property
    def coded_source(self) -> CodedText:
        return CodedText(self.source, self.codes[0])

    @property
    def coded_target(self) -> CodedText:
        return CodedText(self.target, self.codes[1])

    @property
    def context(self) -> str:
        return context_of(self.key)

    @property
    def needs_review(self) -> bool:
        return Provenance.UNCONFIRMED in self.provenance

    def untranslated(self) -> "Segment":
        """Keeps only what its matches depend on, which typing in its target does not change."""
        return Segment(
            self.source,
            key=self.key,
            form=self.form,
            codes=(self.codes[0], ()),
            shows_codes=self.shows_codes,
            previous=self.previous,
            locale=self.locale,
        )

    def trimmed(self, **changes: Any) -> "Segment":
        """Gives it as the checks read it, with no white space around its texts and no character that is illegal."""
        source, target = cleaned(self.source), cleaned(self.target)
        if (source, target) == (self.source, self.target) and not any(self.codes):
            return self._replace(**changes) if changes else self
        sides = self.coded_source, self.coded_target
        source_codes, target_codes = (tuple(side.stripped().tags()) for side in sides)
        margins = _margins(sides[0]), _margins(sides[1])
        return self._replace(
            source=source, target=target, codes=(source_codes, target_codes), margins=margins, **changes
        )

    def reversed(self) -> "Segment":
        """Swaps the source and the target."""
        return self._replace(
            source=self.target,
            target=self.source,
            deprecated=(self.deprecated[1], self.deprecated[0]),
            codes=(self.codes[1], self.codes[0]),
        )

    def has_a_key_for_a_source(self) -> bool:
        """Says whether its file names its texts as `menu.open`, and no other file has their wording."""
        return _KEY.fullmatch(self.source) is not None and self.source != self.target

    def usable_forms(self) -> tuple[str, ...]:
        """Names the forms whose pairs may stand for it, if it is a plural's. The empty name is that of no plural."""
        if self.form == "many" and self.locale and self.form not in categories(self.locale):
            # Only a million takes it, and most formats have `other` for that.
            return "many", "other", ""
        return (self.form, "") if self.form in ("one", "other") else (self.form,)


def context_of(key: str) -> str:
    """Gives the key, unless that only numbers its segment: unit 2 of one document has nothing to do with another's."""
    return "" if _SERIAL.fullmatch(key) else key


def _margins(text: CodedText) -> tuple[str, str]:
    if not (text.text[:1].isspace() or text.text[-1:].isspace()):
        return "", ""
    start, end = text.core()
    return text.text[:start], text.text[end:]
