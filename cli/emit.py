"""`weir types` and `weir annotate`."""

import argparse
import difflib
import re
import sys

from analysis import Annotations, find_annotations, run_deep, write_declarations
from cli import terminal
from cli.places import shortened

_LINE = re.compile(r"[^\n]*\n|[^\n]+")


def run_types(arguments: argparse.Namespace) -> int:
    declarations = run_deep(lambda: write_declarations(arguments.path, arguments.out))
    _note(declarations.notes)
    count = len(declarations.written)
    terminal.write(f"Wrote {_count(count, 'declaration file')} to {terminal.harmless(arguments.out)}.\n")
    return 0


def run_annotate(arguments: argparse.Namespace) -> int:
    found, notes = run_deep(lambda: find_annotations(arguments.path))
    _note(notes)
    for each in found:
        if arguments.write:
            each.write()
        else:
            terminal.write(_diff(each))
    files = _count(len(found), "file")
    summary = (
        f"Annotated {files}." if arguments.write else f"{files} would change. Use --write to change them."
    )
    print(summary if found else "There is nothing to annotate.", file=sys.stderr)
    return 0


def _note(notes: list[str]) -> None:
    for note in notes:
        print(f"weir: Left out {terminal.harmless(note)}", file=sys.stderr)


def _count(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _diff(annotations: Annotations) -> str:
    """As `git apply` takes it. On a terminal, what would command it is spelt out."""
    name = terminal.harmless(shortened(annotations.path))
    before, after = _LINE.findall(annotations.before), _LINE.findall(annotations.after)
    lines = list(difflib.unified_diff(before, after, f"a/{name}", f"b/{name}"))
    if sys.stdout.isatty():
        return "".join(
            ["\t".join(map(terminal.harmless, line.rstrip("\r\n").split("\t"))) + "\n" for line in lines]
        )
    return "".join(
        [line if line.endswith("\n") else line + "\n\\ No newline at end of file\n" for line in lines]
    )
