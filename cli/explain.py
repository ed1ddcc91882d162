"""`weir explain`."""

import argparse

from analysis import RULES, CannotRun, nearest
from cli import terminal

NOT_RULES = {
    "bad-settings": "A weir.json has a wrong key or value, or is not valid JSON.",
    "not-checked": "A file is binary, unreadable or past one of Weir's limits, so it was left out.",
    "internal-error": "Weir itself failed on a file. This is a bug in Weir, not in the file.",
}
_DEFAULTS = {"strict": "on in the strict profile only", "off": "off unless weir.json turns it on"}


def run_explain(arguments: argparse.Namespace) -> int:
    terminal.write(_listing() if arguments.rule is None else _explanation(arguments.rule))
    return 0


def _listing() -> str:
    column = max(map(len, RULES))
    return "".join(
        f"{terminal.paint(code.ljust(column), 'strong')}  {rule.default:7}  {rule.summary}\n"
        for code, rule in sorted(RULES.items())
    )


def _explanation(code: str) -> str:
    heading = terminal.paint(code, "strong")
    if code in NOT_RULES:
        return f"{heading}: {NOT_RULES[code]}\n"
    if code not in RULES:
        meant = nearest(code, [*RULES, *NOT_RULES])
        advice = f"did you mean '{meant}'?" if meant else "`weir explain` lists the rules."
        raise CannotRun(f"'{code}' is not a rule; {advice}")
    rule = RULES[code]
    default = _DEFAULTS.get(rule.default, rule.default)
    return f"{heading}: {rule.summary}\nDefault: {default}\n\n{rule.explanation.strip()}\n"
