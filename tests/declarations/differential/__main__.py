"""Asks TypeScript and the evaluator about every case, and lists where they differ."""

import argparse
import gc
import json
import statistics
import subprocess
import sys
from pathlib import Path

from .answers import Answers
from .generator import generated_suite
from .suites import HOME, REJECTED, suites_in

RECORDED_SEED, RECORDED_COUNT = 0, 300
COLUMNS = ["suite", "cases", "equal", "known", "new", "median_ms", "worst_ms", "worst_first_ms"]


def ask_typescript(suites, packages):
    paths = [packages / (suite.name.replace("/", "-") + ".ts") for suite in suites]
    for suite, path in zip(suites, paths, strict=True):
        path.write_text(suite.as_typescript(with_expressions=True), encoding="utf-8")
    command = ["node", str(HOME / "oracle.cjs"), *map(str, paths)]
    output = subprocess.run(command, cwd=packages, check=True, stdout=subprocess.PIPE).stdout
    for suite, found in zip(suites, json.loads(output), strict=True):
        for case in suite.cases:
            case.answer = found.pop(str(case.line)).get("answer", REJECTED)
        for line, fault in found.items():
            sys.exit(f"{suite.name}:{int(line) + 1}: {fault['error']}")
        if suite.name.endswith("generated"):  # much of what is generated makes no sense
            for case in suite.cases:
                suite.lines[case.line] = ""
            suite.cases = [case for case in suite.cases if case.answer != REJECTED]


def compare(suite, packages):
    """Returns its row of the table. The first evaluation of a case also reads the declarations."""
    gc.collect()
    answers, equal, known, first, again = Answers(suite, packages), 0, 0, [], []
    for case in suite.cases:
        ours = answers.to(case)
        first.append(answers.milliseconds)
        answers.to(case)
        again.append(answers.milliseconds)
        if ours == case.answer:
            equal += 1
        elif ours == case.known_difference:
            known += 1
        else:
            print(f"{suite.name}:{case.line + 1}: {case.text}")
            print(f"  TypeScript: {case.answer}\n  Weir:       {ours}")
    counts = [len(suite.cases), equal, known, len(suite.cases) - equal - known]
    return [suite.name, *counts, *(f"{ms:.1f}" for ms in (statistics.median(again), max(again), max(first)))]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", type=Path, help="a folder with TypeScript and the libraries installed")
    parser.add_argument("suites", nargs="*", help="parts of their names; default: all")
    parser.add_argument("--seed", type=int, default=1, help="of the generated cases")
    parser.add_argument("--count", type=int, default=3000, help="of the generated cases")
    parser.add_argument("--record", action="store_true", help="write TypeScript's answers into the suites")
    parser.add_argument("--recorded", action="store_true", help="use those answers, and don't run TypeScript")
    options = parser.parse_intermixed_args()
    suites = suites_in("cases") + suites_in("libraries")
    if options.record:
        suites = [suite for suite in suites if suite.name != "cases/generated"]
        suites.append(generated_suite("cases/generated", RECORDED_SEED, RECORDED_COUNT))
    elif not options.recorded:
        suites.append(generated_suite("generated", options.seed, options.count))
    suites = [suite for suite in suites if any(part in suite.name for part in options.suites or [""])]
    if not options.recorded:
        ask_typescript(suites, options.packages)
    for suite in suites if options.record else []:
        (HOME / f"{suite.name}.txt").write_text(suite.written(), encoding="utf-8")
    gc.disable()  # as Weir does during a request
    rows = [compare(suite, options.packages) for suite in suites]
    totals = [sum(row[column] for row in rows) for column in range(1, 5)]
    for row in [COLUMNS, ["---"] * len(COLUMNS), *rows, ["all", *totals, "", "", ""]]:
        print(
            f"| {row[0]:24} |",
            " | ".join(str(cell).rjust(len(COLUMNS[at + 1])) for at, cell in enumerate(row[1:])),
            "|",
        )
    return 1 if any(row[4] for row in rows if row[0] != "generated") else 0  # none of those is marked known


if __name__ == "__main__":
    sys.exit(main())
