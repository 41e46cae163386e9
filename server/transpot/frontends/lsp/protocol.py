"""What we change in pygls: documents are ours to keep, and every bad request gets a plain answer."""

import sys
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


class Protocol(LanguageServerProtocol):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        for method in _OURS:
            del self.fm.builtin_features[method]

    def receive(self, data: object) -> None:
        """Handles one decoded message."""
        if not isinstance(data, dict) or not isinstance(data.get("method", ""), str):
            return self.refuse(None, INVALID_REQUEST, "A message must be an object whose method is a string.")
        method = data.get("method", "")
        identifier = data.get("id")
        parameters = data.get("params")
        if not isinstance(identifier, str | int | None):
            return self.refuse(None, INVALID_REQUEST, "An id must be a string or a whole number.")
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
        self.handle_message(message)

    def refuse(self, identifier: str | int | None, code: int, message: str) -> None:
        self._send_data({"jsonrpc": self.VERSION, "id": identifier, "error": {"code": code, "message": message}})

    def structured(self, data: object, kind: type[attrs.AttrsInstance]) -> Any:
        try:
            return self._converter.structure(data, kind)
        except Exception as error:
            raise JsonRpcInvalidParams("; ".join(transform_error(error, path="params")[:3])) from None
