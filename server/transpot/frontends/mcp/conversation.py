"""The protocol's methods, in the versions that start with a handshake and in those that have none."""

from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from transpot.errors import did_you_mean
from transpot.frontends.jsonrpc.methods import INVALID_PARAMETERS, UNKNOWN_METHOD, Refusal
from transpot.frontends.mcp.memories import Memories
from transpot.frontends.mcp.model_tools import INSTRUCTIONS, TOOLS

# Oldest first.
_WITH_A_HANDSHAKE = ("2024-11-05", "2025-03-26", "2025-06-18", "2025-11-25")
_WITHOUT = ("2026-07-28",)
_UNSUPPORTED_VERSION = -32022
_PREFIX = "io.modelcontextprotocol/"
_OFFER = {"capabilities": {"tools": {}}, "instructions": INSTRUCTIONS}
_NOT_TO_BE_CACHED = {"cacheScope": "private", "ttlMs": 0}


def answer(memories: Memories, method: str, parameters: object) -> dict[str, Any]:
    if not isinstance(parameters, dict | None):
        raise Refusal(INVALID_PARAMETERS, "params: this must be an object.")
    given = parameters or {}
    server = {"name": "transpot", "title": "Transpot", "version": version("transpot")}
    if method == "initialize":
        asked = given.get("protocolVersion")
        agreed = asked if asked in _WITH_A_HANDSHAKE else _WITH_A_HANDSHAKE[-1]
        return {"protocolVersion": agreed, "serverInfo": server, **_OFFER}
    meta = given.get("_meta")
    stated = meta.get(f"{_PREFIX}protocolVersion") if isinstance(meta, dict) else None
    if stated is None and method != "server/discover":
        return _result(memories, method, given)
    if stated not in (None, *_WITHOUT):
        versions = {"supported": _WITHOUT, "requested": str(stated)[:80]}
        raise Refusal(_UNSUPPORTED_VERSION, "This version of the protocol is not supported.", versions)
    caching = {} if method == "tools/call" else _NOT_TO_BE_CACHED
    envelope = {"resultType": "complete", "_meta": {f"{_PREFIX}serverInfo": server}}
    return _result(memories, method, given) | caching | envelope


def _result(memories: Memories, method: str, parameters: Mapping[str, object]) -> dict[str, Any]:
    match method:
        case "ping":
            return {}
        case "server/discover":
            return {"supportedVersions": _WITHOUT, **_OFFER}
        case "tools/list":
            return {"tools": [tool.described(name) for name, tool in TOOLS.items()]}
        case "tools/call":
            return _called(memories, str(parameters.get("name"))[:80], parameters.get("arguments"))
    raise Refusal(UNKNOWN_METHOD, f"There is no method '{method[:80]}'. This server has only tools.")


def _called(memories: Memories, name: str, arguments: object) -> dict[str, Any]:
    """A refusal is a result, so that the model reads it and can ask again."""
    if name not in TOOLS:
        raise Refusal(INVALID_PARAMETERS, f"There is no tool '{name}'. {did_you_mean(name, [*TOOLS])}")
    try:
        text = TOOLS[name].called(name, memories, arguments)
    except Refusal as refusal:
        return {"content": [{"type": "text", "text": str(refusal)}], "isError": True}
    return {"content": [{"type": "text", "text": text}], "isError": False}
