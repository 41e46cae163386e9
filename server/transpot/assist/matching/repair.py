"""How a match's source differs from a new segment, and its target changed to suit."""

import itertools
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
_BRIEF = Request(limit=1, examples=0, examined=50)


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
    texts = stored, segment
    tokens = [analyzer.tokens(text) for text in texts]
    # Words start at these tokens.
    starts = [
        [n for n, t in enumerate(own) if not analyzer.read(t.form).traits & Trait.GLUED] + [len(own)] for own in tokens
    ]
    words = [
        ["".join(token.text for token in own[a:b]) for a, b in itertools.pairwise(cuts)]
        for own, cuts in zip(tokens, starts, strict=True)
    ]
    diff, differences = [], []
    for kind, a, b, c, d in SequenceMatcher(
        None, words[0], words[1], autojunk=len(words[0]) > _MOST_COMPARED
    ).get_opcodes():
        old, new = tokens[0][starts[0][a] : starts[0][b]], tokens[1][starts[1][c] : starts[1][d]]
        if kind != "equal":
            differences.append(Difference(starts[0][a], old, new))
        for name, side, first, some in (("removed", 0, a, old * (kind != "equal")), ("added", 1, c, new)):
            if some:
                start = tokens[side][starts[side][first] - 1].end if first else 0
                diff.append(Change("same" if kind == "equal" else name, texts[side][start : some[-1].end]))
    return tuple(diff), differences


def repaired(memory: Memory, shard: Shard, pair: int, segment: str, differences: list[Difference]) -> str | None:
    """The target with every difference carried over. None if any one of them cannot be."""
    if not (0 < len(differences) <= _MOST_CHANGES and all(_is_term(memory, own) for own in differences)):
        return None
    target = shard.target.text(pair)
    edits: list[tuple[Span, str]] = []
    for difference in differences:
        if (edit := _carried_over(memory, shard, pair, segment, difference)) is None:
            return None
        edits.append(edit)
    limit = len(target)
    for (start, end), text in sorted(edits, reverse=True):
        if end > limit:
            return None
        target, limit = target[:start] + text + target[end:], start
    return target


def _is_term(memory: Memory, change: Difference) -> bool:
    sides = change.old, change.new
    return all(
        0 < len(own) <= _LONGEST_TERM and not memory.source.read(own[0].form).traits & Trait.FUNCTION for own in sides
    )


def _carried_over(memory: Memory, shard: Shard, pair: int, segment: str, change: Difference) -> tuple[Span, str] | None:
    source, target = shard.source.text(pair), shard.target.text(pair)
    old, new = source[change.old[0].start : change.old[-1].end], segment[change.new[0].start : change.new[-1].end]
    readings = memory.source.readings(new)
    spot, confidence = counterpart(shard, pair, change.first, [memory.source.read(token.form) for token in change.old])

    starts, ends = shard.target.offsets(pair)
    # Many languages write 1.5 as 1,5.
    copies = [
        ((start, start + len(written)), text)
        for written, text in {
            old: new,
            **({old.replace(".", ","): new.replace(".", ",")} if old[0].isdigit() else {}),
        }.items()
        for start in starts
        if target.startswith(written, start) and start + len(written) in ends
    ]
    copy = min(copies, key=lambda edit: abs(edit[0][0] - (spot[0] if spot else change.old[0].start)), default=None)
    if all(reading.traits & (Trait.LITERAL | Trait.PUNCTUATION) for reading in readings):
        return copy
    found = lookup(memory, new, _BRIEF)
    if not (found.occurrences or found.translations):
        # A name for a name, or one piece of code for another.
        return copy if not (new.isalpha() and new.islower()) else None
    known = found.translations and found.translations[0].status != "deprecated" and found.translations[0].score >= _SURE
    if not (known and spot and confidence >= _SURE):
        return None
    text = new if found.translations[0].text.casefold() == new.casefold() else found.translations[0].text
    text = with_case_of(target, text) if spot[0] == 0 else text
    return (spot, text) if text != target[spot[0] : spot[1]] else None
