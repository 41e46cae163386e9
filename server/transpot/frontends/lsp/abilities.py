"""What an editor has said that it can do."""

from dataclasses import dataclass
from typing import Any

from lsprotocol import types


def _stated(capabilities: types.ClientCapabilities, name: str) -> Any:
    """None where any part of the dotted name is absent."""
    value: Any = capabilities
    for part in name.split("."):
        value = getattr(value, part, None)
    return value


@dataclass(frozen=True)
class Abilities:
    shows_progress: bool
    shows_documents: bool
    applies_edits: bool
    gives_settings: bool
    takes_action_literals: bool
    takes_preferred_actions: bool
    takes_snippets: bool
    takes_label_details: bool
    takes_text_as_is: bool

    @classmethod
    def of(cls, capabilities: types.ClientCapabilities) -> "Abilities":
        def has(name: str) -> bool:
            return bool(_stated(capabilities, name))

        item = "text_document.completion.completion_item"
        text_modes = _stated(capabilities, f"{item}.insert_text_mode_support.value_set") or ()
        return cls(
            shows_progress=has("window.work_done_progress"),
            shows_documents=has("window.show_document.support"),
            # A script that states nothing and calls a command still wants its edit.
            applies_edits=has("workspace.apply_edit") or not has("workspace"),
            gives_settings=has("workspace.configuration"),
            takes_action_literals=has("text_document.code_action.code_action_literal_support"),
            takes_preferred_actions=has("text_document.code_action.is_preferred_support"),
            takes_snippets=has(f"{item}.snippet_support"),
            takes_label_details=has(f"{item}.label_details_support"),
            takes_text_as_is=types.InsertTextMode.AsIs in text_modes,
        )


@dataclass(frozen=True)
class PlugIn:
    """The editor's own commands, which a hover may link to. Each is empty where there is none."""

    # Takes the parameters of `transpot/lookup`.
    concordance: str = ""
    # Takes those of `transpot/step` but for the place. An editor that has it also has keys, and can ask for text.
    step: str = ""
    # Takes `file` and `line`.
    open: str = ""

    @classmethod
    def of(cls, capabilities: types.ClientCapabilities) -> "PlugIn":
        match capabilities.experimental:
            case {"transpot": dict(stated)}:
                commands = (stated.get(f"{name}Command") for name in ("concordance", "step", "open"))
                return cls(*(command if isinstance(command, str) else "" for command in commands))
        return cls()
