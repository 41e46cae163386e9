"""Runs the parsers under atheris, a coverage-guided fuzzer: `python tests/benchmarks/fuzz.py SECONDS FOLDER [KIND...]`.

Each parser gets that many seconds. FOLDER keeps the inputs that reach new code, so a later run goes on from them, and
one input for each fault. Install atheris first.
"""

import os
import sys
import tempfile
import traceback
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parents[1]))

with atheris.instrument_imports(include=["transpot"], exclude=["transpot.index", "transpot.spotting"]):
    from support import mutating, specimens


def fuzz(kind, seconds, folder, scratch):
    """It ends its process."""
    inputs = folder / "inputs" / kind
    inputs.mkdir(parents=True, exist_ok=True)
    seed = specimens.SPECIMENS[kind].seed()
    (inputs / "seed").write_bytes(seed)

    def run(data):
        try:
            mutating.exercise(kind, scratch, data)
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            fault = folder / f"{kind}@{type(error).__name__}-{Path(frame.filename).stem}-{frame.lineno}"
            if not fault.exists():
                fault.write_bytes(data)

    words = folder / "words"
    words.write_text("".join('"' + "".join(f"\\x{byte:02x}" for byte in sign[:60]) + '"\n' for sign in mutating.SIGNS))
    options = [f"-max_total_time={seconds}", f"-max_len={2 * len(seed)}", "-timeout=20", "-print_final_stats=1"]
    atheris.Setup([sys.argv[0], *options, f"-dict={words}", f"-artifact_prefix={folder}/{kind}@", str(inputs)], run)
    atheris.Fuzz()


def main(seconds, folder, *kinds):
    for kind in kinds or specimens.SPECIMENS:
        with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as log:
            if not (child := os.fork()):
                os.dup2(log.fileno(), 2)
                fuzz(kind, seconds, Path(folder), Path(scratch))
            os.waitpid(child, 0)
            log.seek(0)
            runs = log.read().decode(errors="replace").partition("number_of_executed_units:")[2].split()[:1] or ["no"]
        faults = [path.name for path in Path(folder).glob(f"{kind}@*")]
        print(f"{kind}: {runs[0]} runs", *faults, sep="\n  ", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
