"""`weir check`."""

import argparse
import logging
import os
import sys
from dataclasses import replace
from functools import partial

from analysis import CannotRun, Fixer, Report, check, run_deep
from cli import terminal
from cli.baseline import Baseline
from cli.formats import FORMATS
from cli.formats.as_text import counted

CLEAN, FAULTY, CANNOT_RUN = 0, 1, 2
_FIX_ROUNDS = 10  # one fix can bring the next fault to light, as in `usre.nmae`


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
    if arguments.update_baseline and arguments.baseline is None:
        raise CannotRun("--update-baseline needs --baseline FILE, which says where to write it.")
    baseline = None if arguments.baseline is None else Baseline(arguments.baseline, arguments.update_baseline)
    report, fixer = _report(arguments), Fixer(arguments.paths)
    if arguments.fix:
        report = _fix(arguments, report, fixer, None if arguments.update_baseline else baseline)
    is_incomplete = log.has_error or any(each.code == "internal-error" for each in report.diagnostics)
    notes = [_fix_note(fixer)] if fixer.fixed else []
    if baseline is not None:
        if arguments.update_baseline and not is_incomplete:
            size = baseline.update(report, arguments.paths)
            notes.append(f"Wrote {counted(size, 'problem')} to the baseline '{arguments.baseline}'.")
        whole, report = report, replace(report, diagnostics=baseline.unknown(report))
        if not arguments.update_baseline:
            notes += _baseline_notes(
                len(whole.diagnostics) - len(report.diagnostics), baseline.entries_for(whole)
            )
    terminal.write(FORMATS[arguments.format](report))
    for note in [*notes, *fixer.failures.values()]:
        print(f"weir: {terminal.harmless(note)}", file=sys.stderr)
    if is_incomplete:
        print("weir: An internal error left the check incomplete.", file=sys.stderr)
    return CANNOT_RUN if is_incomplete or fixer.failures else _status(arguments, report)


def _fix(arguments: argparse.Namespace, report: Report, fixer: Fixer, baseline: Baseline | None) -> Report:
    """What remains afterwards. What the baseline hides is left as it is."""
    for _ in range(_FIX_ROUNDS):
        shown = report.diagnostics if baseline is None else baseline.unknown(report)
        if not run_deep(partial(fixer.fix, shown)):
            break
        report = _report(arguments)
    return report


def _fix_note(fixer: Fixer) -> str:
    return f"Made {counted(sum(fixer.fixed.values()), 'change')} in {counted(len(fixer.fixed), 'file')}."


def _baseline_notes(hidden: int, entries: int) -> list[str]:
    notes = [f"The baseline hides {counted(hidden, 'problem')}."] if hidden else []
    if entries > hidden:
        gone = counted(entries - hidden, "problem")
        notes.append(f"The baseline has {gone} that the code no longer has; run --update-baseline.")
    return notes


def _status(arguments: argparse.Namespace, report: Report) -> int:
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
