"""Times the indexing of comparable corpora, and look-ups in them, over stdio. Needs Linux, for the memory figures.

python tests/benchmarks/corpora.py SOURCE_CORPUS TARGET_CORPUS GLOSSARY

The corpora are folders of English and French text files. The queries are words and word pairs of the first.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from speed import watched


def look_up(server, query):
    start = time.monotonic()
    request = {"jsonrpc": "2.0", "id": 1, "method": "lookup", "params": {"query": query}}
    print(json.dumps(request), file=server.stdin, flush=True)
    assert "result" in json.loads(server.stdout.readline())
    return time.monotonic() - start


def main():
    source, target, glossary = sys.argv[1:]
    words = [word for path in Path(source).iterdir() for word in path.read_text("utf-8").split() if word.isalpha()]
    draw = random.Random(1)
    queries = [" ".join(words[at : at + draw.randint(1, 2)]) for at in draw.sample(range(len(words)), 1000)]
    command = [sys.executable, "-m", "transpot", "stdio", "--from", "en", "--to", "fr", "--glossary", glossary]
    command += ["--source-corpus", source, "--target-corpus", target]
    with tempfile.TemporaryDirectory() as cache:
        os.environ["TRANSPOT_CACHE"] = cache
        with (
            subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as server,
            watched(server) as sizes,
        ):
            first = look_up(server, "nacelle")
            times = sorted(look_up(server, query) for query in queries)
    print(
        f"{len(words):,} words: first answer {first:.1f} s, peak {max(sizes):,.0f} MB, p95 {1000 * times[950]:.0f} ms"
    )


if __name__ == "__main__":
    main()
