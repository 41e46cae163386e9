"""After each fault, answers are right or the message is clear, and the user's files are untouched."""

import os
import random
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest

import transpot
from support import SAMPLE, TRANSPOT, eventually, run, run_process, sample_pairs, texts, writers
from support.client import Client
from support.processes import children, is_running
from transpot.files.discovery import finding, selecting
from transpot.settings import Settings
from transpot.text.languages import Languages
from transpot.workspace import index_cache

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("TRANSPOT_CACHE", str(tmp_path / "cache"))
    text = writers.po(sample_pairs())
    path = writers.write(tmp_path / "work" / "a.po", text)
    yield path.parent
    assert path.read_text("utf-8") == text and os.listdir(path.parent) == ["a.po"]


def answers(folder, run=run, **options):
    done = run("lookup", "hard disk", cwd=folder, **options)
    assert "disque dur  15×" in done.stdout, done.stderr
    return done.stderr


@pytest.mark.parametrize("delay", [0, 0.4, 0.8])
@pytest.mark.slow
def test_a_killed_builder_is_started_again(folder, delay):
    process = subprocess.Popen([*TRANSPOT, "lookup", "hard disk"], cwd=folder, stdout=subprocess.PIPE, encoding="utf-8")
    (builder,) = eventually(lambda: children(process.pid))
    time.sleep(delay)
    with suppress(ProcessLookupError):
        os.kill(builder, signal.SIGKILL)
    assert "disque dur  15×" in process.communicate()[0]


@pytest.mark.slow
def test_a_builder_that_is_always_killed_gives_a_message(folder):
    process = subprocess.Popen([*TRANSPOT, "index"], cwd=folder, stderr=subprocess.PIPE, encoding="utf-8")
    while process.poll() is None:
        for builder in children(process.pid):
            with suppress(ProcessLookupError):
                os.kill(builder, signal.SIGKILL)
        time.sleep(0.02)
    assert process.returncode == 2 and "Indexing was cut short" in process.communicate()[1]
    answers(folder)


def test_a_truncated_corrupt_or_other_version_index_is_rebuilt(folder):
    answers(folder)
    faults = [
        ("*.index", lambda data: data[: len(data) // 2]),
        ("*.index", lambda data: data[:9000] + b"\xff" * 50 + data[9050:]),
        ("*.index", lambda data: data[:8] + b"\x63" + data[9:]),
        ("*.catalogue", lambda data: b""),
    ]
    for pattern, damage in faults:
        (path,) = (folder.parent / "cache").rglob(pattern)
        path.chmod(0o600)
        path.write_bytes(damage(path.read_bytes()))
        assert "Indexing" in answers(folder)
    assert not answers(folder)


# A server whose small index is mapped, as a large one is.
MAPPING = (
    "from transpot.workspace import index_cache as c; c._COPIED_BYTES = 0; from transpot.__main__ import main; main()"
)


def cut_short(cache):
    paths = [path for path in cache.rglob("*") if path.suffix in (".index", ".tags")]
    for path in paths:
        path.chmod(0o600)
        os.truncate(path, 100)
    return paths


@pytest.mark.parametrize("program", [TRANSPOT, [sys.executable, "-c", MAPPING]], ids=["copied", "mapped"])
@pytest.mark.slow
def test_an_index_that_is_cut_short_under_a_server_is_rebuilt(folder, program):
    cache = folder.parent / "cache"
    glossary = writers.write(folder.parent / "glossary.tsv", "en\tfr\nzebra\tzèbre\n")
    with Client(folder, "--glossary", glossary, program=program) as client:
        client.open("new.po", writers.po(sample_pairs()))
        for _ in range(2):
            assert client.call("transpot/sketch", word="disk")["count"] > 15
            harmed = cut_short(cache)
            assert len(harmed) == 3
            assert client.call("transpot/lookup", query="hard disk")["translations"][0]["count"] == 15
            assert client.call("transpot/lookup", query="zebra")["translations"][0]["text"] == "zèbre"
            eventually(lambda: not any(map(Path.exists, harmed)) and list(cache.rglob("memory-*.index")))  # noqa: B023
            # Until then the server may still have the earlier index, and keeps its tags to itself.
            eventually(lambda: client.call("transpot/sketch", word="disk") and list(cache.rglob("*.tags")))


@pytest.mark.slow
def test_mapped_corpora_that_are_overwritten_or_cut_short_and_removed(folder, monkeypatch):
    monkeypatch.setattr(index_cache, "_COPIED_BYTES", 0)
    cache = folder.parent / "cache"
    with transpot.load(folder=SAMPLE) as engine:
        before = engine.lookup("vault"), engine.lookup("hard disk")
        assert before[0].translations[0].origin == "comparable"
        for path in cut_short(cache):
            path.unlink()
        assert (engine.lookup("vault"), engine.lookup("hard disk")) == before
        for path in cache.rglob("*.index"):
            path.chmod(0o600)
            with path.open("r+b") as stream:
                stream.write(b"\xff" * path.stat().st_size)
        assert (engine.lookup("vault"), engine.lookup("hard disk")) == before


def test_what_a_killed_build_left_is_removed(folder):
    answers(folder)
    cache = folder.parent / "cache"
    sound = set(cache.rglob("*"))
    (index,) = cache.rglob("*.index")
    names = [
        "memory-0a.0.index",
        "memory-0a.1.index.77.partial",
        "memory.catalogue.77.partial",
        f"{index.name}.a.7.partial",
    ]
    # The same files need no build. Other files do, and that tidies the whole cache.
    for options in ([], ["-m", "a.po"]):
        for name in names:
            os.utime(writers.write(index.with_name(name), "left"), (0, 0))
        run("lookup", "disk", *options, cwd=folder)
        assert set(index.parent.iterdir()) <= sound and index.exists()


def as_in_a_terminal():
    """Tests that run in the background would pass on that Ctrl+C is ignored."""
    os.setsid()
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.fixture
def full_pipe():
    """A command that writes its result here cannot end by itself."""
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    with suppress(BlockingIOError):
        while True:
            os.write(writing, bytes(4096))
    os.set_blocking(writing, True)
    yield writing
    os.close(reading)
    os.close(writing)


@pytest.mark.parametrize(
    "command", ["index", "terms", "stdio", "lsp", "web --port 0", "sketch disk", "check --format json"]
)
@pytest.mark.slow
def test_ctrl_c_ends_a_command_with_no_traceback(folder, full_pipe, command):
    moments = random.Random(command)
    for most in (0.3, 1.5):
        pipes = {"stdin": subprocess.PIPE, "stdout": full_pipe, "stderr": subprocess.PIPE}
        arguments = ["transpot", *command.split()]
        with subprocess.Popen(arguments, cwd=folder, preexec_fn=as_in_a_terminal, text=True, **pipes) as process:
            try:
                # By then Python itself has started.
                eventually(lambda: "numpy" in Path(f"/proc/{process.pid}/maps").read_text())
                time.sleep(moments.random() * most)
                builders = children(process.pid)
                os.killpg(process.pid, signal.SIGINT)
                assert process.wait(60) == 130
            finally:
                process.kill()
            assert "Traceback" not in process.stderr.read()
        eventually(lambda: not any(map(is_running, builders)))  # noqa: B023


@pytest.mark.slow
def test_a_cache_that_cannot_be_written_is_replaced_for_now(folder):
    spare = folder.parent / "spare"
    spare.mkdir()
    assert "set TRANSPOT_CACHE" in answers(
        folder, run_process, env={"TRANSPOT_CACHE": str(folder / "a.po" / "cache"), "TMPDIR": str(spare)}
    )
    assert not os.listdir(spare)


@pytest.mark.slow
def test_a_full_disk_gives_a_message_and_leaves_no_pieces(folder):
    import resource

    # A first build writes the compiled kernels, which are larger than the cap.
    answers(folder, env={"TRANSPOT_CACHE": str(folder.parent / "other")})
    done = run_process("index", cwd=folder, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000,) * 2))
    assert done.returncode == 2 and "the index cannot be written (File too large). Free some space" in done.stderr
    assert not list((folder.parent / "cache").rglob("memory-*"))
    answers(folder)


@pytest.mark.slow
def test_two_editors_build_one_index(folder):
    with ThreadPoolExecutor() as pool:
        said = list(pool.map(answers, [folder] * 2, [run_process] * 2))
    assert sum("Starting" in text for text in said) == 1


def test_a_file_that_vanishes_before_it_is_read(tmp_path):
    path, warnings = writers.write(tmp_path / "a.po", writers.po([("cat", "chat")])), []
    (file,) = selecting.select(finding.Finder(Settings((tmp_path,))).find(print), Languages("en", "fr")).inputs
    path.unlink()
    assert not list(file.pairs(warnings.append)) and "a.po: this file cannot be read" in warnings[0]


@pytest.mark.slow
def test_a_file_that_changes_while_it_is_read(tmp_path):
    path = writers.write(tmp_path / "a.po", writers.po(sample_pairs()))
    with transpot.load(folder=tmp_path, source="en", target="fr") as engine:
        for number in range(30):
            writers.write(path, writers.po(sample_pairs()[: 10 * number + 1])[:-3])
            time.sleep(0.05)
        writers.write(path, writers.po([*sample_pairs(), ("zebra", "zèbre")]))
        eventually(lambda: engine.status().pairs == 313)
        assert texts(engine.lookup("zebra")) == ["zèbre"]


def test_a_link_loop(tmp_path):
    writers.write(tmp_path / "po" / "a.po", writers.po([("cat", "chat")]))
    for name, target in (("up", tmp_path), ("self.po", "self.po"), ("again.po", "a.po")):
        (tmp_path / "po" / name).symlink_to(target)
    assert run("index", cwd=tmp_path).stdout.startswith("1 pair from 1 file")


@pytest.mark.parametrize("death", ["input ends", "process is gone", "server is killed"])
@pytest.mark.slow
def test_an_editor_that_dies_leaves_no_process(folder, death):
    editor = subprocess.Popen(["sleep", "99"])
    with Client(folder, ready=False, editor=editor.pid, program=TRANSPOT) as client:
        (builder,) = eventually(lambda: children(client.process.pid))
        if death == "process is gone":
            editor.kill()
            editor.wait()
        else:
            client.process.stdin.close() if death == "input ends" else client.process.kill()
        eventually(lambda: not (is_running(client.process.pid) or is_running(builder)))
    editor.kill()


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such modes")
@pytest.mark.slow
def test_only_its_owner_can_read_the_index_and_nobody_can_write_it(tmp_path, cache):
    (cache / "indexes").mkdir(parents=True)
    (cache / "indexes").chmod(0o755)
    writers.write(tmp_path / "a.tsv", writers.table([("A secret", "Un secret")]))
    assert run_process("index", cwd=tmp_path, umask=0o022).returncode == 0
    assert {path.stat().st_mode & 0o777 for path in cache.rglob("*") if path.is_dir()} == {0o700}
    assert {path.stat().st_mode & 0o777 for path in cache.rglob("*.index")} == {0o400}
