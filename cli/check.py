"""`weir check`."""

import argparse
import logging
import os
import sys

from analysis import Report, check, run_deep
from cli import terminal
from cli.formats import FORMATS

CLEAN, FAULTY, CANNOT_RUN = 0, 1, 2


class _ErrorLog(logging.StreamHandler):  # type: ignore[type-arg]
    """Prints Weir's log, and remembers whether it held an internal error."""

    has_error = False

    def emit(self, record: logging.LogRecord) -> None:
        self.has_error |= record.levelno >= logging.ERROR
        super().emit(record)

    def format(self, record: logging.LogRecord) -> str:
        return "weir: " + "\n".join(map(terminal.harmless, super().format(record).split("\n")))


def run_check(arguments: argparse.Namespace) -> int:
    log = _ErrorLog()
    logging.getLogger("weir").addHandler(log)
    report = _report(arguments)
    terminal.write(FORMATS[arguments.format](report))
    if log.has_error or any(each.code == "internal-error" for each in report.diagnostics):
        print("weir: An internal error left the check incomplete.", file=sys.stderr)
        return CANNOT_RUN
    severities = [each.severity for each in report.diagnostics]
    if arguments.max_warnings is not None and severities.count("warning") > arguments.max_warnings:
        print(f"weir: There are more warnings than the {arguments.max_warnings} allowed.", file=sys.stderr)
        return FAULTY
    return FAULTY if "error" in severities else CLEAN


def _report(arguments: argparse.Namespace) -> Report:
    paths = [os.path.abspath(path) for path in arguments.paths]
    line = terminal.ProgressLine()
    try:
        return run_deep(
            lambda: check(
                paths,
                jobs=arguments.jobs,
                use_cache=not arguments.no_cache,
                on_progress=line.show,
                is_guarded=True,
            )
        )
    finally:
        line.clear()
