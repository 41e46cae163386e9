"""One configuration from three places: options, the editor's settings and the nearest transpot.toml."""

import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache
from pathlib import Path

from platformdirs import user_config_path

from transpot.base.limits import SETTINGS_BYTES, XML_DEPTH
from transpot.errors import TranspotError, did_you_mean, one_of
from transpot.results import Severity
from transpot.text import languages

FILE_NAME = "transpot.toml"
_PATH_KEYS = ("memory", "reference", "glossary", "source_corpus", "target_corpus", "dictionary")
_LANGUAGE_KEYS = ("from", "to")
BACKSLASH_REMEDY = "Put Windows paths in single quotes, or write them with /."
KEYS = (*_PATH_KEYS, *_LANGUAGE_KEYS, "ignore", "enable", "encoder")
# tomllib needs memory by the square of a dotted key's parts.
_DEEP_KEY = re.compile(rf"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){{{XML_DEPTH}}}""")


@dataclass(frozen=True)
class Check:
    severity: Severity
    finds: str
    needs_index: bool = False
    # One that is too often wrong runs only when it is asked for.
    is_on: bool = True


CHECKS = {
    "syntax": Check("error", "What the tools of the file's format refuse"),
    "placeholders": Check("error", "Placeholders that are lost, added, malformed, or of another type or order"),
    "plurals": Check("error", "Plural forms that the language needs, and branches that nothing picks"),
    "tags": Check("error", "Tags that are lost, added, unbalanced or crossed"),
    "newlines": Check("error", "A line end that only one side starts or ends with"),
    "numbers": Check("warning", "Numbers that differ"),
    "punctuation": Check("warning", "A final sign that differs"),
    "spacing": Check("warning", "Doubled spaces, and the space before a sign"),
    "repeats": Check("warning", "A word that is written twice"),
    "unchanged": Check("warning", "A translation that is its source"),
    "addresses": Check("warning", "A web or mail address that is lost or changed"),
    "accelerators": Check("warning", "An accelerator that is lost or doubled"),
    "length": Check("warning", "A translation that is longer than its file allows"),
    "spelling": Check("warning", "A word that the dictionary and the memory do not know", needs_index=True),
    "glossary": Check("warning", "A term that is not translated as the glossary says", needs_index=True),
    "deprecated": Check("warning", "A deprecated translation of a term", needs_index=True),
    "habit": Check("note", "Another noun than the memory nearly always has", needs_index=True, is_on=False),
    "consistency": Check("note", "A source that has another translation elsewhere", needs_index=True),
}

ALIGNERS = ("ibm2", "hmm", "hmm-bi-inter", "hmm-bi-union", "c-ibm2", "c-hmm", "c-hmm-bi")
METHODS = ("best", "nc", "dice", "ncf", "pbm", *ALIGNERS)
FILTERS = ("none", "learned", "function-words")
FEEDBACKS = ("none", "procedural", "statistical")
SEGMENTATIONS = ("default", "words", "characters", "impurity", "affix")
QUERY_KINDS = ("all", "rare", "frequent")


class IndexingPolicy(Enum):
    # Answers once all files are indexed.
    PATIENT = auto()
    # Offers what there is while more is being built, as an editor wants.
    EAGER = auto()
    # As PATIENT, and trains again after any change, however small.
    THOROUGH = auto()


@dataclass(frozen=True)
class MethodChoice:
    """A spotting method and its stages, by name."""

    method: str = "best"
    filter: str = "none"
    merge: bool = True
    feedback: str = "none"
    segmentation: str = "default"

    def __post_init__(self) -> None:
        one_of("method", self.method, METHODS)
        one_of("filter", self.filter, FILTERS)
        one_of("feedback", self.feedback, FEEDBACKS)
        one_of("segmentation", self.segmentation, SEGMENTATIONS)
        if self.feedback == "statistical" and self.method not in ALIGNERS:
            raise TranspotError(f"feedback: 'statistical' needs one of these methods: {', '.join(ALIGNERS)}.")


@dataclass(frozen=True)
class Settings:
    """Paths are absolute, and may be globs. With no `memory`, the bilingual files of `folders` are the memory."""

    folders: tuple[Path, ...] = ()
    memory: tuple[Path, ...] = ()
    source: str | None = None
    target: str | None = None
    glossary: tuple[Path, ...] = ()
    source_corpus: tuple[Path, ...] = ()
    target_corpus: tuple[Path, ...] = ()
    # Names of checks, and of single findings.
    ignore: tuple[str, ...] = ()
    # A model's name on the hub, or its folder's absolute path.
    encoder: str | None = None
    # Memories that are used beside the others, and rank after them.
    reference: tuple[Path, ...] = ()
    # Hunspell dictionaries, or folders of them.
    dictionary: tuple[Path, ...] = ()
    # Names of checks that are off otherwise.
    enable: tuple[str, ...] = ()
    # Those of `reference` that only the user's own transpot.toml names.
    personal: tuple[Path, ...] = ()
    # References that are not read. One that lies inside the project is no part of the project's memory either.
    withheld: tuple[Path, ...] = ()

    def has_corpora(self) -> bool:
        return bool(self.source_corpus or self.target_corpus)

    def names_inputs(self) -> bool:
        return bool(self.memory or self.reference or self.glossary or self.has_corpora())

    def root(self) -> Path:
        """Files are named relative to this folder."""
        return self.folders[0] if self.folders else Path.cwd()

    def without_corpora(self) -> "Settings":
        return replace(self, source_corpus=(), target_corpus=())

    def without_references(self) -> "Settings":
        return self._withholding(self.reference)

    def without_personal_references(self) -> "Settings":
        return self._withholding(self.personal)

    def _withholding(self, paths: tuple[Path, ...]) -> "Settings":
        kept = tuple(path for path in self.reference if path not in paths)
        return replace(self, reference=kept, withheld=(*self.withheld, *paths))

    def for_documents(self, paths: Sequence[Path]) -> "Settings":
        """If all lie outside this folder, and no memory is named, the first one's folder is the memory."""
        if self.memory or any(path.is_relative_to(self.root()) for path in paths):
            return self
        return replace(self, folders=(paths[0].parent,))

    def naming_only(self, paths: Sequence[str]) -> "Settings":
        """With these files, folders or patterns as the only inputs."""
        memory = _paths(list(paths), SettingsSource({}, "", self.root()), "memory")
        return replace(self.without_corpora(), memory=memory, reference=(), withheld=(), glossary=())


@dataclass(frozen=True)
class SettingsSource:
    """Values as the user gave them. `origin` names the place in messages; relative paths start at `folder`."""

    values: Mapping[str, object]
    origin: str
    folder: Path


def resolve(folders: Sequence[Path], *sources: SettingsSource) -> Settings:
    """Earlier sources beat later ones, and all beat the transpot.toml nearest to the first folder.

    The references in the user's own transpot.toml are added to any others.
    """
    folders = [absolute(folder) for folder in folders]
    paths: dict[str, tuple[Path, ...]] = {}
    codes: dict[str, str] = {}
    checks: dict[str, list[str]] = {"ignore": [], "enable": []}
    environment = SettingsSource({"encoder": os.environ.get("TRANSPOT_ENCODER")}, "$TRANSPOT_", Path.cwd())
    for given in (*sources, environment, *_file_settings(files_for(folders))):
        for key, value in given.values.items():
            if key not in KEYS:
                hint = did_you_mean(key, list(KEYS))
                raise TranspotError(f"{given.origin}{key}: there is no such setting. {hint}")
            if value in (None, "", [], ()):
                continue
            if key in _PATH_KEYS:
                paths.setdefault(key, _paths(value, given, key))
            elif key in checks:
                checks[key] += _check_names(value, given, key)
            elif key == "encoder":
                codes.setdefault(key, _model(value, given))
            elif isinstance(value, str):
                codes.setdefault(key, languages.checked(value, given.origin + key))
            else:
                raise TranspotError(f'{given.origin}{key}: {value!r} is not a language code. Write one such as "fr".')
    paths["personal"] = tuple(path for path in _personal_references() if path not in paths.get("reference", ()))
    paths["reference"] = tuple(dict.fromkeys([*paths.get("reference", ()), *paths["personal"]]))
    if "from" in codes and codes["from"] == codes.get("to"):
        raise TranspotError(f"'from' and 'to' are both {codes['from']}. Give two different languages.")
    return Settings(
        tuple(folders),
        source=codes.get("from"),
        target=codes.get("to"),
        ignore=tuple(checks["ignore"]),
        enable=tuple(checks["enable"]),
        encoder=codes.get("encoder"),
        **paths,
    )


def _check_names(value: object, given: SettingsSource, key: str) -> list[str]:
    """Only `ignore` takes the names of single findings."""
    names = [str(name) for name in (value if isinstance(value, list | tuple) else [value])]
    for name in names:
        one_of(given.origin + key, name.partition("-")[0] if key == "ignore" else name, list(CHECKS))
    return names


def _model(value: object, given: SettingsSource) -> str:
    if not isinstance(value, str):
        raise TranspotError(f"{given.origin}encoder: {value!r} is not a model's name or folder.")
    (folder,) = _paths(value, given, "encoder")
    return str(folder) if os.path.isdir(folder) else value  # noqa: PTH112 - never raises


def _paths(value: object, given: SettingsSource, key: str) -> tuple[Path, ...]:
    items = value if isinstance(value, list | tuple) else [value]
    if not all(isinstance(item, str | Path) and "\0" not in str(item) for item in items):
        raise TranspotError(f'{given.origin}{key}: {value!r} is not a path. Write "old.tmx" or ["old.tmx", "po/"].')
    return tuple(absolute(given.folder / os.path.expanduser(str(item))) for item in items)  # noqa: PTH111 - never raises


def absolute(path: Path) -> Path:
    """Without `..`, but with links left as the user named them. A drive is `C:`, though editors write `c:`."""
    drive, rest = os.path.splitdrive(os.path.normpath(path.absolute()))
    return Path((drive.upper() if drive.endswith(":") else drive) + rest)


@lru_cache(1024)
def known_as(file: str, root: Path) -> str:
    """Relative to the root, if it is under it."""
    prefix = str(root).rstrip(os.sep) + os.sep
    is_under = os.path.normcase(file[: len(prefix)]) == os.path.normcase(prefix)
    return file[len(prefix) :] if is_under else file


def files_for(folders: Sequence[Path]) -> list[Path]:
    """Where a settings file may be, nearest first."""
    if not folders:
        return []
    return [folder / FILE_NAME for folder in (folders[0], *folders[0].parents)]


def personal_file() -> Path:
    """The transpot.toml in the user's configuration folder."""
    return user_config_path("transpot", appauthor=False, roaming=True) / FILE_NAME


def _personal_references() -> tuple[Path, ...]:
    given = next(iter(_file_settings([personal_file()])), None)
    if given is None:
        return ()
    if key := next((key for key in given.values if key != "reference"), None):
        raise TranspotError(f"{given.origin}{key}: only `reference` is read here. Move this to a project's file.")
    return _paths(given.values.get("reference", ()), given, "reference")


def _toml(text: str, path: Path) -> dict[str, object]:
    too_deep = TranspotError(f"{path}: it is nested deeper than the limit of {XML_DEPTH} levels. Flatten it.")
    if _DEEP_KEY.search(text):
        raise too_deep
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        hint = f" {BACKSLASH_REMEDY}" if "\\" in text else ""
        raise TranspotError(f"{path}: this is not valid TOML: {error}.{hint}") from None


def _file_settings(paths: Sequence[Path]) -> list[SettingsSource]:
    """Those of the first file that exists."""
    for path in paths:
        try:
            with path.open("rb") as stream:
                data = stream.read(SETTINGS_BYTES + 1)
            if len(data) > SETTINGS_BYTES:
                raise TranspotError(f"{path}: it is larger than the limit of {SETTINGS_BYTES // 2**20} MB. Shorten it.")
            text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
            return [SettingsSource(_toml(text, path), f"{path}: ", path.parent)]
        except (FileNotFoundError, NotADirectoryError):
            continue
        except (OSError, UnicodeError) as error:
            raise TranspotError(f"{path}: cannot be read ({error}). Save it as UTF-8.") from None
    return []
