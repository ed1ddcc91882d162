"""A suite is a file of declarations and cases. Each case has TypeScript's answer beside it:

    declare function first<T>(list: T[]): T;
    type> keyof { a: 1 }  //=> "a"
    js> first(["a"])  //=> string

Where the evaluator is known to differ, its own answer follows after `//!!`, and a comment says why.
"""

from dataclasses import dataclass
from pathlib import Path

HOME = Path(__file__).parent
KINDS = ("type", "js")
ANSWER, DIFFERENCE = "  //=> ", "  //!! "
REJECTED = "error"  # the answer to a case that TypeScript reports


@dataclass
class Case:
    line: int
    kind: str
    text: str
    answer: str
    known_difference: str

    def written(self):
        difference = DIFFERENCE + self.known_difference if self.known_difference else ""
        return f"{self.kind}> {self.text}{ANSWER}{self.answer}{difference}"


class Suite:
    def __init__(self, name, text):
        self.name = name
        self.lines = text.splitlines()
        self.cases = []
        for number, line in enumerate(self.lines):
            kind, _, rest = line.partition("> ")
            if kind in KINDS:
                rest, _, difference = rest.partition(DIFFERENCE)
                written, _, answer = rest.partition(ANSWER)
                self.cases.append(Case(number, kind, written, answer, difference))

    def as_typescript(self, with_expressions):
        """Each case stays on its line, and is named for it."""
        lines = list(self.lines)
        for case in self.cases:
            if case.kind == "type":
                lines[case.line] = f"type case{case.line} = {case.text};"
            else:
                lines[case.line] = f"const case{case.line} = {case.text};" if with_expressions else ""
        return "\n".join([*lines, "declare function probe(value: unknown): any;", "export {};"])

    def written(self):
        lines = list(self.lines)
        for case in self.cases:
            lines[case.line] = case.written()
        return "\n".join(lines) + "\n"


def suites_in(folder):
    paths = sorted((HOME / folder).glob("*.txt"))
    return [Suite(f"{folder}/{path.stem}", path.read_text(encoding="utf-8")) for path in paths]
