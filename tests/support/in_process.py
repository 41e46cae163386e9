"""Runs commands, index builds and servers in this process, since a start costs more than most tests."""

import gc
import io
import os
import pickle
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import pytest
import typer.main
from py3langid.langid import LanguageIdentifier
from simplemma.strategies.dictionaries import DEFAULT_DICTIONARY_FACTORY, LOW_MEMORY_DICTIONARY_FACTORY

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


def keep_what_libraries_load(patch):
    """A process of the program loads each of these once. This one would load them again and again."""
    patch.setattr(typer.main, "get_command", cache(typer.main.get_command))
    patch.setattr(LanguageIdentifier, "from_model_file", cache(LanguageIdentifier.from_model_file))
    for factory in (DEFAULT_DICTIONARY_FACTORY, LOW_MEMORY_DICTIONARY_FACTORY):
        patch.setattr(type(factory), "get_dictionary", cache(type(factory).get_dictionary))


def is_wanted():
    """The benchmarks share the tests' helpers, and measure real processes."""
    return "PYTEST_CURRENT_TEST" in os.environ


def _product_modules():
    return tuple(module for name, module in list(sys.modules.items()) if name.startswith("transpot."))


@cache
def _caches_by_path(module):
    caches = [value for value in vars(module).values() if hasattr(value, "cache_clear")]
    return [one for one in caches if Path in getattr(one, "__annotations__", {}).values()]


def _text_stream(text=""):
    return io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8")


def _written(stream):
    stream.flush()
    return io.TextIOWrapper(io.BytesIO(stream.buffer.getvalue()), "utf-8").read()


@contextmanager
def _as_a_new_process(arguments, cwd, claim):
    """`claim` stands in for the function that would take over this process's input and output."""
    thresholds = gc.get_threshold()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "argv", ["transpot", *arguments])
        if cwd:
            patch.chdir(cwd)
        for module in _product_modules():
            if module is not streams and vars(module).get("claim") is streams.claim:
                patch.setattr(module, "claim", claim)
            # A new process knows nothing of any file.
            for one in _caches_by_path(module):
                one.cache_clear()
        try:
            yield patch
        finally:
            gc.set_threshold(*thresholds)


def _status_of_main():
    try:
        app.main()
    except SystemExit as ending:
        return ending.code or 0
    return 0


def command(arguments, cwd=None, stdin="", env=None):
    """Returns what `subprocess.run` would."""
    stdin, stdout, stderr = _text_stream(stdin), _text_stream(), _text_stream()
    with _as_a_new_process(arguments, cwd, lambda: (stdin.buffer, stdout.buffer)) as patch:
        for name, value in (env or {}).items():
            patch.setenv(name, value)
        for name, stream in {"stdin": stdin, "stdout": stdout, "stderr": stderr}.items():
            patch.setattr(sys, name, stream)
        status = _status_of_main()
    return subprocess.CompletedProcess(arguments, status, _written(stdout), _written(stderr))


def _pipe():
    reading, writing = os.pipe()
    return os.fdopen(reading, "rb"), os.fdopen(writing, "wb")


class Server:
    """`transpot lsp`, `stdio` or `mcp` in a thread, with the part of `subprocess.Popen` that a client needs."""

    def __init__(self, arguments, cwd=None):
        from transpot.frontends.lsp import launch

        reader, self.stdin = _pipe()
        self.stdout, writer = _pipe()
        self.returncode = None
        has_started = threading.Event()

        def claim():
            has_started.set()
            return reader, writer

        def serve():
            try:
                self.returncode = _status_of_main()
            finally:
                has_started.set()
                with suppress(OSError):
                    writer.close()

        self._thread = threading.Thread(target=serve, daemon=True)
        with _as_a_new_process(arguments, cwd, claim) as patch:
            # The real one ends the process.
            patch.setattr(launch, "serve", lambda options: sys.exit(launch.converse(options, *claim())))
            self._thread.start()
            has_started.wait()

    def kill(self):
        with suppress(OSError):
            self.stdin.close()

    def wait(self, timeout=120):
        self._thread.join(timeout)
        assert not self._thread.is_alive(), "the server does not end"
        return self.returncode
