"""What we change in pygls: documents are ours to keep, and every bad or untimely request gets a plain answer."""

import asyncio
import sys
from collections import deque
from enum import Enum, EnumType, auto
from typing import Any

import attrs
from cattrs import transform_error
from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams
from pygls.protocol import LanguageServerProtocol
from pygls.protocol.json_rpc import JsonRPCNotification, JsonRPCRequestMessage

from transpot.frontends.jsonrpc.methods import INVALID_REQUEST

# pygls splits lines at characters that LSP does not, and splits them again for each request.
_OURS = (types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE, types.TEXT_DOCUMENT_DID_CLOSE)


class _Phase(Enum):
    NEW = auto()
    RUNNING = auto()
    SHUT_DOWN = auto()


def _member_or_value(value: object, kind: type[Enum]) -> object:
    """LSP asks that a value which a later version has added to an enumeration be no error."""
    try:
        return kind(value)
    except ValueError:
        return value


class Protocol(LanguageServerProtocol):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        for method in _OURS:
            del self.fm.builtin_features[method]
        for kind in vars(types).values():
            if isinstance(kind, EnumType):
                self._converter.register_structure_hook(kind, _member_or_value)
        self._phase = _Phase.NEW
        # The requests and notifications that have come and are not handled yet, in their order.
        self._waiting: deque[dict[str, Any]] = deque()
        self._is_held = False
        # pygls starts a request's handler in the event loop's next turn. This counts those that have yet to start.
        self._unstarted = 0

    def hold_messages(self) -> None:
        """Requests and notifications wait, in their order. Answers to our own requests do not."""
        self._is_held = True

    def release_messages(self) -> None:
        self._is_held = False
        self._handle_waiting()

    async def catch_up(self) -> None:
        """Returns once every message that is not held has been handled."""
        while self._unstarted:
            await asyncio.sleep(0)

    def receive(self, data: object) -> None:
        """Handles one decoded message."""
        if not isinstance(data, dict) or not isinstance(data.get("method", ""), str):
            return self.refuse(None, INVALID_REQUEST, "A message must be an object whose method is a string.")
        if not isinstance(data.get("id"), str | int | None):
            return self.refuse(None, INVALID_REQUEST, "An id must be a string or a whole number.")
        if not data.get("method"):
            return self._handle(data)
        self._waiting.append(data)
        self._handle_waiting()

    def _handle_waiting(self) -> None:
        """Lets no document change until each earlier request has started, and so has the version it asks about."""
        while self._waiting and not self._is_held and not (self._unstarted and self._waiting[0]["method"] in _OURS):
            data = self._waiting.popleft()
            self._handle(data)
            if data.get("id") is not None:
                self._unstarted += 1
                asyncio.get_running_loop().call_soon(self._count_a_start)

    def _count_a_start(self) -> None:
        self._unstarted -= 1
        self._handle_waiting()

    def _handle(self, data: dict[str, Any]) -> None:
        method = data.get("method", "")
        identifier = data.get("id")
        parameters = data.get("params")
        if refusal := self._untimely(method):
            if identifier is not None:
                self.refuse(identifier, *refusal)
            return
        if method in (types.SHUTDOWN, types.EXIT):
            # They have no parameters, which some clients write as {} or [].
            data = {**data, "params": None}
        if method == types.TEXT_DOCUMENT_INLINE_COMPLETION and isinstance(parameters, dict):
            # VS Code's client numbers the kinds of trigger as an earlier draft of LSP did. We need no context.
            data = {**data, "params": {**parameters, "context": {"triggerKind": 2}}}
        try:
            if method.startswith("transpot/") and identifier is not None:
                # As they came: pygls would turn their parameters into named tuples.
                message: Any = JsonRPCRequestMessage(identifier, method, self.VERSION, parameters)
            elif method and identifier is None and self.get_message_type(method) is None:
                message = JsonRPCNotification(method, self.VERSION, parameters)
            else:
                message = self.structure_message({**data, "jsonrpc": self.VERSION})
        except JsonRpcException as error:
            causes = "; ".join(transform_error(error.__cause__ or error, path="message")[:3])
            text = f"{method}: the parameters are not as LSP 3.17 defines them ({causes})."
            if method and identifier is not None:
                self.refuse(identifier, JsonRpcInvalidParams.CODE, text)
            else:
                print(text, file=sys.stderr)
            return
        if method and identifier is not None and not hasattr(message, "id"):
            return self.refuse(identifier, INVALID_REQUEST, f"{method} is a notification. Send it with no id.")
        self._phase = {types.INITIALIZE: _Phase.RUNNING, types.SHUTDOWN: _Phase.SHUT_DOWN}.get(method, self._phase)
        self.handle_message(message)

    def _untimely(self, method: str) -> tuple[int, str] | None:
        """The error for a method that may not come now."""
        if method in ("", types.EXIT):
            return None
        if self._phase is _Phase.SHUT_DOWN:
            return INVALID_REQUEST, "The server is shut down. Only `exit` may follow."
        if self._phase is _Phase.NEW and method != types.INITIALIZE:
            return types.ErrorCodes.ServerNotInitialized.value, "Send `initialize` first."
        if self._phase is _Phase.RUNNING and method == types.INITIALIZE:
            return INVALID_REQUEST, "The server is initialized already."
        return None

    def refuse(self, identifier: str | int | None, code: int, message: str) -> None:
        self._send_data({"jsonrpc": self.VERSION, "id": identifier, "error": {"code": code, "message": message}})

    def notify_plainly(self, method: str, params: object) -> None:
        """Sends dicts and lists as they are. pygls takes ten times as long over typed ones."""
        self._send_data({"jsonrpc": self.VERSION, "method": method, "params": params})

    def structured(self, data: object, kind: type[attrs.AttrsInstance]) -> Any:
        try:
            return self._converter.structure(data, kind)
        except Exception as error:
            raise JsonRpcInvalidParams("; ".join(transform_error(error, path="params")[:3])) from None
