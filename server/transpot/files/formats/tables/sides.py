"""Which columns of a table are the source and the target, where headings leave that open."""

from dataclasses import dataclass
from itertools import product

from transpot.files.core.file import File
from transpot.files.formats.tables.column_names import Role
from transpot.files.formats.tables.layout import Column, Layout
from transpot.text import identification
from transpot.text.languages import UNKNOWN

# All in natural logarithms, as the language model's evidence is.
_IN_ORDER = 8
_EACH_COLUMN_SKIPPED = -2
_HEADED_AS_A_SIDE = 20
# Little, since a glossary headed Source and Target may have been made for the other direction.
_HEADED_SO = 5
_OTHER_SCRIPT = -100
_OWN_WORDS = 20
# For a column much longer or emptier than the others, which is most likely one of notes.
_LIKE_NOTES = -40
# A choice is in doubt if other columns come nearer than this.
_SURE = 12


@dataclass(frozen=True)
class Sides:
    """Several columns of one language hold synonyms."""

    sources: tuple[Column, ...] = ()
    targets: tuple[Column, ...] = ()
    is_sure: bool = True


def sides_of(layout: Layout, file: File) -> Sides:
    texts = layout.texts()
    if layout.code_columns():
        return Sides(tuple(texts[:1]), tuple(texts[1:2]))
    codes = file.sides_among(column.language for column in texts if column.language)
    sources, targets = (tuple(column for column in texts if code and column.language == code) for code in codes)
    if sources and targets:
        return Sides(sources, targets)
    unlabelled = [column for column in texts if not column.language]
    choices = [(a, b) for a, b in product(sources[:1] or unlabelled, targets[:1] or unlabelled) if a is not b]
    if not choices:
        return Sides()
    scores = {choice: _score(*choice, texts, file) if len(choices) > 1 else 0 for choice in choices}
    source, target = best = max(choices, key=scores.__getitem__)
    is_sure = all(scores[choice] <= scores[best] - _SURE for choice in choices if set(choice) != set(best))
    return Sides(sources or (source,), targets or (target,), is_sure)


def _score(source: Column, target: Column, texts: list[Column], file: File) -> float:
    is_against_headings = source.role is Role.TARGET or target.role is Role.SOURCE
    total: float = _IN_ORDER if source.number < target.number and not is_against_headings else 0
    total += _EACH_COLUMN_SKIPPED * (texts.index(source) + texts.index(target))
    sides = (source, Role.SOURCE, file.languages.source), (target, Role.TARGET, file.languages.target)
    # Function words tell two columns of sentences apart. Terms need the model.
    needs_model = file.has_terms or len(texts) > 2
    for column, role, language in sides:
        if column.role is not Role.TEXT:
            total += _HEADED_AS_A_SIDE + (_HEADED_SO if column.role is role else 0)
        if _is_like_notes(column, texts):
            total += _LIKE_NOTES
        if language != UNKNOWN and not column.language:
            total += _evidence(column.sample(), language, needs_model)
    return total


def _evidence(sample: str, language: str, needs_model: bool) -> float:
    if not identification.fits_script(sample, language):
        return _OTHER_SCRIPT
    if needs_model:
        return max(-identification.shortfall(language, sample), _OTHER_SCRIPT)
    return _OWN_WORDS if identification.shows_its_words(sample, language) else 0


def _is_like_notes(column: Column, texts: list[Column]) -> bool:
    def words(one: Column) -> float:
        return len(one.sample().split()) / max(len(one.cells), 1)

    second_shortest = sorted(map(words, texts))[1]
    return words(column) > 1.5 * second_shortest + 1 or 2 * len(column.cells) <= max(len(one.cells) for one in texts)
