"""Counts the findings in real projects, seeds faults into them, and counts those that are found.

python tests/benchmarks/checks.py DATA [--draw SEED] [PROJECT...]

It needs pofilter and msgfmt on the path. Spelling is checked in the languages that have a Hunspell dictionary.
`--draw` also prints findings to read: 200 of ours and 100 of pofilter's, drawn evenly from the checks.
"""

import argparse
import json
import random
import re
import shutil
import subprocess
import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from itertools import chain, count, islice, zip_longest
from pathlib import Path

import pofilter
from data_folder import SCRATCH, unpacked
from faults import FAULTS, Fault

from transpot.assist.checks import checked_files
from transpot.assist.checks.dictionaries import find_dictionary
from transpot.segment import Segment
from transpot.settings import CHECKS, Settings
from transpot.text.edits import Edit, applied

# Of each kind of fault, in each project.
SEEDS = 8


@dataclass(frozen=True, eq=False)
class Entry:
    file: checked_files.CheckedFile
    unit: Segment
    # The same for the forms of one plural.
    message: tuple
    fault: Fault | None = None

    def replacements(self):
        return self.fault.spoil(self.unit) if self.fault else []

    def target(self):
        lead, trail = self.unit.margins[1]
        return lead + applied(self.unit.target + trail, (Edit(*span, text) for span, text in self.replacements()))

    def edits(self):
        translations, origin = self.file.homes[id(self.unit)]
        return [Edit(*span, text).moved(origin) for span, text in translations.written(self.unit, self.replacements())]


def entries_by_file(folder):
    settings = Settings((folder,))
    inputs = checked_files.by_languages(checked_files.find(settings, (), print), settings, lambda message: None)
    for file in chain.from_iterable(checked_files.read(inputs, lambda message: None)):
        entries = []
        for number, unit in enumerate(file.units):
            variant = unit.constraints.variant
            message = entries[-1].message if variant and not variant.is_first and entries else (id(file), number)
            entries.append(Entry(file, unit, message))
        yield entries


def is_translated(entry):
    return not entry.unit.constraints.is_a_copy


def our_findings(folder, root, entries):
    """By message. `folder` is `root`, or its copy with the faults of `entries`."""
    command = [sys.executable, "-m", "transpot", "check", "--format", "json"]
    report = json.loads(subprocess.run(command, cwd=folder, capture_output=True).stdout)
    owners = owners_of_lines(entries)
    result = defaultdict(list)
    for finding in report["findings"]:
        owner = owners.get((root / finding["file"], finding["line"]))
        result[owner and owner.message].append(finding | {"entry": owner})
    return result


def owners_of_lines(entries):
    """By path and line, once the faults are made."""
    growths = defaultdict(list)
    for entry in (entry for entry in entries if entry.fault):
        text = entry.file.buffer.text
        for edit in entry.edits():
            growth = edit.text.count("\n") - text.count("\n", edit.start, edit.end)
            growths[entry.file.input.path] += [(edit.start, growth)] if growth else []
    owners = {}
    for entry in entries:
        path, buffer = entry.file.input.path, entry.file.buffer
        start, end = entry.file.stretch(entry.unit, None) if buffer else (0, 0)
        first, last = (buffer.line(start) + 1, buffer.line(end) + 1) if buffer else (entry.unit.line,) * 2
        first += sum(growth for offset, growth in growths[path] if offset < start)
        last += sum(growth for offset, growth in growths[path] if offset <= end)
        owners |= {(path, line): entry for line in range(first, max(first, last) + 1)}
    return owners


def with_faults(entries, findings, draw):
    """Only messages with no finding get one."""
    taken = set(findings)
    seeded = {}
    languages = {entry.file.languages.target for entry in entries}
    spelled = {language for language in languages if find_dictionary(Settings(), language, print)}
    # Between variants of one language, a copy is a translation.
    foreign = (entry for entry in entries if not entry.file.languages.target.startswith("en"))
    pool = [entry for entry in foreign if entry.file.buffer and is_translated(entry)]
    for fault in FAULTS:
        sound = (entry for entry in draw.sample(pool, len(pool)) if entry.message not in taken and entry.unit.target)
        fitting = (entry for entry in sound if fault.check != "spelling" or entry.file.languages.target in spelled)
        for entry in islice((entry for entry in fitting if fault.spoil(entry.unit)), SEEDS):
            seeded[entry] = replace(entry, fault=fault)
            taken.add(entry.message)
    return [seeded.get(entry, entry) for entry in entries]


def spoiled_copy(folder, entries):
    copy = SCRATCH / "spoiled" / folder.name
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(folder, copy)
    by_path = defaultdict(list)
    for entry in (entry for entry in entries if entry.fault):
        by_path[entry.file.input.path].append(entry)
    for path, seeded in by_path.items():
        text = applied(seeded[0].file.buffer.text, chain.from_iterable(entry.edits() for entry in seeded))
        (copy / path.relative_to(folder)).write_text(text, "utf-8")
    return copy


def their_findings(project, entries):
    by_file = defaultdict(list)
    for entry in filter(is_translated, entries):
        by_file[entry.file.languages.target].append(entry)
    return dict(chain.from_iterable(pofilter.findings(project, *item).items() for item in by_file.items()))


def rejected_messages(copy, folder, entries):
    """By msgfmt, which names the line of a message's msgid or of its first msgstr."""
    owners = owners_of_lines(entries)
    for path in copy.rglob("*.po"):
        errors = subprocess.run(["msgfmt", "-c", "-o", "-", path], capture_output=True).stderr.decode()
        for line in set(map(int, re.findall(r"\.po:(\d+): (?!warning|nplurals)", errors))):
            below = (owners.get((folder / path.relative_to(copy), number)) for number in count(line))
            yield next(filter(None, below)).message


def measure(archive):
    """The counts by column and check, and the findings in the untouched files by tool and check."""
    folder = unpacked(archive)
    counts = Counter()
    readings = defaultdict(list)
    entries = list(chain.from_iterable(entries_by_file(folder)))
    ours = our_findings(folder, folder, entries)
    for finding in chain.from_iterable(ours.values()):
        readings["ours", finding["check"]].append((described(finding["entry"]), finding["message"]))
    # pofilter tells of a whole message, so one form stands for all.
    theirs = their_findings(folder.name, entries)
    for entry in {entry.message: entry for entry in theirs}.values():
        for check, text in theirs[entry].items():
            readings["pofilter", check].append((described(entry), text))

    entries = with_faults(entries, ours, random.Random(folder.name))
    copy = spoiled_copy(folder, entries)
    ours = our_findings(copy, folder, entries)
    theirs = their_findings(folder.name, entries)
    # Some formats read several spaces as one, or drop a last line end. There, that is no fault.
    changed = Counter(map(as_read, entries))
    changed.subtract(map(as_read, chain.from_iterable(entries_by_file(copy))))
    for entry in (entry for entry in entries if entry.fault and changed[as_read(entry)] > 0):
        check = entry.fault.check
        if CHECKS[check].severity == "error":
            is_found = any(finding["severity"] == "error" for finding in ours[entry.message])
        else:
            is_found = any(finding["check"] == check for finding in ours[entry.message])
        counts.update([("seeded", check)] + [("ours", check)] * is_found)
        counts["pofilter", check] += check in theirs.get(entry, ())
        if not is_found:
            print(f"missed {entry.fault.spoil.__name__}: {described(entry)}", file=sys.stderr)
    for message in rejected_messages(copy, folder, entries):
        counts["seeded", "msgfmt"] += 1
        counts["ours", "msgfmt"] += any(finding["severity"] == "error" for finding in ours[message])
    return counts, readings


def as_read(entry):
    unit = entry.unit
    return entry.file.input.path.name, entry.file.languages, unit.key, unit.source, unit.target, unit.margins


def described(entry):
    if entry is None:
        return ""
    return f"{entry.file.input.path.name} {entry.file.languages.target} {entry.unit.source!r} {entry.target()!r}"


def print_a_draw(readings, tool, most, draw):
    lists = [
        [(check, *one) for one in draw.sample(all_, len(all_))] for (of, check), all_ in readings.items() if of == tool
    ]
    for check, entry, message in sorted(
        islice(filter(None, chain(*zip_longest(*lists))), most), key=lambda one: one[0]
    ):
        print(f"{tool} {check}: {message}\n    {entry}")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("projects", nargs="*")
    parser.add_argument("--draw", type=int)
    arguments = parser.parse_intermixed_args()
    counts = Counter()
    readings = defaultdict(list)
    archives = sorted(arguments.data.glob("projects/*.tar.xz"))
    chosen = [one for one in archives if not arguments.projects or one.name.partition(".")[0] in arguments.projects]
    with ProcessPoolExecutor() as pool:
        for its_counts, its_readings in pool.map(measure, chosen):
            counts.update(its_counts)
            for key, findings in its_readings.items():
                readings[key] += findings
    print(f"{'':14}{'findings':>9}{'pofilter':>9}{'seeded':>9}{'found':>9}{'pofilter':>9}")
    for check in (*CHECKS, "msgfmt"):
        row = [len(readings[tool, check]) for tool in ("ours", "pofilter")]
        row += [counts[column, check] for column in ("seeded", "ours", "pofilter")]
        print(f"{check:14}" + "".join(f"{number:9,}" for number in row))
    if arguments.draw is not None:
        print_a_draw(readings, "ours", 200, random.Random(arguments.draw))
        print_a_draw(readings, "pofilter", 100, random.Random(arguments.draw))


if __name__ == "__main__":
    main()
