"""Builds the index of two corpora."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from transpot.assist.comparable import corpus_reading
from transpot.assist.comparable.comparing_corpora import CorpusTerms, compared
from transpot.assist.comparable.corpus import PUNCTUATION, Corpus, word_arrays
from transpot.assist.comparable.word_names import needs_a_dictionary
from transpot.base.arrays import Array
from transpot.base.progress import Progress
from transpot.index import store
from transpot.index.building.analysing import analysed_together
from transpot.index.building.encoding import SideEncoder
from transpot.index.building.job import BuildResult, Job, Report
from transpot.index.shard import SIDES
from transpot.index.side import Side
from transpot.text.analyzer import Analyzer, analyzers_for
from transpot.text.languages import Languages

_FEW_SEEDS = 30


@dataclass(frozen=True)
class CorporaJob(Job):
    paths: tuple[tuple[Path, ...], tuple[Path, ...]]
    languages: Languages
    # Term pairs from the glossary and the memory.
    terms: Sequence[tuple[str, str]]

    def run(self, stem: Path, report: Report) -> BuildResult:
        analyzers = analyzers_for(self.languages)
        warnings: list[str] = []
        done = 0

        def on_file() -> None:
            nonlocal done
            done += 1
            report(Progress("Reading the corpora", 0.3 * done / sum(map(len, self.paths))))

        arrays = [
            corpus_reading.corpus_arrays(self.paths[n], analyzers[n], analyzers[1 - n].language, warnings, on_file)
            for n in (0, 1)
        ]
        report(Progress("Finding the corpora's terms", 0.3))
        sides = [_with_words(arrays[n], [term[n] for term in self.terms], analyzers[n]) for n in (0, 1)]
        for n, corpus in enumerate(side.corpus for side in sides):
            if self.paths[n]:
                size = int((corpus.kinds != PUNCTUATION).sum())
                codes = analyzers[n].language, analyzers[1 - n].language
                warnings += corpus_reading.doubts(corpus.side, size, SIDES[n], *codes)
        report(Progress("Comparing the corpora", 0.7))
        for side_arrays, more in zip(arrays, compared(sides), strict=True):
            side_arrays |= more
        count = len(arrays[0]["seeds"])
        if all(self.paths) and count < _FEW_SEEDS:
            warnings.append(
                f"The corpora share only {count} known words, too few for good suggestions. "
                "Add a general dictionary with --glossary, or a memory."
            )
        files = [list(map(str, side_paths)) for side_paths in self.paths]
        return BuildResult.written(stem, ".index", arrays, files=files, warnings=warnings)


def _with_words(arrays: dict[str, Array], terms: Sequence[str], analyzer: Analyzer) -> CorpusTerms:
    """Adds to a corpus's arrays what is known of its words."""
    encoder = SideEncoder(analyzer)
    encoder.add(terms)
    term_arrays = encoder.finish()
    if needs_a_dictionary(analyzer.language):
        of_corpus, of_terms = analysed_together([Side(store.named(arrays, "side")), Side(term_arrays)], analyzer)
        arrays |= store.prefixed(of_corpus, "side")
        term_arrays |= of_terms
    arrays |= word_arrays(Side(store.named(arrays, "side")), analyzer)
    return CorpusTerms(Corpus.of(arrays), analyzer, Side(term_arrays), terms)
