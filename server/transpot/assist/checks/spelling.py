from collections.abc import Iterator

from transpot.assist.checks.dictionaries import DictionaryFile
from transpot.assist.checks.findings import Finding
from transpot.files.documents.units import Unit
from transpot.index.memory import Memory


class Speller:
    def __init__(self, memory: Memory, dictionary: DictionaryFile) -> None:
        pass

    def findings(self, unit: Unit) -> Iterator[Finding]:
        yield from ()
