"""What the tests share. All sample sentences in the tests are model-written."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support import in_process

ROOT = Path(__file__).parents[2]
SAMPLE = ROOT / "data"
# Where `.ci/editors` installs.
TOOLS = Path(os.environ.get("TRANSPOT_TEST_TOOLS", ROOT / ".tools"))
TRANSPOT = [sys.executable, "-m", "transpot"]

# "timeout" is délai twice, and six times a name in code.
WITH_A_DOUBTFUL_LINE = [
    *((f"Set `timeout` to {n}", f"Mettez `timeout` à {n}") for n in range(6)),
    *(
        (source.format(english), target.format(french))
        for source, target in (("The {} is short", "Le {} est court"), ("Set the {}", "Mettez le {}"))
        for english, french in (("timeout", "délai"), ("name", "nom"), ("text", "texte"))
    ),
]


def run(*arguments, cwd=None, stdin=None, env=None):
    """Runs a command in this process, so one at a time."""
    if not in_process.is_wanted():
        return run_process(*arguments, cwd=cwd, stdin=stdin, env=env)
    done = in_process.command([*map(str, arguments)], cwd, stdin or "", env)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def run_process(*arguments, cwd=None, stdin=None, env=None, **options):
    """Runs a command in a process of its own. `options` go to `subprocess.run`."""
    command, env = [*TRANSPOT, *map(str, arguments)], {**os.environ, **(env or {})}
    done = subprocess.run(
        command, cwd=cwd, input=stdin, env=env, capture_output=True, encoding="utf-8", timeout=120, **options
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def eventually(check, seconds=40):
    """The first true result of `check`. The wait is a guard against hanging, not a measure."""
    deadline = time.monotonic() + seconds
    pause = 0.005
    while not (result := check()):
        assert time.monotonic() < deadline, f"still {result!r}"
        time.sleep(pause)
        pause = min(1.2 * pause, 0.05)
    return result


def require(present, what):
    if not present:
        assert not os.environ.get("CI"), f"{what} is missing"
        pytest.skip(f"{what} is missing: see .ci/run")


def marked(example, side):
    text, spans = getattr(example, side), getattr(example, f"{side}_spans")
    return [text[start:end] for start, end in spans]


def texts(result):
    return [translation.text for translation in result.translations]


def sample_pairs():
    return [tuple(line.split("\t")) for line in (SAMPLE / "memory.tsv").read_text("utf-8").splitlines()[1:]]
