"""JSON-RPC 2.0, one message a line."""

import json
from collections.abc import Callable
from typing import Any, BinaryIO, TypeAlias

from transpot.base.latency import settle
from transpot.base.limits import STDIO_MESSAGE_BYTES, too_large
from transpot.frontends.jsonrpc import methods
from transpot.frontends.jsonrpc.methods import Refusal
from transpot.results import json_line, plain

# Takes a method and its parameters, and gives the result or raises `Refusal`.
Handler: TypeAlias = Callable[[str, object], object]


def serve(handler: Handler, reader: BinaryIO, writer: BinaryIO) -> None:
    """Answers in order, until the input ends."""

    def send(answer: object) -> None:
        writer.write(json_line(answer).encode())
        writer.flush()

    settle()
    while line := reader.readline(STDIO_MESSAGE_BYTES + 1):
        if len(line) > STDIO_MESSAGE_BYTES:
            send(_error(None, Refusal(methods.INVALID_REQUEST, too_large("This line", STDIO_MESSAGE_BYTES))))
            while line and not line.endswith(b"\n"):
                line = reader.readline(2**20)
        elif line.strip() and (answer := answer_line(handler, line)):
            send(answer)


def answer_line(handler: Handler, line: bytes) -> object:
    """None for a notification, and for a batch of nothing else."""
    try:
        message = json.loads(line.decode("utf-8-sig"), parse_constant=_refuse)
    except (ValueError, RecursionError) as error:
        hint = "Send one JSON-RPC message a line, in UTF-8."
        return _error(None, Refusal(methods.PARSE_ERROR, f"This line is not JSON: {error}. {hint}"))
    if isinstance(message, list) and message:
        answers = [_answer(handler, request) for request in message]
        return [answer for answer in answers if answer] or None
    return _answer(handler, message)


def _refuse(constant: str) -> None:
    raise ValueError(f"{constant} is not a JSON value")


def _answer(handler: Handler, request: object) -> dict[str, Any] | None:
    """None for a notification."""
    fields = request if isinstance(request, dict) else {}
    identifier = fields.get("id")
    usable = (
        identifier is None or type(identifier) in (str, int) or (type(identifier) is float and abs(identifier) < 1e300)
    )
    if not (usable and isinstance(fields.get("method"), str)):
        shape = '{"jsonrpc": "2.0", "id": 1, "method": "lookup", "params": {"query": "hard disk"}}'
        refusal = Refusal(methods.INVALID_REQUEST, f"This is not a request. Send one like {shape}.")
        return _error(identifier if usable else None, refusal)
    try:
        result = plain(handler(fields["method"], fields.get("params")))
        answer = {"jsonrpc": "2.0", "id": identifier, "result": result}
    except Refusal as refusal:
        answer = _error(identifier, refusal)
    return answer if "id" in fields else None


def _error(identifier: object, refusal: Refusal) -> dict[str, Any]:
    error: dict[str, object] = {"code": refusal.code, "message": str(refusal)}
    if refusal.data is not None:
        error["data"] = refusal.data
    return {"jsonrpc": "2.0", "id": identifier, "error": error}
