"""A virtual display."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

from support import require


@contextmanager
def screen(size):
    """Gives the environment of a program that is to show there."""
    require(shutil.which("Xvfb"), "Xvfb")
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", f"{size}x24"], stdout=subprocess.PIPE) as server:
        try:
            yield os.environ | {"DISPLAY": f":{int(server.stdout.readline())}", "LC_ALL": "C.UTF-8"}
        finally:
            server.terminate()


def photograph(env, name):
    """If screenshots are asked for. That needs ImageMagick."""
    if folder := os.environ.get("TRANSPOT_SCREENSHOTS"):
        subprocess.run(["import", "-window", "root", Path(folder, f"{name}.png")], env=env, check=True)
