"""Runs commands, index builds and language servers in this process, since a start costs more than most tests."""

import gc
import io
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress

import pytest

from transpot.base import streams
from transpot.frontends.cli import app
from transpot.index.building.child import Builder, CutShort

_CHILD_BUILDER = {name: getattr(Builder, name) for name in ("__init__", "run", "stop")}


class _LocalBuilder:
    """Runs a job in the calling thread. What would pass through a child's pipes is still pickled."""

    def __init__(self):
        self.is_stopped = False

    def run(self, job, stem, report):
        def end_if_stopped():
            if self.is_stopped:
                raise CutShort("Indexing was cut short (stopped).")

        def tell(news):
            end_if_stopped()
            report(_piped(news))

        end_if_stopped()
        built = _piped(job).run(stem, tell)
        end_if_stopped()
        return _piped(built)

    def stop(self):
        self.is_stopped = True


def _piped(value):
    return pickle.loads(pickle.dumps(value))


def build_here(patch):
    # The methods are replaced, since other modules have imported the class.
    for name in _CHILD_BUILDER:
        patch.setattr(Builder, name, getattr(_LocalBuilder, name))


def build_in_a_child(patch):
    for name, method in _CHILD_BUILDER.items():
        patch.setattr(Builder, name, method)


def _product_modules():
    return [module for name, module in list(sys.modules.items()) if name.startswith("transpot.")]


def _text_stream(text=""):
    return io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8")


def _written(stream):
    stream.flush()
    return io.TextIOWrapper(io.BytesIO(stream.buffer.getvalue()), "utf-8").read()


def command(arguments, cwd, stdin, env):
    """Returns what `subprocess.run` would."""
    stdin, stdout, stderr = _text_stream(stdin), _text_stream(), _text_stream()
    thresholds = gc.get_threshold()
    with pytest.MonkeyPatch.context() as patch:
        if cwd:
            patch.chdir(cwd)
        for name, value in env.items():
            patch.setenv(name, value)
        for name, value in {
            "argv": ["transpot", *arguments],
            "stdin": stdin,
            "stdout": stdout,
            "stderr": stderr,
        }.items():
            patch.setattr(sys, name, value)
        # It would take over this process's descriptors.
        for module in _product_modules():
            if module is not streams and vars(module).get("claim") is streams.claim:
                patch.setattr(module, "claim", lambda: (stdin.buffer, stdout.buffer))
        status = 0
        try:
            app.main()
        except SystemExit as ending:
            status = ending.code or 0
        finally:
            gc.set_threshold(*thresholds)
    return subprocess.CompletedProcess(arguments, status, _written(stdout), _written(stderr))


def _pipe():
    reading, writing = os.pipe()
    return os.fdopen(reading, "rb"), os.fdopen(writing, "wb")


class LanguageServer:
    """`transpot lsp` in a thread, with the part of `subprocess.Popen` that a client needs."""

    def __init__(self, arguments):
        from transpot.frontends.lsp import launch

        parsed = []
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(launch, "serve", parsed.append)
            done = command(arguments, None, "", {})
        assert parsed, done.stderr
        reader, self.stdin = _pipe()
        self.stdout, writer = _pipe()
        self.returncode = None

        def serve():
            with writer:
                self.returncode = launch.converse(parsed[0], reader, writer)

        self._thread = threading.Thread(target=serve, daemon=True)
        self._thread.start()

    def kill(self):
        with suppress(OSError):
            self.stdin.close()

    def wait(self, timeout=120):
        self._thread.join(timeout)
        assert not self._thread.is_alive(), "the server does not end"
        return self.returncode
