"""What is known of a word's build, and what a memory can be asked about its use."""

from collections import Counter
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, Protocol


class Part(NamedTuple):
    """One word of a compound: as it stands there, and by itself."""

    text: str
    base: str


@dataclass(frozen=True, slots=True)
class Analysis:
    # Shared by all of one word's inflections.
    family: str
    # As a glossary has it, within its word class: a participle or a verbal noun stays one.
    base: str
    # Without its clitics, but still inflected.
    bare: str
    # Empty unless it is a form of a verb.
    infinitive: str = ""
    # Whether the language's dictionary has it.
    is_known: bool = False
    # Empty unless it is a compound.
    parts: tuple[Part, ...] = ()
    # Told only in a language whose `Grammar` lists the endings of adjectives.
    is_adjective: bool = False

    @classmethod
    def plain(cls, word: str) -> "Analysis":
        return cls(word, word, word)


@dataclass(frozen=True, slots=True)
class Word:
    """A word of a phrase, as it is written. `lead` joins it to the one before."""

    lead: str
    text: str
    analysis: Analysis
    is_grammar: bool


class Wanted(Enum):
    """The form that suits a query."""

    SINGULAR = auto()
    # A singular that is known to be no adjective.
    NOUN = auto()
    PLURAL = auto()
    INFINITIVE = auto()
    PARTICIPLE = auto()


class Usage(Protocol):
    """The texts of one language."""

    def count(self, text: str) -> int:
        """How often they have a word. In Korean it may go on, and in Japanese it may be any stretch.

        Those two are counted up to 200.
        """

    def words_before(self, word: str) -> Counter[str]:
        """What stands before a word, in a sample of its uses."""
