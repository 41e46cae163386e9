"""What sketches and concordances answer."""

from dataclasses import dataclass

from transpot.results import Example


@dataclass(frozen=True)
class Collocate:
    word: str
    count: int
    salience: float
    # As the two words mostly stand together, and how the memory translates that.
    phrase: str
    translation: str | None
    examples: tuple[Example, ...]
    # In a difference: the same for the other word, or the other files.
    other_count: int | None = None
    other_salience: float | None = None


@dataclass(frozen=True)
class Relation:
    name: str
    count: int
    collocates: tuple[Collocate, ...]


@dataclass(frozen=True)
class Similar:
    word: str
    score: float
    count: int


@dataclass(frozen=True)
class Sketch:
    # The lemma.
    word: str
    tag: str
    count: int
    relations: tuple[Relation, ...]
    similar: tuple[Similar, ...] = ()
    # In a difference: what the word is compared with, and its count.
    other: str | None = None
    other_count: int | None = None
    # What a reader must know, such as that there is no tagger.
    note: str = ""


@dataclass(frozen=True)
class Line:
    left: str
    match: str
    right: str
    file: str
    line: int


@dataclass(frozen=True)
class Concordance:
    query: str
    occurrences: int
    lines: tuple[Line, ...]
    note: str = ""
