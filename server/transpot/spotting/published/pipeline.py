"""A method with its stages, in TransSearch's order: spotting, filtering, feedback, merging."""

from collections.abc import Sequence

from transpot.base.arrays import Array
from transpot.settings import MethodChoice
from transpot.spotting import best, merging
from transpot.spotting.method import Search, SpottingResult
from transpot.spotting.published import domcat, feedback, filtering, multiword, phrases, transsearch, variants
from transpot.spotting.published.cases import Case, Spot, as_tokens, as_words, cases_of
from transpot.spotting.published.transsearch import Lattice


def spot_all(choice: MethodChoice, search: Search) -> SpottingResult:
    cases = cases_of(search)
    first, scores = _spotted(choice.method, search, cases)
    spots = _filtered(choice.filter, search, cases, first)
    if choice.feedback == "procedural":
        spots = feedback.procedural(cases, spots)
    elif choice.feedback == "statistical":
        lattices = feedback.statistical([Lattice.of(case) for case in cases], spots)
        spots = _filtered(choice.filter, search, cases, transsearch.judge(choice.method, lattices))
    if scores is not None:
        scores = scores * [new == old for new, old in zip(spots, first, strict=True)]
    tokens = as_tokens(search, cases, spots)
    if choice.merge and scores is None and choice.method != "best":
        return SpottingResult(tokens, variants.merged(search, tokens))
    return SpottingResult(tokens, [merging.cores(in_shard, search.query, choice.merge) for in_shard in tokens], scores)


def _spotted(method: str, search: Search, cases: Sequence[Case]) -> tuple[list[Spot], Array | None]:
    if method == "best":
        return as_words(cases, best.spot_all(search).spots), None
    if method in ("nc", "dice"):
        return domcat.judge(cases, search.total, normalized=method == "nc")
    if method == "ncf":
        return multiword.judge(cases, search.total)
    lattices = [Lattice.of(case) for case in cases]
    if method == "pbm":
        return phrases.judge(lattices, search.total), None
    return transsearch.judge(method, lattices), None


def _filtered(kind: str, search: Search, cases: Sequence[Case], spots: list[Spot]) -> list[Spot]:
    if kind == "learned":
        return filtering.learned(search.memory, cases, spots)
    return filtering.by_function_words(cases, spots) if kind == "function-words" else spots
