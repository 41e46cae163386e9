"""The engine's methods as JSON-RPC sees them."""

import inspect
import json
import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any

from transpot.engine import Engine
from transpot.errors import TranspotError, did_you_mean

PARSE_ERROR = -32700
INVALID_REQUEST = -32600
UNKNOWN_METHOD = -32601
INVALID_PARAMETERS = -32602
INTERNAL_ERROR = -32603
UNUSABLE_INPUT = -32000

_METHODS: dict[str, Callable[..., object]] = {
    "lookup": Engine.lookup,
    "hover": Engine.hover,
    "match": Engine.match,
    "complete": Engine.complete,
    "check": Engine.check,
    "sketch": Engine.sketch,
    "concordance": Engine.concordance,
    "status": Engine.status,
}
_TYPE_NAMES = {str: "a string", int: "a whole number", bool: "true or false", float: "a number"}


class Refusal(Exception):
    def __init__(self, code: int, message: str, data: object = None) -> None:
        super().__init__(message)
        self.code = code
        self.data = data


def run(engine: Engine, method: str, parameters: object) -> Any:
    """The result, once the index is ready. Raises nothing but `Refusal`."""
    if method not in _METHODS:
        raise Refusal(UNKNOWN_METHOD, f"There is no method '{method[:80]}'. {did_you_mean(method[:80], [*_METHODS])}")
    arguments = checked_arguments(method, parameters_of(_METHODS[method]), parameters)
    try:
        # Only a request that needs the corpora waits for them.
        if method == "status":
            engine.wait()
        else:
            engine.wait_for_memory()
    except TranspotError as error:
        if method != "status":
            raise Refusal(UNUSABLE_INPUT, str(error)) from None
    with refusing(method):
        return _METHODS[method](engine, **arguments)


@contextmanager
def refusing(method: str) -> Iterator[None]:
    """Turns any error into a `Refusal`."""
    try:
        yield
    except TranspotError as error:
        raise Refusal(INVALID_PARAMETERS, str(error)) from None
    except Exception as error:
        logging.getLogger(__name__).debug("%s failed", method, exc_info=True)
        raise Refusal(INTERNAL_ERROR, f"{method} failed on a fault of Transpot's own: {error!r}") from None


def typed(method: str, texts: Mapping[str, str]) -> dict[str, object]:
    """Parameters that came as text, as in an address."""
    known = parameters_of(_METHODS[method]) if method in _METHODS else {}
    result: dict[str, object] = dict(texts)
    for name in (name for name in texts if name in known and known[name].annotation is not str):
        with suppress(ValueError, RecursionError):
            result[name] = json.loads(texts[name])
    return result


@cache
def parameters_of(function: Callable[..., object]) -> dict[str, inspect.Parameter]:
    """The public ones that follow the engine."""
    _, *parameters = inspect.signature(function).parameters.values()
    return {parameter.name: parameter for parameter in parameters if not parameter.name.startswith("_")}


def checked_arguments(method: str, known: Mapping[str, inspect.Parameter], given: object) -> dict[str, Any]:
    """Null stands for the default."""
    if given in (None, []):
        given = {}
    if not isinstance(given, dict):
        raise Refusal(INVALID_PARAMETERS, 'params: this must be an object, such as {"query": "hard disk"}.')
    arguments = {name: value for name, value in given.items() if value is not None}
    for name, value in arguments.items():
        if name not in known:
            hint = did_you_mean(name[:80], [*known]) if known else "Leave it out."
            raise Refusal(INVALID_PARAMETERS, f"{name[:80]}: {method} has no such parameter. {hint}")
        kind = known[name].annotation
        if type(value) is not kind and (type(value), kind) != (int, float):
            raise Refusal(INVALID_PARAMETERS, f"{name}: this must be {_TYPE_NAMES[kind]}.")
    for name, parameter in known.items():
        if parameter.default is parameter.empty and name not in arguments:
            raise Refusal(
                INVALID_PARAMETERS, f"{name}: this parameter is missing. Give {_TYPE_NAMES[parameter.annotation]}."
            )
    return arguments
