"""A user who has not installed Transpot."""

import os
import shutil
import socket
import sys
import sysconfig
from contextlib import contextmanager
from pathlib import Path

from numba.core.caching import UserProvidedCacheLocator

import transpot
from support import writers


def without_transpot(home, env=os.environ, programs=()):
    """An environment whose path has the system's programs, Python and `programs`."""
    folder = home / "programs"
    folder.mkdir(parents=True)
    (folder / "python3").symlink_to(Path(sys.executable).resolve())
    for program in programs:
        (folder / program).symlink_to(shutil.which(program))
    path = os.pathsep.join([str(folder), "/usr/bin", "/bin"])
    assert not shutil.which("transpot", path=path)
    kept = {name: value for name, value in env.items() if not name.startswith(("PYTHON", "VIRTUAL_ENV"))}
    return kept | {"PATH": path, "HOME": str(home)}


def share_kernels(environment, cache):
    """Copies this checkout's compiled kernels into `cache`, for a Transpot that will be installed in `environment`.

    It returns the value for NUMBA_CACHE_DIR. Compiling takes longer than installing, so only the wheel's test does it.
    """
    package = Path(transpot.__file__).parent
    installed = Path(sysconfig.get_path("purelib", "venv", {"base": environment}), package.name)
    for kernel in package.rglob("*.nb[ic]"):
        # In place of `__pycache__`, numba takes the name of a module there.
        folder = UserProvidedCacheLocator.get_suitable_cache_subpath(installed / kernel.parent.relative_to(package))
        writers.write(cache / folder / kernel.name, kernel.read_bytes())
    return str(cache)


@contextmanager
def offline(configuration):
    """For a uv whose user has this configuration folder: its index is a port of ours that takes no connection."""
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        index = f'[[index]]\nurl = "http://127.0.0.1:{closed.getsockname()[1]}"\ndefault = true\n'
        path = writers.write(configuration / "uv" / "uv.toml", index)
        yield
        path.unlink()
