"""Figures, printed as a Markdown table a row at a time, since a row can take minutes."""

import math
import statistics
import time

Figures = dict[str, float]

LABEL_WIDTH = 17
FIGURE_WIDTH = 7


def ms_since(start: float) -> float:
    return 1000 * (time.perf_counter() - start)


def spread(waits: list[float], prefix: str = "") -> Figures:
    return {
        f"{prefix}median_ms": statistics.median(waits),
        f"{prefix}ninetieth_ms": statistics.quantiles(waits, n=10, method="inclusive")[-1],
        f"{prefix}worst_ms": max(waits),
    }


def ratios(ours: Figures, theirs: Figures) -> Figures:
    """Of the times and sizes. Below 1, ours is the better."""
    costs = [name for name in ours if name.endswith(("_ms", "_mb")) and theirs[name]]
    return {name: round(ours[name] / theirs[name], 2) for name in costs}


class Table:
    def __init__(self, second_label: str = "server") -> None:
        self._labels = ["project", second_label]
        self._columns: list[str] = []

    def add(self, project: str, label: str, figures: Figures) -> None:
        if not self._columns:
            self._columns = list(figures)
            self._print([*self._labels, *self._columns])
            self._print(["---"] * (2 + len(self._columns)))
        self._print([project, label, *(_cell(figures.get(name)) for name in self._columns)])

    def _print(self, cells: list[str]) -> None:
        widths = [LABEL_WIDTH, LABEL_WIDTH, *(max(len(name), FIGURE_WIDTH) for name in self._columns)]
        print("|", " | ".join(map(str.ljust, cells, widths)), "|", flush=True)


def _cell(figure: float | None) -> str:
    if figure is None or math.isnan(figure):
        return ""
    return f"{figure:.0f}" if figure >= 100 else f"{figure:.3g}"
