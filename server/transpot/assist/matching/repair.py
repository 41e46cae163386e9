"""How a match's source differs from a new segment, and its target changed to suit."""

from dataclasses import dataclass
from difflib import SequenceMatcher

from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.results import Change, Span
from transpot.spotting.counterpart import counterpart
from transpot.spotting.lookup import Request, lookup
from transpot.text.analyzer import Analyzer, Trait
from transpot.text.folding import with_case_of
from transpot.text.tokens import Token

_MOST_CHANGES = 4
_LONGEST_TERM = 6
_MOST_COMPARED = 2000
# A term is swapped only if its old spot and its new translation are both this sure.
_SURE = 0.4
_BRIEF = Request(limit=1, examples=0, examined=50, as_written=True)


@dataclass(frozen=True)
class Difference:
    """Some tokens of the stored source, and what stands in their place in the new one."""

    first: int
    old: list[Token]
    new: list[Token]


def compare(analyzer: Analyzer, stored: str, segment: str) -> tuple[tuple[Change, ...], list[Difference]]:
    """A word diff, whose "same" and "added" pieces make up the segment, and the differences in it."""
    if stored == segment:
        return (Change("same", segment),), []
    old = _Words(analyzer, stored)
    new = _Words(analyzer, segment)
    matcher = SequenceMatcher(None, old.words, new.words, autojunk=len(old.words) > _MOST_COMPARED)
    diff = []
    differences = []
    for kind, old_first, old_last, new_first, new_last in matcher.get_opcodes():
        if kind == "equal":
            diff.append(Change("same", new.text(new_first, new_last)))
            continue
        difference = Difference(old.starts[old_first], old.tokens(old_first, old_last), new.tokens(new_first, new_last))
        differences.append(difference)
        if difference.old:
            diff.append(Change("removed", old.text(old_first, old_last)))
        if difference.new:
            diff.append(Change("added", new.text(new_first, new_last)))
    return tuple(diff), differences


class _Words:
    """A text as whole words. Word n has the tokens from `starts[n]` up to `starts[n + 1]`."""

    def __init__(self, analyzer: Analyzer, text: str) -> None:
        self._text = text
        self._tokens = analyzer.tokens(text)
        self.starts = [n for n, token in enumerate(self._tokens) if not analyzer.read(token.form).traits & Trait.GLUED]
        self.starts.append(len(self._tokens))
        self.words = ["".join(token.text for token in self.tokens(n, n + 1)) for n in range(len(self.starts) - 1)]

    def tokens(self, first: int, last: int) -> list[Token]:
        return self._tokens[self.starts[first] : self.starts[last]]

    def text(self, first: int, last: int) -> str:
        """With the space before the first word."""
        start = self._tokens[self.starts[first] - 1].end if first else 0
        return self._text[start : self._tokens[self.starts[last] - 1].end]


def repaired(memory: Memory, shard: Shard, pair: int, segment: str, differences: list[Difference]) -> str | None:
    """The target with every difference carried over. None if any one of them cannot be."""
    if not 0 < len(differences) <= _MOST_CHANGES:
        return None
    if not all(_is_term(memory, difference.old) and _is_term(memory, difference.new) for difference in differences):
        return None
    edits: list[tuple[Span, str]] = []
    for difference in differences:
        edit = _carried_over(memory, shard, pair, segment, difference)
        if edit is None:
            return None
        edits.append(edit)
    # From the end, so that the earlier spans stay true.
    target = shard.target.text(pair)
    untouched = len(target)
    for (start, end), text in sorted(edits, reverse=True):
        if end > untouched:
            return None
        target = target[:start] + text + target[end:]
        untouched = start
    return target


def _is_term(memory: Memory, tokens: list[Token]) -> bool:
    return 0 < len(tokens) <= _LONGEST_TERM and not memory.source.read(tokens[0].form).traits & Trait.FUNCTION


def _carried_over(memory: Memory, shard: Shard, pair: int, segment: str, change: Difference) -> tuple[Span, str] | None:
    """A span of the target, and what replaces it."""
    old = shard.source.text(pair)[change.old[0].start : change.old[-1].end]
    new = segment[change.new[0].start : change.new[-1].end]
    spot, confidence = counterpart(shard, pair, change.first, [memory.source.read(token.form) for token in change.old])
    copy = _replaced_copy(shard, pair, old, new, near=spot[0] if spot else change.old[0].start)
    if all(reading.traits & (Trait.LITERAL | Trait.PUNCTUATION) for reading in memory.source.readings(new)):
        return copy

    result = lookup(memory, new, _BRIEF)
    if not (result.occurrences or result.translations):
        # A name for a name, or one piece of code for another.
        is_plain_word = new.isalpha() and new.islower()
        return None if is_plain_word else copy
    if not result.translations or spot is None or confidence < _SURE:
        return None
    translation = result.translations[0]
    if translation.status == "deprecated" or translation.score < _SURE:
        return None
    target = shard.target.text(pair)
    text = new if translation.text.casefold() == new.casefold() else translation.text
    if spot[0] == 0:
        text = with_case_of(target, text)
    return (spot, text) if text != target[slice(*spot)] else None


def _replaced_copy(shard: Shard, pair: int, old: str, new: str, near: int) -> tuple[Span, str] | None:
    """Where the target has the old text itself, nearest to an offset, and the new text written alike."""
    target = shard.target.text(pair)
    starts, ends = shard.target.offsets(pair)
    replacements = {old: new}
    if old[0].isdigit():
        # Many languages write 1.5 as 1,5.
        replacements[old.replace(".", ",")] = new.replace(".", ",")
    edits = [
        ((start, start + len(written)), text)
        for written, text in replacements.items()
        for start in starts
        if target.startswith(written, start) and start + len(written) in ends
    ]
    return min(edits, key=lambda edit: abs(edit[0][0] - near), default=None)
