"""The measures of DOMCAT, TransSearch and the multiword paper."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from statistics import fmean

from rapidfuzz.distance import Levenshtein


@dataclass(frozen=True)
class ComparedSpot:
    """One spot beside its reference, as places of words in the target."""

    query: str
    reference: str
    spotted: Sequence[int]
    sure: Sequence[int]
    # Words that may be spotted, and need not be.
    possible: Collection[int] = ()

    def is_exact(self) -> bool:
        return set(self.sure) <= set(self.spotted) <= {*self.sure, *self.possible}


def f_measure(precision: float, recall: float) -> float:
    return 2 * precision * recall / (precision + recall or 1)


def pooled(spots: Sequence[ComparedSpot]) -> tuple[float, float]:
    """Precision and recall over all words: DOMCAT's equations 9 and 8."""
    allowed = sum(len(set(spot.spotted) & {*spot.sure, *spot.possible}) for spot in spots)
    right = sum(len(set(spot.spotted) & set(spot.sure)) for spot in spots)
    return allowed / (sum(len(s.spotted) for s in spots) or 1), right / (sum(len(s.sure) for s in spots) or 1)


def three_level(spots: Sequence[ComparedSpot]) -> tuple[float, float]:
    """TransSearch's equation 9, averaged over pairs, then over a query's references, then over queries."""
    scores: dict[str, dict[str, list[tuple[float, float]]]] = defaultdict(lambda: defaultdict(list))
    for spot in spots:
        shared = SequenceMatcher(None, spot.spotted, spot.sure, autojunk=False).find_longest_match().size
        scores[spot.query][spot.reference].append((shared / (len(spot.spotted) or 1), shared / (len(spot.sure) or 1)))
    precision, recall = (
        fmean(fmean(fmean(pair[n] for pair in pairs) for pairs in query.values()) for query in scores.values())
        for n in (0, 1)
    )
    return precision, recall


def coverage(ranked: Sequence[str], references: Collection[str], top: int) -> float:
    """For one query. Its mean is DOMCAT's equation 10."""
    return float(any(text in references for text in ranked[:top]))


def wer(words: Sequence[str], references: Sequence[Sequence[str]]) -> float:
    """Word error rate against the nearest reference."""
    return min(Levenshtein.distance(words, reference) / len(reference) for reference in references)


def per(words: Sequence[str], references: Sequence[Sequence[str]]) -> float:
    """The same without regard to order."""
    return min(
        (max(len(words), len(reference)) - (Counter(words) & Counter(reference)).total()) / len(reference)
        for reference in references
    )


def average_precision(ranked: Sequence[str], references: Collection[str]) -> float:
    """TransSearch's equation 11, for one query. Its mean is MAP."""
    return q_measure(ranked, dict.fromkeys(references, 0))


def q_measure(ranked: Sequence[str], relevance: Mapping[str, float]) -> float:
    """TransSearch's equation 12, for one query. A reference counts the first time that it is found."""
    ideal = sorted(relevance.values(), reverse=True)
    waiting = dict(relevance)
    total = gained = 0.0
    for rank, text in enumerate(ranked, 1):
        if text in waiting:
            gained += waiting.pop(text) + 1
            total += gained / (rank + sum(ideal[:rank]))
    return total / len(relevance)
