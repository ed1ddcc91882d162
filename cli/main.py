"""Reads the command line and runs one command."""

import argparse
import gc
import logging
import sys
from typing import NoReturn

from analysis import DEBUG_VIEWS, VERSION, CannotRun, is_compiled
from cli import terminal
from cli.check import CANNOT_RUN, run_check
from cli.debug import run_debug
from cli.emit import run_annotate, run_types
from cli.explain import run_explain
from cli.formats import FORMATS
from cli.why import run_why

_INTERRUPTED = 130  # what shells report for Ctrl-C


def main() -> int:
    terminal.prepare_streams()
    arguments = _parser().parse_args()
    try:
        status: int = arguments.run(arguments)
    except CannotRun as error:
        print(f"weir: {terminal.harmless(str(error))}", file=sys.stderr)
        return CANNOT_RUN
    except MemoryError:
        print("weir: The system has too little memory for Weir.", file=sys.stderr)
        return CANNOT_RUN
    except KeyboardInterrupt:
        return _INTERRUPTED
    except Exception:
        logging.getLogger("weir").exception("Internal error")
        return CANNOT_RUN
    gc.freeze()  # spares the collection at exit, which would walk all that the command has made
    return status


def _run_server(_: argparse.Namespace) -> NoReturn:
    from lsp.supervisor import supervise

    supervise()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="weir", description="Infers types for plain JavaScript.")
    build = "compiled" if is_compiled() else "pure Python"
    parser.add_argument("--version", action="version", version=f"weir {VERSION} ({build})")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    check = commands.add_parser(
        "check",
        help="report the faults in files and folders",
        epilog="Exits with 0 if there are no errors, 1 if there are, and 2 if it could not run.",
    )
    check.add_argument("paths", nargs="*", default=["."], metavar="PATH", help="default: the current folder")
    check.add_argument("--format", choices=list(FORMATS), default="text", help="default: text")
    check.add_argument("--max-warnings", type=_count, metavar="N", help="fail on more than N warnings")
    check.add_argument("--baseline", metavar="FILE", help="leave out the known problems in this file")
    check.add_argument("--update-baseline", action="store_true", help="write all problems to the baseline")
    check.add_argument("--fix", action="store_true", help="apply the quick fixes that are sure")
    check.add_argument("--jobs", type=_count, default=0, metavar="N", help="processes; default: automatic")
    check.add_argument("--no-cache", action="store_true", help="neither read nor write the cache")
    check.set_defaults(run=run_check)

    why = commands.add_parser("why", help="show where the values at a place come from")
    why.add_argument(
        "place", metavar="FILE:LINE:COLUMN", help="of a variable or a property; both count from 1"
    )
    why.set_defaults(run=run_why)

    types = commands.add_parser("types", help="write a declaration file for each module")
    types.add_argument("path", nargs="?", default=".", metavar="PATH", help="default: the current folder")
    types.add_argument("--out", required=True, metavar="DIR", help="the folder to write them to")
    types.set_defaults(run=run_types)

    annotate = commands.add_parser("annotate", help="write inferred types into the source as JSDoc")
    annotate.add_argument("path", nargs="?", default=".", metavar="PATH", help="default: the current folder")
    annotate.add_argument("--write", action="store_true", help="change the files; default: print a diff")
    annotate.set_defaults(run=run_annotate)

    explain = commands.add_parser("explain", help="explain a rule, or list them all")
    explain.add_argument("rule", nargs="?", metavar="RULE", help="a code, such as missing-property")
    explain.set_defaults(run=run_explain)

    debug = commands.add_parser("debug", help="look into the analysis of a file; the output may change")
    debug.add_argument("view", choices=DEBUG_VIEWS, help="its constraints, their values, or its failing uses")
    debug.add_argument("file", metavar="FILE")
    debug.set_defaults(run=run_debug)

    server = commands.add_parser("server", help="run the language server on standard input and output")
    server.add_argument("--stdio", action="store_true", help="accepted because editors pass it")
    server.add_argument("--clientProcessId", help=argparse.SUPPRESS)  # `initialize` repeats it
    server.set_defaults(run=_run_server)
    return parser


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 0 or more")
    return int(text)
