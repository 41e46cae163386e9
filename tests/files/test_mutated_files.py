"""A damaged file gives entries or a located error, and nothing else. `benchmarks/fuzz.py` searches much further."""

import faulthandler
import random

import pytest

from support import mutating, run, sample_pairs, specimens, writers

# A guard against hanging, not a measure.
PATIENCE_SECONDS = 300


@pytest.mark.parametrize("kind", specimens.SPECIMENS)
@pytest.mark.slow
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


def test_a_unit_with_a_half_typed_tag_is_still_filled(workspace, tmp_path):
    source, target = sample_pairs()[0]
    segments = f'<seg-source><mrk mtype="seg" mid="1">{source}</mrk></seg-source>'
    unit = f'<trans-unit id="1"><source>{source}</source><trans-unit {segments}</trans-unit>'
    text = f'<xliff version="1.2"><file source-language="en" target-language="fr"><body>{unit}</body></file></xliff>'
    assert target in run("pretranslate", writers.write(tmp_path / "a.xlf", text), "-m", workspace).stdout
