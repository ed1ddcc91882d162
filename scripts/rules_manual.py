"""Writes docs/rules.md from the rules' own explanations. Run it as `python -m scripts.rules_manual`."""

from pathlib import Path

from analysis import RULES

PAGE = Path(__file__).resolve().parent.parent / "docs" / "rules.md"
INTRODUCTION = """\
# Rules

<!-- Made by scripts/rules_manual.py from analysis/rules/. Edit a rule's explanation, and run it again. -->

`weir explain RULE` prints the same text. A rule whose default is `strict` is a warning under the strict
profile, and off otherwise. [Settings](settings.md) says how to change a severity or silence a line.

| Rule | Default | Reports |
| --- | --- | --- |
"""


def manual() -> str:
    rows = [f"| [`{code}`](#{code}) | {rule.default} | {rule.summary} |\n" for code, rule in RULES.items()]
    sections = [f"\n## {code}\n\n{rule.summary}\n\n{rule.explanation}\n" for code, rule in RULES.items()]
    return INTRODUCTION + "".join(rows + sections)


if __name__ == "__main__":
    PAGE.write_text(manual(), encoding="utf-8", newline="\n")
