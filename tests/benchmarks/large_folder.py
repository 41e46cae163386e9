"""What a save costs the language server beside 50,000 files, in processor time. It reads /proc, so it needs Linux.

python tests/benchmarks/large_folder.py
"""

import json
import os
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support import eventually, sample_pairs, writers
from support.client import Client

FOLDERS = 5_000
# Ten files a folder: code, data and prose, as in a large repository.
FILES = {
    **dict.fromkeys(["a.py", "b.js", "c.c", "d.ts", "e.ts"], "x = 1\n"),
    **dict.fromkeys(["package.json", "data.json"], json.dumps({"name": "x"})),
    **dict.fromkeys(["README.md", "notes.txt"], "Some words.\n"),
    "view.xml": "<view/>",
}
SAVES = 5


def processor_seconds(client):
    fields = Path(f"/proc/{client.process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def main(folder):
    writers.write(folder / ".gitignore", "build/\n*.log\n")
    for number in range(FOLDERS):
        for name, text in FILES.items():
            writers.write(folder / "src" / f"m{number // 50}" / f"p{number}" / name, text)
    pairs = sample_pairs()
    catalogue = writers.write(folder / "po" / "fr.po", writers.po(pairs))
    start = time.monotonic()
    with Client(folder) as client:
        print(f"ready after {time.monotonic() - start:.1f} s")

        def saved(path, of_file, total):
            before = processor_seconds(client)
            # As editors do: to a new file, which then takes the old one's name.
            writers.write(path.with_suffix(".tmp"), writers.po(of_file)).replace(path)
            client.notify("textDocument/didSave", textDocument={"uri": path.as_uri()})
            eventually(lambda: client.call("transpot/status")["pairs"] == total, 120)
            return processor_seconds(client) - before

        costs = []
        for number in range(SAVES):
            pairs.append((f"A new line {number}", f"Une nouvelle ligne {number}"))
            costs.append(saved(catalogue, pairs, len(pairs)))
        print(f"a save: {sorted(costs)[SAVES // 2]:.2f} s (median of {SAVES})")
        print(f"a new file: {saved(catalogue.with_name('more.fr.po'), pairs[:1], len(pairs) + 1):.2f} s")
        before = processor_seconds(client)
        time.sleep(10)
        print(f"idle: {10 * (processor_seconds(client) - before):.1f}% of a processor")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        os.environ["TRANSPOT_CACHE"] = str(Path(temporary, "cache"))
        main(Path(temporary, "project"))
