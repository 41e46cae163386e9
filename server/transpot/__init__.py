"""Transpot shows how a term was translated. The names in `__all__` are its whole public API."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from transpot.engine import Engine, load
    from transpot.errors import TranspotError

__all__ = ["Engine", "TranspotError", "load"]


def __getattr__(name: str) -> object:
    # On first use, so that a process that needs one part does not load them all.
    if name in __all__:
        return getattr(import_module("transpot.errors" if name == "TranspotError" else "transpot.engine"), name)
    raise AttributeError(f"module 'transpot' has no attribute '{name}'")
