"""Times a cold start beside Python's documentation, and then the loop in one of its files.

    python tests/benchmarks/editing.py DATA [FILE]

`msgfmt -c`, which checks one file and needs no index, is timed beside it.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from data_folder import unpacked

from support import eventually
from support.client import Client
from support.typist import PLUG_IN, Typist

ENTRIES = 40
# By check: what its findings wait for, and an entry that gives one.
SEEDED = {
    "placeholders": ("no index", "Wait %d days", "Attendez %s jours"),
    "consistency": ("the memory's text", "Availability: Unix.", "Quelque chose"),
    "habit": ("the aligned memory", "The dictionary is empty.", "Le cheval est vide."),
}


def cold_start(client, started):
    def has(check):
        return any(diagnostic["code"].startswith(check) for diagnostic in client.diagnostics() or ())

    for check, (needs, _, _) in SEEDED.items():
        eventually(lambda check=check: has(check), 100)
        print(f"{'findings that need ' + needs:40}{time.perf_counter() - started:7.1f} s")


def loop(typist):
    seconds = defaultdict(list)

    def timed(name, action):
        started = time.perf_counter()
        result = action()
        seconds[name].append(time.perf_counter() - started)
        return result

    typist.step("next")
    for _ in range(ENTRIES):
        typist.step("copy_source")
        place = typist.place()
        typist.follow(timed("confirm", partial(typist.client.call, "transpot/step", **place, action="confirm")))
        timed("ghost text, with learning", typist.ghost)
        timed("panel", typist.panel)
    for name, values in seconds.items():
        median, worst = (
            1000 * figure for figure in (statistics.median(values), statistics.quantiles(values, n=20)[-1])
        )
        print(f"{name:40}{median:7.0f} ms, p95 {worst:.0f} ms")


def main():
    folder = unpacked(Path(sys.argv[1], "corpora", "pydocs-fr.tar.xz")) / "pydocs-fr"
    name = sys.argv[2] if len(sys.argv) > 2 else "library/stdtypes.po"
    started = time.perf_counter()
    subprocess.run(["msgfmt", "-c", "-o", "-", folder / name], capture_output=True, check=True)
    print(f"{'msgfmt -c':40}{time.perf_counter() - started:7.2f} s")
    with tempfile.TemporaryDirectory() as cache:
        started = time.perf_counter()
        options = {"capabilities": PLUG_IN, "settings": {"enable": ["habit"]}, "env": {"TRANSPOT_CACHE": cache}}
        with Client(folder, ready=False, **options) as client:
            seeded = "".join(f'\nmsgid "{source}"\nmsgstr "{target}"\n' for _, source, target in SEEDED.values())
            typist = Typist(client, name, (folder / name).read_text("utf-8") + seeded)
            cold_start(client, started)
            print(f"{client.wait()['pairs']:,} pairs; done, draft and empty: {typist.counts()}")
            loop(typist)


if __name__ == "__main__":
    main()
