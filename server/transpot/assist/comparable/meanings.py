"""An encoder's vectors for the most frequent candidates of both corpora."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from transpot.assist.comparable.corpus_pair import IndexedCorpus
from transpot.base.arrays import Array, evenly, top
from transpot.base.progress import Progress
from transpot.index import store
from transpot.index.building.job import BuildResult, Job, Report
from transpot.index.encoder.model import Encoder
from transpot.text.analyzer import analyzers_for
from transpot.text.languages import Languages

# More takes longer to index. A phrase needs twice a word's count to be among them.
_MOST = 10_000


@dataclass(frozen=True)
class MeaningJob(Job):
    paths: tuple[Path, ...]
    model: str
    languages: Languages

    def run(self, stem: Path, report: Report) -> BuildResult:
        encoder = Encoder(self.model, (self.languages.source, self.languages.target), report)
        encoded = []
        for n, (path, analyzer) in enumerate(zip(self.paths, analyzers_for(self.languages), strict=True)):
            indexed = IndexedCorpus(store.read(path, check=False, mapped=True)[1], (), analyzer, path)
            numbers = np.sort(top(indexed.candidates.counts() / np.minimum(indexed.candidates.lengths(), 2), _MOST))
            texts = [indexed.wording(number) for number in numbers.tolist()]
            encoder.check(texts[::10], analyzer.language)

            def advance(share: float, n: int = n) -> None:
                report(Progress("Encoding the corpora's terms", (n + share) / 2))

            encoded.append((numbers, encoder.meanings(texts, advance)))
        sides = [
            {"numbers": numbers, "vectors": vectors, "hubness": _hubness(vectors, evenly(others, 2_000))}
            for (numbers, vectors), (_, others) in zip(encoded, encoded[::-1], strict=True)
        ]
        return BuildResult.written(stem, ".meanings", sides)


def _hubness(vectors: Array, others: Array) -> Array:
    nearest = min(10, len(others))
    if not (nearest and len(vectors)):
        return np.zeros(len(vectors), np.float32)
    return np.asarray(np.partition(vectors @ others.T, -nearest)[:, -nearest:].mean(1))
