"""Runs Translate Toolkit's pofilter. It reads few formats, so it gets each file's entries as a PO file."""

import json
import re
import subprocess
import tempfile
from collections import defaultdict
from itertools import groupby
from pathlib import Path

# By check of ours: its tests for the same thing.
TESTS = {
    "placeholders": ["printf", "pythonbraceformat", "variables"],
    "plurals": ["nplurals"],
    "tags": ["xmltags"],
    "newlines": ["newlines"],
    "numbers": ["numbers"],
    "punctuation": ["endpunc"],
    "spacing": ["doublespacing", "puncspacing"],
    "repeats": ["doublewords"],
    "unchanged": ["unchanged"],
    "addresses": ["urls", "emails"],
    "accelerators": ["accelerators"],
}
_CHECKS = {test: check for check, tests in TESTS.items() for test in tests}
# It knows accelerators only by a project's style.
_STYLES = {"nemo": ["--gnome"], "flameshot": ["--kde"]}


def findings(project, language, entries):
    """By entry: our names of the checks that it fails, and its message for each."""
    messages = [list(forms) for _, forms in groupby(entries, key=lambda entry: entry.message)]
    header = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n'
    with tempfile.TemporaryDirectory() as folder:
        given, failed = Path(folder, "given.po"), Path(folder, "failed.po")
        given.write_text("\n".join([header, *(_written(*numbered) for numbered in enumerate(messages))]), "utf-8")
        options = [f"--language={language}", *_STYLES.get(project, []), *(f"--test={test}" for test in _CHECKS)]
        subprocess.run(["pofilter", "--progress=none", *options, given, failed], check=True, capture_output=True)
        output = failed.read_text("utf-8") if failed.exists() else ""
    result = defaultdict(dict)
    for block in output.split("\n\n"):
        for test, text in re.findall(r"^# \(pofilter\) (\w+): (.*)", block, re.M):
            for entry in messages[int(re.search(r'^msgctxt "(\d+)"', block, re.M)[1])]:
                result[entry][_CHECKS[test]] = text
    return result


def _written(number, forms):
    def quoted(text):
        return json.dumps(text, ensure_ascii=False)

    unit = forms[0].unit
    lines = [f"#, {flag}" for flag in unit.constraints.flags] + [f'msgctxt "{number}"']
    if variant := unit.constraints.variant:
        lines += [f"msgid {quoted(variant.sources[0])}", f"msgid_plural {quoted(variant.sources[-1])}"]
        lines += [f"msgstr[{place}] {quoted(form.target())}" for place, form in enumerate(forms)]
    else:
        lines += [f"msgid {quoted(unit.source.join(unit.margins[0]))}", f"msgstr {quoted(forms[0].target())}"]
    return "\n".join(lines) + "\n"
