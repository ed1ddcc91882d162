"""`weir debug`."""

import argparse

from analysis import debug, run_deep
from cli import terminal


def run_debug(arguments: argparse.Namespace) -> int:
    text = run_deep(lambda: debug(arguments.view, arguments.file))
    terminal.write("".join([terminal.harmless(line) + "\n" for line in text.splitlines()]))
    return 0
