"""Reads LSP's framed messages. Unlike pygls's reader, it answers bad ones, has a size limit and never delays exit."""

import asyncio
import json
import re
import threading
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

from transpot.base.limits import LSP_MESSAGE_BYTES, too_large
from transpot.frontends.jsonrpc.methods import INVALID_REQUEST, PARSE_ERROR, Refusal
from transpot.frontends.lsp.protocol import Protocol

_LENGTH = re.compile(rb"content-length:\s*(\d{1,18})", re.I)
_LONGEST_HEADER = 2**16


async def listen(reader: BinaryIO, protocol: Protocol) -> None:
    """Returns when the input ends."""
    loop = asyncio.get_running_loop()
    ended = asyncio.Event()

    def read() -> None:
        # The loop is closed once the client has said `exit`.
        with suppress(RuntimeError):
            for message in _messages(reader):
                if isinstance(message, Refusal):
                    loop.call_soon_threadsafe(protocol.refuse, None, message.code, str(message))
                else:
                    loop.call_soon_threadsafe(protocol.receive, message)
            loop.call_soon_threadsafe(ended.set)

    threading.Thread(target=read, daemon=True).start()
    await ended.wait()
    await protocol.catch_up()


def _messages(reader: BinaryIO) -> Iterator[object]:
    length = None
    while header := reader.readline(_LONGEST_HEADER):
        if match := _LENGTH.search(header):
            length = int(match[1])
        if header.strip() or length is None:
            continue
        if length > LSP_MESSAGE_BYTES:
            yield Refusal(INVALID_REQUEST, too_large("This message", LSP_MESSAGE_BYTES))
            while length and (skipped := len(reader.read(min(length, 2**20)))):
                length -= skipped
        else:
            try:
                yield json.loads(reader.read(length))
            except (ValueError, RecursionError) as error:
                yield Refusal(PARSE_ERROR, f"This message is not JSON in UTF-8: {error}.")
        length = None
