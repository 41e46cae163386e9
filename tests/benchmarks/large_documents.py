"""Times a key, the findings after it and confirming, in documents of two sizes, through a real server.

    python tests/benchmarks/large_documents.py DATA [FORMAT]...

The pairs are those of Office in French, and the document is the whole memory. One entry in ten is untranslated, and a
keyed file lacks its key. Processor time is the server's, with all that it does in the background after each step.
"""

import lzma
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import contextmanager
from pathlib import Path

import psutil

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.client import Client
from support.formats import FORMATS
from support.reading import folder_of
from support.typist import PLUG_IN
from transpot.documents.buffer import Buffer

SIZES = (2_000, 20_000)
ENTRIES = 30
KEYS = 8


class Editor:
    """It keeps its own work small, so that the times are the server's."""

    def __init__(self, client, name, text):
        self.client, self.buffer, self.version, self.offset = client, Buffer.of(text, "utf-16"), 0, len(text) // 2
        client.open(name, text)

    def place(self):
        position = dict(zip(("line", "character"), self.buffer.position(self.offset), strict=True))
        where = {"position": position, "range": {"start": position, "end": position}}
        return {"textDocument": {"uri": self.client.uri}, **where}

    def apply(self, edits):
        """Tells the server of edits. `follow` makes them in the editor's own text."""
        self.version += 1
        changes = [{"range": edit["range"], "text": edit["newText"]} for edit in reversed(edits)]
        document = {"uri": self.client.uri, "version": self.version}
        self.client.notify("textDocument/didChange", textDocument=document, contentChanges=changes)

    def follow(self, edits, position):
        for edit in reversed(edits):
            start, end = (self.buffer.offset(*edit["range"][side].values()) for side in ("start", "end"))
            self.buffer = self.buffer.edited(start, end, edit["newText"])
        self.offset = self.buffer.offset(position["line"], position["character"])

    def await_findings(self):
        deadline = time.monotonic() + 60
        while not any(note["version"] == self.version for note in self.client.noted("textDocument/publishDiagnostics")):
            assert time.monotonic() < deadline
            time.sleep(0.005)
        self.client.notes.clear()


def measured(name, pairs):
    """By step: its times in seconds, and the server's processor time for each."""
    row = FORMATS[name]
    missing = None if row.is_keyed else ""
    files = row.files([(source, target if n % 10 else missing) for n, (source, target) in enumerate(pairs)])
    seconds, processor = defaultdict(list), defaultdict(list)
    with tempfile.TemporaryDirectory() as temporary:
        folder = folder_of(Path(temporary, "work"), files)
        with Client(folder, capabilities=PLUG_IN, env={"TRANSPOT_CACHE": str(Path(temporary, "cache"))}) as client:
            server = psutil.Process(client.process.pid)

            def spent():
                return sum(thread.user_time + thread.system_time for thread in server.threads())

            def settle():
                before = None
                while before != (before := spent()):
                    time.sleep(0.25)

            @contextmanager
            def timed(step):
                before, started = spent(), time.perf_counter()
                yield
                seconds[step].append(time.perf_counter() - started)
                if step == "confirm":
                    client.call("textDocument/completion", **editor.place())
                processor[step].append(spent() - before)

            with timed("open"):
                editor = Editor(client, *list(files.items())[-1])
                client.call("transpot/counts", **editor.place())
            with timed("first findings"):
                editor.await_findings()
            settle()
            result = client.call("transpot/step", **editor.place(), action="next")
            editor.apply(result["edits"])
            editor.follow(result["edits"], result["position"])
            before = spent()
            for _ in range(ENTRIES):
                source = client.call("transpot/segment", **editor.place())["source"]
                for letter in (dict(pairs).get(source, "") + "Le texte").replace('"', "").replace("'", "")[:KEYS]:
                    place = editor.place()
                    edits = [{"range": place["range"], "newText": letter if letter.isalpha() else " "}]
                    place["position"] = place["position"] | {"character": place["position"]["character"] + 1}
                    with timed("key"):
                        editor.apply(edits)
                        client.call("textDocument/completion", **place)
                    editor.follow(edits, place["position"])
                with timed("findings"):
                    editor.await_findings()
                with timed("confirm"):
                    result = client.call("transpot/step", **editor.place(), action="confirm")
                    editor.apply(result["edits"])
                    editor.follow(result["edits"], result["position"])
                if result["edits"]:
                    editor.await_findings()
            settle()
            processor["entry"].append((spent() - before) / ENTRIES)
        if name == "a.po":
            started = time.perf_counter()
            subprocess.run(["msgfmt", "-c", "-o", "-", folder / name], capture_output=True)
            seconds["msgfmt -c"].append(time.perf_counter() - started)
    return seconds, processor


def main():
    lines = lzma.decompress(Path(sys.argv[1], "corpora", "office.en-fr.tsv.xz").read_bytes()).decode().splitlines()
    pairs = list(dict(line.split("\t")[:2] for line in lines[1:]).items())
    headings = (f"{step + ': p95, processor':>26}" for step in ("key", "findings", "confirm"))
    print(f"{'ms':10}{'entries':>8}", *headings, " whole entry: processor")
    for name in sys.argv[2:] or ("a.po", "a.xlf", "json", "android"):
        for size in SIZES:
            assert len(pairs) >= size
            seconds, processor = measured(name, pairs[:size])
            figures = [
                f"{1000 * statistics.quantiles(seconds[step], n=20, method='inclusive')[-1]:19.0f}"
                f"{1000 * statistics.mean(processor[step]):7.1f}"
                for step in ("key", "findings", "confirm")
            ]
            once = (f"{step} {1000 * times[0]:.0f}" for step, times in seconds.items() if len(times) == 1)
            print(
                f"{name:10}{size:8,}", *figures, f"{1000 * processor['entry'][0]:23.0f} ", ", ".join(once), flush=True
            )


if __name__ == "__main__":
    main()
