"""Times the build and each kind of request, through a real LSP client. Needs Linux, for the memory figures.

python tests/benchmarks/speed.py MEMORY.en [--pairs N] [--soak N]

MEMORY.en is one of two line-aligned files, from English to French.
 --pairs first makes a memory of N pairs from them, with a vocabulary that
keeps growing. --soak then sends N mixed requests and edits.
"""

import argparse
import os
import random
import sys
import tempfile
import threading
import time
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support.client import Client


def megabytes(process, field):
    try:
        return int(Path(f"/proc/{process}/status").read_text().partition(f"{field}:")[2].split()[0]) / 1024
    except (OSError, IndexError):
        return 0


def family(process):
    try:
        children = [
            int(n) for task in Path(f"/proc/{process}/task").iterdir() for n in (task / "children").read_text().split()
        ]
    except OSError:
        return []
    return [process, *(other for child in children for other in family(child))]


@contextmanager
def watched(process):
    """Gives a growing list of the megabytes that a process and its children hold together."""
    sizes, done = [], threading.Event()

    def watch():
        while not done.wait(0.05):
            sizes.append(sum(megabytes(n, "VmRSS") for n in family(process.pid)))

    threading.Thread(target=watch).start()
    try:
        yield sizes
    finally:
        done.set()


def generated(paths, count, folder):
    """Each round through the files spells some of the longer words in a new way, the same on both sides."""
    new = [folder / f"generated{path.suffix}" for path in paths]
    for path, own in zip(paths, new, strict=True):
        lines = path.read_text("utf-8").splitlines()
        with own.open("w", encoding="utf-8") as file:
            for start in range(0, count, len(lines)):
                mark = "".join(chr(97 + int(digit)) for digit in str(start // len(lines))) + "q"
                for n, line in enumerate(lines[: count - start]):
                    words = (mark + word if len(word) > 8 else word for word in line.split())
                    file.write((" ".join(words) if start and n % 10 == 0 else line) + "\n")
    return new


def build(folder, memory):
    start, stages = time.monotonic(), {}
    with (
        Client(folder, "-m", memory, "-m", folder / "saved.po", ready=False) as client,
        watched(client.process) as sizes,
    ):
        slowest = 0
        while True:
            asked = time.monotonic()
            status = client.call("transpot/status")
            slowest = max(slowest, time.monotonic() - asked)
            stages.setdefault("Searchable" if status["pairs"] else "", time.monotonic() - start)
            if status["pairs"] and "First hover" not in stages:
                card = client.hover("new.po", entry("the gov‸ernment"))[1]
                if "gouvernement" in card.partition("\n\n")[2].partition("\n\n")[0]:
                    stages["First hover"] = time.monotonic() - start
            stages.setdefault((status["message"] or "Ready").partition(",")[0], time.monotonic() - start)
            if status["ready"]:
                break
            time.sleep(0.1)
    print(f"{status['pairs']:,} pairs; peak {max(sizes, default=0):,.0f} MB; slowest status {1000 * slowest:.0f} ms")
    print("  " + ", ".join(f"{stage} at {seconds:.1f} s" for stage, seconds in stages.items() if stage))


def entry(source, target=""):
    return 'msgid "{}"\nmsgstr "{}"\n'.format(*(text.replace("\\", "").replace('"', "") for text in (source, target)))


def requests(client, pairs, draw):
    """Each kind of request, on a pair with one word changed."""
    source, target = draw.choice(pairs)
    words = source.split()
    words[draw.randrange(len(words))] = draw.choice(draw.choice(pairs)[0].split())
    source, at = " ".join(words), draw.randrange(len(words))
    yield (
        "hover",
        "textDocument/hover",
        client.open("new.po", entry(" ".join([*words[:at], "‸" + words[at], *words[at + 1 :]]))),
    )
    yield "look-up", "transpot/lookup", {"query": " ".join(words[at : at + draw.randint(1, 4)])}
    yield "'the', 'of the'", "transpot/lookup", {"query": draw.choice(["the", "of the"]), "context": source}
    yield "match (empty target)", "textDocument/completion", client.open("new.po", entry(source, "‸"))
    start = draw.randrange(len(target))
    for length in range(start, start + 4):
        yield "completion", "textDocument/completion", client.open("new.po", entry(source, target[:length] + "‸"))


def serve(folder, memory, pairs, soak):
    start, draw, times = time.monotonic(), random.Random(1), {}
    with Client(folder, "-m", memory, "-m", folder / "saved.po", ready=False) as client:
        client.call("transpot/lookup", query="house")
        print(
            f"restart to first answer {time.monotonic() - start:.2f} s; private {megabytes(client.process.pid, 'RssAnon'):.0f} MB"
        )
        for _ in range(300):
            for kind, method, parameters in requests(client, pairs, draw):
                start = time.monotonic()
                client.call(method, **parameters)
                times.setdefault(kind, []).append(1000 * (time.monotonic() - start))
        for kind, some in times.items():
            some.sort()
            print(
                f"  {kind:22} p50 {some[len(some) // 2]:5.1f}  p95 {some[len(some) * 95 // 100]:5.1f}  worst {some[-1]:6.1f} ms"
            )
        start = time.monotonic()
        (folder / "saved.po").write_text(entry("a quokka", "un quokka"))
        while not client.call("transpot/lookup", query="quokka")["occurrences"]:
            time.sleep(0.02)
        print(f"a saved pair is found after {time.monotonic() - start:.2f} s")
        for number in range(soak // 8):
            for _, method, parameters in requests(client, pairs, draw):
                client.call(method, **parameters)
            if number % 50 == 0:
                (folder / "saved.po").write_text(entry(*draw.choice(pairs)), "utf-8")
            if (number + 1) % (soak // 40) == 0:
                print(
                    f"  after {8 * (number + 1):,} requests: private {megabytes(client.process.pid, 'RssAnon'):.0f} MB"
                )


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("memory", type=Path)
    parser.add_argument("--pairs", type=int)
    parser.add_argument("--soak", type=int, default=0)
    parser.add_argument("--keep", type=Path, help="A folder for the index, which later runs reuse.")
    given = parser.parse_args()
    paths = sorted(
        given.memory.absolute().parent.glob(f"{given.memory.stem}.*"), key=lambda path: path.name != given.memory.name
    )
    with paths[0].open(encoding="utf-8") as one, paths[1].open(encoding="utf-8") as other:
        pairs = [
            (a.strip(), b.strip()) for a, b in islice(zip(one, other, strict=True), 100_000) if a.strip() and b.strip()
        ]
    with tempfile.TemporaryDirectory() as name:
        (folder := given.keep or Path(name)).mkdir(exist_ok=True)
        os.environ["TRANSPOT_CACHE"] = str(folder / "cache")
        paths = generated(paths, given.pairs, folder) if given.pairs else paths
        (folder / "saved.po").write_text(entry("a wombat", "un wombat"))
        build(folder, paths[0])
        size, text = (sum(path.stat().st_size for path in some) for some in ((folder / "cache").rglob("*.*"), paths))
        print(f"index {size / 2**20:,.0f} MB, {size / text:.2f} times the text")
        serve(folder, paths[0], pairs, given.soak)


if __name__ == "__main__":
    main()
