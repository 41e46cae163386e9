"""A method with its stages, in TransSearch's order: spotting, filtering, feedback, merging."""

from collections.abc import Sequence
from dataclasses import dataclass

from transpot.base.arrays import Array
from transpot.spotting import best, merging
from transpot.spotting.method import Search, SpottingResult
from transpot.spotting.published import domcat, feedback, filtering, multiword, phrases, transsearch, variants
from transpot.spotting.published.cases import Case, Spot, as_tokens, as_words, cases_of
from transpot.spotting.published.transsearch import Lattice


@dataclass(frozen=True)
class Pipeline:
    method: str
    filter: str
    merge: bool
    feedback: str

    def __call__(self, search: Search) -> SpottingResult:
        cases = cases_of(search)
        first, scores = self._spotted(search, cases)
        spots = self._filtered(search, cases, first)
        if self.feedback == "procedural":
            spots = feedback.procedural(cases, spots)
        elif self.feedback == "statistical":
            lattices = feedback.statistical([Lattice.of(case) for case in cases], spots)
            spots = self._filtered(search, cases, transsearch.judge(self.method, lattices))
        if scores is not None:
            scores = scores * [new == old for new, old in zip(spots, first, strict=True)]
        tokens = as_tokens(search, cases, spots)
        if self.merge and scores is None and self.method != "best":
            return SpottingResult(tokens, variants.merged(search, tokens))
        return SpottingResult(
            tokens, [merging.cores(in_shard, search.query, self.merge) for in_shard in tokens], scores
        )

    def _spotted(self, search: Search, cases: Sequence[Case]) -> tuple[list[Spot], Array | None]:
        if self.method == "best":
            return as_words(cases, best.spot_all(search).spots), None
        if self.method in ("nc", "dice"):
            return domcat.judge(cases, search.total, normalized=self.method == "nc")
        if self.method == "ncf":
            return multiword.judge(cases, search.total)
        lattices = [Lattice.of(case) for case in cases]
        if self.method == "pbm":
            return phrases.judge(lattices, search.total), None
        return transsearch.judge(self.method, lattices), None

    def _filtered(self, search: Search, cases: Sequence[Case], spots: list[Spot]) -> list[Spot]:
        if self.filter == "learned":
            return filtering.learned(search.memory, cases, spots)
        return filtering.by_function_words(cases, spots) if self.filter == "function-words" else spots
