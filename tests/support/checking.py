"""The findings that need no index, of files on the disk."""

from support import writers
from transpot.assist.checks.file_checks import check_files
from transpot.settings import CHECKS, Settings

WITH_INDEX = tuple(name for name, check in CHECKS.items() if check.needs_index)
PLURAL_RULES = {
    "de": "nplurals=2; plural=(n != 1);",
    "fr": "nplurals=2; plural=(n > 1);",
    "ja": "nplurals=1; plural=0;",
    "ru": "nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);",
}


def quoted(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def message(source, target, flags=""):
    """A plural has tuples for its sides."""
    lines = [f"#, {flags}"] if flags else []
    if isinstance(source, str):
        lines += [f"msgid {quoted(source)}", f"msgstr {quoted(target)}"]
    else:
        lines += [f"msgid {quoted(source[0])}", f"msgid_plural {quoted(source[1])}"]
        lines += [f"msgstr[{place}] {quoted(form)}" for place, form in enumerate(target)]
    return "\n".join(lines) + "\n"


def catalogue(language, *messages, rule=None):
    fields = [f"Language: {language}", "X-Source-Language: en", "Content-Type: text/plain; charset=UTF-8"]
    fields.append(f"Plural-Forms: {rule or PLURAL_RULES.get(language, PLURAL_RULES['de'])}")
    return "\n".join([message("", "".join(f"{field}\n" for field in fields)), *messages])


def findings(folder, files):
    for name, text in files.items():
        writers.write(folder / name, text)
    settings = Settings((folder,), ignore=WITH_INDEX)
    return list(check_files(settings, (), False, None, lambda warning: None).findings)


def of_message(folder, language, source, target, flags=""):
    return findings(folder, {"messages.po": catalogue(language, message(source, target, flags))})


def told(found):
    return [f"{finding.check}: {finding.message}" for finding in found]
