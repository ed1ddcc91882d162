"""The entry point.

It imports nothing before it knows the command, so that the server's supervisor stays small.
"""

import sys


def main() -> int:
    if sys.argv[1:2] == ["server"] and all(map(_is_editors_option, sys.argv[2:])):
        from lsp.supervisor import supervise

        supervise()
    import gc

    gc.disable()  # imports make no garbage
    from cli import main as command_line

    gc.freeze()
    gc.enable()
    return command_line.main()


def _is_editors_option(argument: str) -> bool:
    return argument == "--stdio" or argument.startswith("--clientProcessId=")
