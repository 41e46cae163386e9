"""Reads, sorts, aligns and writes an index."""

from array import array
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np

from transpot.alignment.linking import link
from transpot.arrays import Array
from transpot.building.encoding import SideEncoder, suffix_array
from transpot.building.job import Job
from transpot.index import store
from transpot.index.part import SIDES
from transpot.index.side import Side
from transpot.inputs.warnings import Warnings
from transpot.languages import primary
from transpot.progress import Progress
from transpot.text.analyzer import Analyzer

# The share of a build's time that reading and sorting take, for the progress bar.
_READING, _SORTING = 0.25, 0.05


def build(job: Job, report: Callable[[Progress], None]) -> None:
    analyzers = [Analyzer(primary(code)) for code in (job.languages.source, job.languages.target)]
    encoders = [SideEncoder(analyzer) for analyzer in analyzers]
    warnings = Warnings()
    with ThreadPoolExecutor(2) as pool:
        compiled = pool.submit(_compile)
        arrays = _read(job, encoders, warnings, lambda share: report(Progress("Reading", _READING * share)))
        report(Progress("Sorting", _READING))
        sides = [encoder.finish() for encoder in encoders]
        for side in sides:
            side["suffixes"] = suffix_array(side["tokens"], side["form_key"])
        report(Progress("Preparing the aligner", _READING + _SORTING))
        compiled.result()

    def aligning(share: float) -> None:
        report(Progress("Aligning words", _READING + _SORTING + (1 - _READING - _SORTING) * share))

    for name, side, links in zip(SIDES, sides, link([Side(side) for side in sides], analyzers, aligning), strict=True):
        arrays |= {f"{name}.{field}": values for field, values in (side | {"links": links}).items()}
    store.write(job.output, {"files": [str(file.path) for file in job.inputs], "warnings": warnings.all()}, arrays)


def _read(
    job: Job, encoders: Sequence[SideEncoder], warn: Warnings, report: Callable[[float], None]
) -> dict[str, Array]:
    total, done = 1, 0
    for path in (path for file in job.inputs for path in file.paths()):
        with suppress(OSError):
            total += path.stat().st_size

    def on_bytes(count: int) -> None:
        nonlocal done
        done += count
        report(min(done / total, 1))

    files, lines = array("i"), array("i")
    for number, file in enumerate(job.inputs):
        for pair in file.pairs(warn.about(file.path), on_bytes):
            encoders[0].add(pair.source)
            encoders[1].add(pair.target)
            files.append(number)
            lines.append(pair.line)
    return {"pair_file": np.array(files, np.int32), "pair_line": np.array(lines, np.int32)}


def _compile() -> None:
    """Aligns one word, so that the kernels are compiled or loaded by the time the files are read."""
    analyzer = Analyzer("en")
    encoder = SideEncoder(analyzer)
    encoder.add("word")
    link([Side(encoder.finish())] * 2, [analyzer] * 2, lambda share: None)
