"""The builder process. It reads a pickled job from standard input, and writes pickled news to standard output."""

import gc
import os
import pickle
import sys
import threading
import time

from transpot.base.progress import Progress
from transpot.base.streams import claim
from transpot.errors import TranspotError
from transpot.index.building.job import BuildResult
from transpot.index.building.memory_job import MemoryJob

_SECONDS_BETWEEN_REPORTS = 0.1
# Python's 700 has a tenth of a small build go into looking for garbage.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
# Python's 5 ms keeps threads that compute without its lock waiting for the one that reads.
_SECONDS_WITH_THE_LOCK = 0.001


def _end_with_parent(descriptor: int) -> None:
    os.read(descriptor, 1)
    os._exit(1)


def main() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    sys.setswitchinterval(_SECONDS_WITH_THE_LOCK)
    reader, news = claim()
    job, stem = pickle.load(reader)
    if isinstance(job, MemoryJob):
        # numba would load scipy only to see that it is there, which is a fifth of a small build.
        sys.modules["scipy.linalg.cython_blas"] = None  # type: ignore[assignment]
    threading.Thread(target=_end_with_parent, args=[reader.fileno()], daemon=True).start()
    stages: set[str] = set()
    last = 0.0
    lock = threading.Lock()

    def send(message: object) -> None:
        with lock:
            pickle.dump(message, news)
            news.flush()

    def report(message: Progress | BuildResult) -> None:
        nonlocal last
        if isinstance(message, Progress):
            if message.stage in stages and time.monotonic() < last + _SECONDS_BETWEEN_REPORTS:
                return
            stages.add(message.stage)
            last = time.monotonic()
        send(message)

    try:
        send([job.run(stem, report)])
    except (OSError, TranspotError) as error:
        send(error)
    except MemoryError:
        send(TranspotError("Indexing ran out of memory. Close other programs, or name fewer files with --memory."))


if __name__ == "__main__":
    main()
