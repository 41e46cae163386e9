"""The client that the makers of the Model Context Protocol publish."""

import os

from mcp import Client, StdioServerParameters

from support import TRANSPOT


def connected(*arguments, program=TRANSPOT, cwd=None, **options):
    command, *before = map(str, program)
    arguments = [*before, "mcp", *map(str, arguments)]
    return Client(StdioServerParameters(command=command, args=arguments, env=dict(os.environ), cwd=cwd), **options)


async def said(client, tool, is_error=False, **arguments):
    """As a model does, it calls again while the index is being built."""
    while True:
        result = await client.call_tool(tool, arguments)
        (content,) = result.content
        if not content.text.endswith("Call again."):
            assert result.is_error is is_error, content.text
            return content.text
