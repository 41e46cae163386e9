"""Debian's OmegaT on a virtual display, with the bridge. It is driven by keys and the mouse."""

import json
import shutil
import subprocess
from contextlib import ExitStack, contextmanager
from pathlib import Path

from support import ROOT, eventually, require, writers
from support.screen import screen

JAR = Path("/usr/share/omegat/OmegaT.jar")
FOLDERS = ("source", "target", "tm", "glossary", "dictionary")
PREFERENCES = {
    "wf_noSourceText": "true",
    "screen_x": 0,
    "screen_y": 0,
    "screen_width": 1100,
    "screen_height": 660,
    "source_font": "DejaVu Sans",
    "source_font_size": 14,
    "ext_tmx_match_template": "${id}. ${sourceText}\n${targetText}\n${score}%",
    "project_files_show_on_load": "false",
}


def project(folder, sentences):
    for name in (*FOLDERS, "omegat"):
        (folder / name).mkdir(parents=True)
    places = "".join(f"<{name}_dir>__DEFAULT__</{name}_dir>" for name in FOLDERS)
    languages = "<source_lang>EN-US</source_lang><target_lang>FR-FR</target_lang><sentence_seg>false</sentence_seg>"
    writers.write(folder / "omegat.project", f'<omegat><project version="1.0">{places}{languages}</project></omegat>')
    writers.write(folder / "source" / "guide.utf8", "\n\n".join(sentences))
    return folder


class OmegaT:
    def __init__(self, process, env, report):
        self.process = process
        self.env = env
        self._report = report

    def shown(self):
        return json.loads(self._report.read_text()) if self._report.exists() else {}

    def wait_for(self, check=lambda shown: True, **values):
        """What is shown once it has these values, and passes the check."""

        def fits():
            shown = self.shown()
            return all(shown.get(name) == value for name, value in values.items()) and check(shown) and shown

        try:
            return eventually(fits, 90)
        except AssertionError:
            raise AssertionError(f"OmegaT shows {self.shown()}") from None

    def do(self, *arguments):
        subprocess.run(["xdotool", *map(str, arguments)], env=self.env, check=True)


@contextmanager
def omegat(home, folder):
    require(JAR.exists() and shutil.which("xdotool") and shutil.which("openbox"), "OmegaT")
    startup = home / "scripts" / "application_startup"
    startup.mkdir(parents=True)
    shutil.copy(ROOT / "editors" / "omegat" / "transpot.groovy", startup)
    shutil.copy(Path(__file__).with_name("spy.groovy"), startup)
    preferences = PREFERENCES | {"scripts_dir": startup.parent}
    elements = "".join(f"<{name}>{value}</{name}>" for name, value in preferences.items())
    writers.write(
        home / "omegat.prefs",
        f'<?xml version="1.0"?><omegat><preference version="1.0">{elements}</preference></omegat>',
    )
    java = ["java", "-XX:TieredStopAtLevel=1", f"-Dspy={home / 'shown.json'}", f"-Duser.home={home}"]
    with ExitStack() as stack:
        env = stack.enter_context(screen("1100x660"))
        stack.callback(subprocess.Popen(["openbox"], env=env).kill)
        process = subprocess.Popen([*java, "-jar", JAR, f"--config-dir={home}", folder], env=env)
        stack.callback(process.kill)
        yield OmegaT(process, env, home / "shown.json")
