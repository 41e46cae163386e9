"""Watches processes through /proc, and makes them hang."""

from contextlib import contextmanager, suppress
from pathlib import Path

import psutil


def children(process):
    found = []
    for path in Path(f"/proc/{process}/task").glob("*/children"):
        with suppress(OSError):
            found += map(int, path.read_text().split())
    return found


def is_running(process):
    with suppress(OSError):
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


@contextmanager
def hanging(process):
    """What is sent to the process meanwhile reaches it all at once."""
    psutil.Process(process).suspend()
    try:
        yield
    finally:
        psutil.Process(process).resume()
