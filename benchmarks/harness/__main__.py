"""Measures Weir beside its peers. benchmarks/README.md gives the method of each figure."""

import argparse
import shutil
import sys
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from . import (
    checking,
    corpus,
    diff,
    differential,
    emitting,
    memory,
    quality,
    requests,
    retyping,
    ripple,
    scale,
    servers,
)
from .corpus import Project
from .downloads import CACHE, HOME, SetupError, compiled_weir
from .processes import ServerError
from .report import Figures, Table, ratios
from .servers import Server

WITH_TYPESCRIPT = ["weir", "ts5", "ts7"]
DECLARED = ["express", "commander", "semver", "js-yaml", "markdown-it"]


@dataclass(frozen=True)
class Cost:
    """A benchmark of time or memory."""

    summary: str
    measure: Callable[[Project, Server], Figures]
    projects: list[str]
    servers: list[str]


COSTS = {
    "retyping": Cost(
        "real statements typed again, a character at a time",
        retyping.measure,
        ["express", "commander", "eslint"],
        WITH_TYPESCRIPT,
    ),
    "ripple": Cost("from an edit to its importers' diagnostics", ripple.measure, ["eslint"], WITH_TYPESCRIPT),
    "check": Cost("a whole project, with no cache", checking.whole, ["eslint"], WITH_TYPESCRIPT),
    "recheck": Cost(
        "a second check, with the cache, after one edit", checking.again, ["eslint"], WITH_TYPESCRIPT
    ),
    "workers": Cost("a check with one worker against two", checking.workers, ["eslint"], ["weir"]),
    "scale": Cost("ten times the code, and a million lines", scale.measure, ["commander"], ["weir"]),
    "memory": Cost("memory over 4,000 edits", memory.measure, ["commander"], ["weir"]),
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="benchmarks/run.py", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)

    def add(name: str, summary: str, projects: list[str], names: list[str]) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=summary, description=summary)
        default = " ".join(projects) or "all but the large ones"
        command.add_argument("projects", nargs="*", default=projects, help=f"default: {default}")
        command.add_argument(
            "--corpus", type=Path, default=HOME / "corpus", help="a folder with a projects.json"
        )
        command.add_argument(
            "--weir", help="the command to measure; default: this checkout, built and installed"
        )
        command.set_defaults(allowed_servers=names, servers=",".join(names))
        if len(names) > 1:
            command.add_argument("-s", "--servers", help="default: %(default)s")
        return command

    judging = add(
        "quality", "alarms, planted bugs, hovers, completion, definitions", [], [*WITH_TYPESCRIPT, "tern"]
    )
    judging.add_argument("-v", "--verbose", action="store_true", help="list every miss")
    comparing = add("diff", "the diagnostics added or removed since a saved run", [], ["weir"])
    comparing.add_argument("--save", action="store_true", help="save this run instead of comparing it")
    comparing.add_argument(
        "--baseline", type=Path, default=CACHE / "baseline.json", help="default: %(default)s"
    )
    add("requests", "every kind of request, at one size and at ten times that", ["commander"], ["weir"])
    for name, summary, projects in (
        ("declarations", "the declaration files of `weir types`, beside TypeScript's own", DECLARED),
        ("annotations", "the JSDoc of `weir annotate`, under TypeScript's checkJs", [*DECLARED, "postcss"]),
    ):
        emitted = add(name, summary, projects, ["weir", "ts5"] if name == "declarations" else ["weir"])
        emitted.add_argument("-v", "--verbose", action="store_true", help="list every error")
    for name, cost in COSTS.items():
        add(name, cost.summary, cost.projects, cost.servers)
    summary = "the evaluator of declared types against TypeScript"
    typing = commands.add_parser("types", help=summary, description=summary)
    typing.add_argument("--python", help="one with Weir installed; default: this checkout, compiled")
    typing.add_argument("options", nargs="*", help="after `--`: names of suites, or options; try `-- --help`")
    return parser


def _server(name: str, args: argparse.Namespace) -> Server:
    if name not in args.allowed_servers:
        raise SetupError(f"`{args.command}` runs {', '.join(args.allowed_servers)}, not {name}.")
    if name != "weir":
        return servers.peer(name)
    command = shutil.which(args.weir or compiled_weir())
    if not command:
        raise SetupError(f"There is no command {args.weir}.")
    return servers.weir(str(Path(command).absolute()))


def _report_quality(projects: list[Project], contestants: list[Server], verbose: bool) -> None:
    table = Table()
    for server in contestants:
        totals: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for project in projects:
            tally = quality.measure(project, server, print if verbose else lambda _: None)
            table.add(project.name, server.name, quality.figures(tally))
            totals["applications" if project.is_application else "libraries"] += tally
        for kind, total in totals.items():
            table.add(kind, server.name, quality.figures(total))


def _report_emitted(command: str, projects: list[Project], contestants: list[Server], verbose: bool) -> None:
    table, log = Table(), print if verbose else lambda _: None
    for project in projects:
        for server in contestants:
            weir = server.check[0] if server.name == "weir" else None
            if command == "declarations":
                table.add(project.name, server.name, emitting.declarations(project, weir, log))
            elif weir:
                table.add(project.name, server.name, emitting.annotations(project, weir, log))


def _report_cost(cost: Cost, projects: list[Project], contestants: list[Server]) -> None:
    table = Table()
    for project in projects:
        results = {}
        for server in contestants:
            results[server.name] = cost.measure(project, server)
            table.add(project.name, server.name, results[server.name])
        if ours := results.pop("weir", None):
            for name, theirs in results.items():
                table.add(project.name, f"weir / {name}", ratios(ours, theirs))


def main() -> int:
    args = _parser().parse_args()
    try:
        if args.command == "types":
            return differential.run(args.python, args.options)
        projects = corpus.load(args.corpus, args.projects)
        contestants = [_server(name, args) for name in args.servers.split(",")]
        if args.command == "quality":
            _report_quality(projects, contestants, args.verbose)
        elif args.command == "diff":
            (diff.save if args.save else diff.compare)(projects, contestants[0], args.baseline)
        elif args.command in ("declarations", "annotations"):
            _report_emitted(args.command, projects, contestants, args.verbose)
        elif args.command == "requests":
            requests.report(projects, contestants[0], Table("request").add)
        else:
            _report_cost(COSTS[args.command], projects, contestants)
    except (SetupError, ServerError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
