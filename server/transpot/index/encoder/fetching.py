"""Finds a model's files, in a folder or on the hub, and checks that they will do."""

import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from transpot.base.progress import Progress
from transpot.errors import TranspotError, needs_extra
from transpot.text.languages import normalized, primary

RECOMMENDED = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
WEIGHTS = "model.safetensors"
CONFIGURATION = "config.json"
TOKENIZER = "tokenizer.json"
CARD = "README.md"
_NEEDED = (CONFIGURATION, TOKENIZER, WEIGHTS)


def unusable(model: str, cause: str, remedy: str = f"Try {RECOMMENDED}.") -> TranspotError:
    return TranspotError(f"The encoder {model} is not used, since {cause}. {remedy} Statistics alone give the answers.")


def folder_of(model: str, languages: Iterable[str], report: Callable[[Progress], None]) -> Path:
    """A model that was downloaded once is found without the network."""
    if not all(map(find_spec, ("huggingface_hub", "onnx", "onnxruntime", "tokenizers"))):
        raise unusable(model, "its libraries are missing", needs_extra("encoder"))
    if not Path(model).is_absolute():
        return _from_hub(model, languages, report)
    if missing := [name for name in _NEEDED if not Path(model, name).is_file()]:
        raise unusable(model, f"the folder has no {missing[0]}")
    _check_card(model, Path(model), languages)
    return Path(model)


def _from_hub(model: str, languages: Iterable[str], report: Callable[[Progress], None]) -> Path:
    os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")
    from huggingface_hub import hf_hub_download, try_to_load_from_cache
    from huggingface_hub.errors import EntryNotFoundError, LocalEntryNotFoundError
    from huggingface_hub.utils import logging, tqdm  # type: ignore[attr-defined]

    class Bar(tqdm):
        def __init__(self, *arguments: Any, **options: Any) -> None:
            super().__init__(*arguments, **options | {"disable": True})  # type: ignore[no-untyped-call]

        def update(self, n: float | None = 1) -> None:
            self.n += n or 0
            report(Progress("Downloading the encoder", min(self.n / (self.total or float("inf")), 1)))

    def fetched(name: str) -> Path:
        cached = try_to_load_from_cache(model, name)
        return Path(cached if isinstance(cached, str) else hf_hub_download(model, name, tqdm_class=Bar)).parent

    logging.set_verbosity_error()  # type: ignore[no-untyped-call]
    if not re.fullmatch(r"\w[\w.-]*(/\w[\w.-]*)?", model):
        raise unusable(model, "it is neither a folder nor a name on the hub")
    try:
        # The card comes first, so that a model for other languages is not downloaded.
        if not isinstance(try_to_load_from_cache(model, WEIGHTS), str):
            with suppress(EntryNotFoundError):
                fetched(CARD)
        _check_card(model, fetched(CONFIGURATION), languages)
        return [fetched(name) for name in _NEEDED][-1]
    except TranspotError:
        raise
    except Exception as error:  # The hub's client passes on those of several libraries.
        if isinstance(error, EntryNotFoundError) and not isinstance(error, LocalEntryNotFoundError):
            raise unusable(model, f"it lacks one of {', '.join(_NEEDED)}") from None
        cause = f"it could not be downloaded ({type(error).__name__})"
        raise unusable(model, cause, "Check its name and the network, or give a folder that holds it.") from None


def _check_card(model: str, folder: Path, languages: Iterable[str]) -> None:
    card = (folder / CARD).read_text("utf-8", "replace").partition("\n---")[0] if (folder / CARD).is_file() else ""
    listed = " ".join(re.findall(r"^language\w*:(.*(?:\n *-.*)*)", card, re.M))
    codes = map(normalized, re.findall(r"[A-Za-z][\w-]*", listed))
    known = {primary(code) for code in codes if code}
    unknown = [code for code in languages if primary(code) not in known and code != "und"]
    if known and unknown:
        raise unusable(model, f"its model card does not list the language {unknown[0]}", "Choose a model that has it.")
