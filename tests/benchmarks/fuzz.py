"""Runs the parsers under atheris, a coverage-guided fuzzer: `python tests/benchmarks/fuzz.py SECONDS FOLDER [KIND...]`.

Each parser gets that many seconds. FOLDER keeps the inputs that reach new code, so a later run goes on from them, and
one input for each fault. Install atheris first.
"""

import shutil
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
ONE = "--one"


def fuzz(kind, seconds, folder):
    import atheris

    with atheris.instrument_imports(include=["transpot"], exclude=["transpot.index", "transpot.spotting"]):
        from support import mutating, specimens

    inputs = folder / "inputs" / kind
    inputs.mkdir(parents=True, exist_ok=True)
    seed = specimens.SPECIMENS[kind].seed()
    (inputs / "seed").write_bytes(seed)
    scratch = Path(sys.argv[-1])

    def run(data):
        try:
            mutating.exercise(kind, scratch, data)
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            fault = folder / f"{kind}@{type(error).__name__}-{Path(frame.filename).stem}-{frame.lineno}"
            if not fault.exists():
                fault.write_bytes(data)

    options = [f"-max_total_time={seconds}", f"-max_len={2 * len(seed)}", "-timeout=20", "-print_final_stats=1"]
    atheris.Setup([sys.argv[0], *options, f"-artifact_prefix={folder}/{kind}@", str(inputs)], run)
    atheris.Fuzz()


def main(seconds, folder, *kinds):
    from support import specimens

    for kind in kinds or specimens.SPECIMENS:
        scratch = tempfile.mkdtemp()
        command = [sys.executable, __file__, ONE, kind, seconds, folder, scratch]
        log = subprocess.run(command, capture_output=True, text=True, errors="replace").stderr
        shutil.rmtree(scratch)
        runs = log.partition("number_of_executed_units:")[2].split()[:1] or ["no"]
        faults = [path.name for path in Path(folder).glob(f"{kind}@*")]
        print(f"{kind}: {runs[0]} runs", *faults, sep="\n  ", flush=True)


if __name__ == "__main__":
    if sys.argv[1] == ONE:
        fuzz(sys.argv[2], sys.argv[3], Path(sys.argv[4]))
    else:
        main(*sys.argv[1:])
