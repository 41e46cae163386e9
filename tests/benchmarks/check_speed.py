"""Times `transpot check` on the French Python documentation once it is indexed, beside msgfmt and pofilter.

python tests/benchmarks/check_speed.py DATA

The run with spelling needs a French Hunspell dictionary.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pofilter
from data_folder import unpacked

ROUNDS = 3


def main():
    folder = unpacked(Path(sys.argv[1], "corpora", "pydocs-fr.tar.xz")) / "pydocs-fr"
    transpot = [sys.executable, "-m", "transpot"]
    subprocess.run([*transpot, "index"], cwd=folder, check=True)
    tests = [f"--test={test}" for tests in pofilter.TESTS.values() for test in tests]
    with tempfile.TemporaryDirectory() as output:
        commands = {
            "errors alone": [[*transpot, "check", "--severity", "error"]],
            "no spelling": [[*transpot, "check", "--ignore", "spelling"]],
            "with spelling": [[*transpot, "check"]],
            "with habit": [[*transpot, "check", "--ignore", "spelling", "--enable", "habit"]],
            "msgfmt -c": [["msgfmt", "-c", "-o", os.devnull, path] for path in folder.rglob("*.po")],
            "pofilter": [["pofilter", "--progress=none", "--language=fr", *tests, ".", output]],
        }
        seconds = {name: [] for name in commands}
        for _ in range(ROUNDS):
            for name, its_commands in commands.items():
                started = time.perf_counter()
                for command in its_commands:
                    subprocess.run(command, cwd=folder, capture_output=True)
                seconds[name].append(time.perf_counter() - started)
    for name, times in seconds.items():
        print(f"{name:16}{statistics.median(times):6.1f} s ({min(times):.1f} to {max(times):.1f})")


if __name__ == "__main__":
    main()
