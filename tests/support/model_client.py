"""The client that the makers of the Model Context Protocol publish."""

import os
from contextlib import asynccontextmanager

import anyio
from mcp import Client, StdioServerParameters, types
from mcp.shared.message import SessionMessage

from support import in_process


def connected(*arguments, program=None, cwd=None, **options):
    """The server is a thread, unless a `program` is given to start, such as `support.TRANSPOT`."""
    arguments = ["mcp", *map(str, arguments)]
    if not program:
        return Client(_transport(in_process.Server(arguments, cwd)), **options)
    command, *before = map(str, program)
    parameters = StdioServerParameters(command=command, args=[*before, *arguments], env=dict(os.environ), cwd=cwd)
    return Client(parameters, **options)


@asynccontextmanager
async def _transport(server):
    to_client, received = anyio.create_memory_object_stream(100)
    sent, from_client = anyio.create_memory_object_stream(100)

    async def read():
        with to_client, server.stdout:
            while line := await anyio.to_thread.run_sync(server.stdout.readline):
                await to_client.send(SessionMessage(types.jsonrpc_message_adapter.validate_json(line, by_name=False)))

    async def write():
        with from_client:
            async for one in from_client:
                server.stdin.write(one.message.model_dump_json(by_alias=True, exclude_unset=True).encode() + b"\n")
                server.stdin.flush()

    async with anyio.create_task_group() as tasks:
        tasks.start_soon(read)
        tasks.start_soon(write)
        try:
            yield received, sent
        finally:
            server.kill()
            tasks.cancel_scope.cancel()
    assert server.wait() == 0


async def said(client, tool, is_error=False, **arguments):
    """As a model does, it calls again while the index is being built."""
    while True:
        result = await client.call_tool(tool, arguments)
        (content,) = result.content
        if not content.text.endswith("Call again."):
            assert result.is_error is is_error, content.text
            return content.text
