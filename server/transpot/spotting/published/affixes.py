"""Splits Chinese words by affix rules with exceptions (Bai, Chen and Chang 2008, section 4)."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise, permutations
from typing import TypeAlias

# A Chinese term, and the content words of its translation.
Term: TypeAlias = tuple[str, tuple[str, ...]]
# The morphemes of a term in order, each with its word.
Alignment: TypeAlias = tuple[tuple[str, str], ...]

LEAST_PRECISION = 0.7
# All alignments of a term are listed, so terms must be short.
MOST_WORDS = 3
MOST_CHARACTERS = 8
_PASSES = 5


@dataclass(frozen=True)
class Rule:
    affix: str
    is_prefix: bool
    word: str
    exceptions: tuple[str, ...] = ()

    def fits(self, chinese: str, affix: str) -> bool:
        return chinese.startswith(affix) if self.is_prefix else chinese.endswith(affix)

    def cut(self, chinese: str) -> int:
        """Where the rule splits a word whose pair has the rule's foreign word. 0 where it does not apply."""
        if chinese == self.affix or not self.fits(chinese, self.affix):
            return 0
        if any(self.fits(chinese, exception) for exception in self.exceptions):
            return 0
        return len(self.affix) if self.is_prefix else len(chinese) - len(self.affix)


def _alignments(term: Term) -> list[Alignment]:
    """Those that cover every character once."""
    chinese, words = term
    return [
        tuple((chinese[a:b], word) for (a, b), word in zip(pairwise((0, *cuts, len(chinese))), order, strict=True))
        for cuts in combinations(range(1, len(chinese)), len(words) - 1)
        for order in permutations(words)
    ]


def aligned(terms: Iterable[Term]) -> list[Alignment]:
    """Section 4.2: each term's likeliest word-to-morpheme alignment, by EM."""
    choices = [alignments for alignments in map(_alignments, terms) if alignments]
    table: dict[tuple[str, str], float] = defaultdict(lambda: 1.0)
    for _ in range(_PASSES):
        counts: dict[tuple[str, str], float] = defaultdict(float)
        totals: dict[str, float] = defaultdict(float)
        for of_term in choices:
            odds = [math.prod(table[link] for link in alignment) + 1e-200 for alignment in of_term]
            total = sum(odds)
            for alignment, weight in zip(of_term, odds, strict=True):
                for link in alignment:
                    counts[link] += weight / total
                    totals[link[1]] += weight / total
        table = {link: count / totals[link[1]] for link, count in counts.items()}
    # Where nothing speaks for one alignment, even morphemes do.
    return [
        max(alignments, key=lambda links: math.prod(table[link] * len(link[0]) ** 0.01 for link in links))
        for alignments in choices
    ]


def rules(alignments: Sequence[Alignment]) -> list[Rule]:
    """Section 4.3, the most precise first."""
    by_word: dict[str, Counter[Alignment]] = defaultdict(Counter)
    candidates: dict[Rule, None] = {}
    for alignment in (alignment for alignment in alignments if len(alignment) > 1):
        for _, word in alignment:
            by_word[word][alignment] += 1
        for is_prefix, (affix, word) in ((True, alignment[0]), (False, alignment[-1])):
            candidates[Rule(affix, is_prefix, word)] = None

    def precision(rule: Rule) -> float:
        applied = right = 0
        for alignment in by_word[rule.word]:
            if rule.cut("".join(morpheme for morpheme, _ in alignment)):
                applied += 1
                right += alignment[0 if rule.is_prefix else -1][0] == rule.affix
        return right / max(applied, 1)

    better: dict[tuple[str, bool], list[str]] = defaultdict(list)
    scored = []
    for rule in sorted(candidates, key=lambda rule: (-precision(rule), -len(rule.affix))):
        rivals = better[rule.word, rule.is_prefix]
        rule = replace(rule, exceptions=tuple(affix for affix in rivals if rule.fits(affix, rule.affix)))
        rivals.append(rule.affix)
        scored.append((precision(rule), rule))
    return [rule for score, rule in sorted(scored, key=lambda item: -item[0]) if score >= LEAST_PRECISION]
