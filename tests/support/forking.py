"""A program that imports Transpot once, and runs each command in a fork with a cap on its memory.

It reads a command as a line of JSON: the arguments, the folder, and a file each for output and errors.
It answers with the exit status. Its own argument is the cap, in bytes.
"""

import json
import os
import resource
import signal
import sys

import transpot.frontends.cli.app  # noqa: F401
from transpot.__main__ import main

SECONDS = 120

if __name__ == "__main__":
    cap = int(sys.argv[1])
    for line in sys.stdin:
        if child := os.fork():
            print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
            continue
        sys.argv[1:], folder, *files = json.loads(line)
        for descriptor, file in enumerate([os.devnull, *files]):
            os.dup2(os.open(file, os.O_RDWR | os.O_CREAT | os.O_TRUNC), descriptor)
        os.chdir(folder)
        resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
        signal.alarm(SECONDS)
        sys.exit(main())
