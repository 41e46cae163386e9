"""What a builder is asked to do."""

from dataclasses import dataclass
from pathlib import Path

from transpot.inputs.choosing import Input
from transpot.languages import Languages


@dataclass(frozen=True)
class Job:
    inputs: tuple[Input, ...]
    languages: Languages
    output: Path
