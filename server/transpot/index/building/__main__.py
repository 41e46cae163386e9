"""The builder process. It reads a pickled job from standard input, and writes pickled news to standard output."""

import os
import pickle
import threading
import time

from transpot.base.progress import Progress
from transpot.base.streams import claim
from transpot.errors import TranspotError
from transpot.index.building.job import BuildResult

_SECONDS_BETWEEN_REPORTS = 0.1


def _end_with_parent(descriptor: int) -> None:
    os.read(descriptor, 1)
    os._exit(1)


def main() -> None:

    reader, news = claim()
    job, stem = pickle.load(reader)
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
