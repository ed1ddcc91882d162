"""Which of Weir's diagnostics a change added or removed."""

import json
from collections import Counter
from pathlib import Path

from .checking import check
from .corpus import Project
from .downloads import SetupError
from .servers import Server


def save(projects: list[Project], weir: Server, baseline: Path) -> None:
    saved = {project.name: _diagnostics(project, weir) for project in projects}
    baseline.parent.mkdir(parents=True, exist_ok=True)
    baseline.write_text(json.dumps(saved, indent=1))
    print(f"Saved {sum(map(len, saved.values()))} diagnostics in {baseline}")


def compare(projects: list[Project], weir: Server, baseline: Path) -> None:
    saved = json.loads(baseline.read_text()) if baseline.exists() else {}
    missing = [project.name for project in projects if project.name not in saved]
    if missing:
        raise SetupError(f"{baseline} has no run on {', '.join(missing)}. Make one with `diff --save`.")
    totals: Counter[str] = Counter()
    for project in projects:
        before, after = Counter(saved[project.name]), Counter(_diagnostics(project, weir))
        for sign, changed in (("-", before - after), ("+", after - before)):
            totals[sign] += changed.total()
            for line in changed.elements():
                print(f"{sign} {project.root}/{line}")
    print(f"{totals['+']} added, {totals['-']} removed")


def _diagnostics(project: Project, weir: Server) -> list[str]:
    with weir.working_in(project.root) as site:
        report = json.loads(check(site, *weir.uncached, "--format", "json"))
    return ["{path}:{line}:{column} {severity} [{code}] {message}".format(**d) for d in report["diagnostics"]]
