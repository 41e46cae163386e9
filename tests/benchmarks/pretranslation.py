"""Times `transpot pretranslate` and `transpot analyze` on 1,000 segments, once the memory is indexed.

python tests/benchmarks/pretranslation.py MEMORY.en [--pairs N]

MEMORY.en is one of two line-aligned files, whose first N pairs are the memory. A quarter of the segments are stored
sources, a half are such sources with some words changed, and a quarter are paragraphs of three.
"""

import argparse
import random
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path

from matches import changed

sys.path.insert(0, str(Path(__file__).parents[1]))

from support import run, writers

SEGMENTS = 1000


def segments(sources):
    draw = random.Random(1)
    for number, source in enumerate(draw.sample(sources, SEGMENTS)):
        if number % 4 == 0:
            yield source
        elif number % 4 == 1:
            yield " ".join([source, *draw.sample(sources, 2)])
        else:
            yield changed(source, sources, draw)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("memory", type=Path)
    parser.add_argument("--pairs", type=int, default=100_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for path in arguments.memory.parent.glob(f"{arguments.memory.stem}.??"):
            with path.open("rb") as lines:
                Path(folder, f"memory{path.suffix}").write_bytes(b"".join(islice(lines, arguments.pairs)))
            if path != arguments.memory:
                language = path.suffix[1:]
        sources = [line.strip() for line in Path(folder, "memory.en").read_text("utf-8").split("\n") if line.strip()]
        writers.write(Path(folder, "new.po"), writers.po([(text, "") for text in segments(sources)], "en", language))
        options = ["-m", "memory.en", "--from", "en", "--to", language]
        settings = {"cwd": folder, "env": {"TRANSPOT_CACHE": str(Path(folder, "cache"))}}
        print(run("index", *options, **settings).stdout.strip())
        for command in ("pretranslate", "analyze"):
            start = time.monotonic()
            done = run(command, "new.po", *options, **settings)
            print(f"{command}: {time.monotonic() - start:.1f} s. {done.stderr.strip()}")


if __name__ == "__main__":
    main()
