"""What an editor's plug-in can do beyond LSP. It says so among its experimental capabilities."""

from dataclasses import dataclass

from lsprotocol import types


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
