"""Reads and writes a glossary."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from transpot.base.arrays import Array
from transpot.files.discovery.inputs import Input
from transpot.index.building.assembling import Assembler
from transpot.index.building.job import BuildResult, Job, Report
from transpot.index.building.records import FileRecord, recorded
from transpot.index.strings import Strings
from transpot.segment import Segment
from transpot.text.analyzer import analyzers_for
from transpot.text.languages import Languages


def glossary_arrays(pairs: list[tuple[Segment, int]], languages: Languages) -> dict[str, Array]:
    notes = Strings.of([" ".join(pair.note.encode(errors="replace").decode().split()) for pair, _ in pairs])
    deprecated = np.array([pair.deprecated for pair, _ in pairs], bool).reshape(-1, 2)
    arrays = Assembler(analyzers_for(languages)).add(pairs).finish()
    return arrays | {"notes": notes.data, "notes_bounds": notes.bounds, "deprecated": deprecated}


@dataclass(frozen=True)
class GlossaryJob(Job):
    in_child = False

    inputs: tuple[Input, ...]
    languages: Languages

    def run(self, stem: Path, report: Report) -> BuildResult:
        records: list[FileRecord] = []
        pairs = list(recorded(self.inputs, records, lambda count: None))
        files = [record.path for record in records]
        warnings = [warning for record in records for warning in record.warnings]
        arrays = glossary_arrays(pairs, self.languages)
        return BuildResult.written(stem, ".index", [arrays], files=files, warnings=warnings)
