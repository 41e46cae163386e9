"""A damaged file gives entries or a located error, and nothing else. `benchmarks/fuzz.py` searches much further."""

import faulthandler
import random

import pytest

from support import mutating, specimens

# A guard against hanging, not a measure.
PATIENCE_SECONDS = 300


@pytest.mark.parametrize("kind", specimens.SPECIMENS)
def test_a_mutated_file_gives_entries_or_a_located_error(tmp_path, kind):
    seed = specimens.SPECIMENS[kind].seed()
    assert mutating.exercise(kind, tmp_path, seed) > 0
    mutations = random.Random(kind)
    faulthandler.dump_traceback_later(PATIENCE_SECONDS, exit=True)
    try:
        for _ in range(40):
            mutating.exercise(kind, tmp_path, mutating.mutated(seed, mutations))
    finally:
        faulthandler.cancel_dump_traceback_later()
