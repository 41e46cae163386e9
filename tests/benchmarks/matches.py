"""Compares `match` with a search of every pair, on sources with up to a quarter of their words changed.

python tests/benchmarks/matches.py MEMORY
"""

import random
import sys
import time

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

import transpot


def changed(source, sources, draw):
    words = source.split()
    for _ in range(draw.randint(1, len(words) // 4 + 1)):
        at = draw.randrange(len(words) + 1)
        words[at : at + draw.randint(0, 1)] = draw.sample(draw.choice(sources).split(), draw.randint(0, 1))
    return " ".join(words) or source


def main():
    draw, agreed, times = random.Random(1), [], []
    with transpot.load(sys.argv[1]) as engine:
        sources = [shard.source.text(n) for shard in engine.memory().shards for n in range(len(shard))]
        for source in draw.sample(sources, min(1000, len(sources))):
            segment = changed(source, sources, draw)
            start = time.monotonic()
            matches = engine.match(segment, limit=1, min_score=70).matches
            times.append(1000 * (time.monotonic() - start))
            best = int(100 * process.extractOne(segment, sources, scorer=Levenshtein.normalized_similarity)[1] + 1e-9)
            if best >= 70:
                agreed.append(bool(matches) and matches[0].score >= best)
    print(
        f"{sum(agreed)} of {len(agreed)} best matches of 70 or more found; p95 {sorted(times)[len(times) * 95 // 100]:.1f} ms"
    )


if __name__ == "__main__":
    main()
