"""The builder process. It reads a pickled job from standard input, and writes pickled news to standard output."""

import os
import pickle
import sys
import threading
import time

from transpot.errors import TranspotError
from transpot.progress import Progress

_SECONDS_BETWEEN_REPORTS = 0.1


def _end_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


def main() -> None:
    news = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    job = pickle.load(sys.stdin.buffer)
    last = Progress("", 0), 0.0

    def send(message: Progress | TranspotError | None) -> None:
        pickle.dump(message, news)
        news.flush()

    def report(progress: Progress) -> None:
        nonlocal last
        if progress.stage != last[0].stage or time.monotonic() > last[1] + _SECONDS_BETWEEN_REPORTS:
            last = progress, time.monotonic()
            send(progress)

    from transpot.building.build import build

    # Only after the imports: on Windows, loading a library waits for a thread that is reading standard input.
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        build(job, report)
    except OSError as error:
        remedy = "Free some space there, or set TRANSPOT_CACHE to another folder."
        send(TranspotError(f"{job.output.parent}: the index cannot be written ({error.strerror}). {remedy}"))
    except MemoryError:
        send(TranspotError("Indexing ran out of memory. Close other programs, or name fewer files with --memory."))
    else:
        send(None)


if __name__ == "__main__":
    main()
