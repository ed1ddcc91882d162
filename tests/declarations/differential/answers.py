"""The evaluator's answers to the cases of a suite."""

import time

from analysis.base.stack import run_deep
from analysis.declarations.binding.library import Library
from analysis.declarations.evaluation.evaluator import Evaluator
from analysis.declarations.parsing.outline import references
from analysis.project.packages import Packages
from analysis.project.resolution.resolver import Resolver
from analysis.syntax.parser import parse

from .canonical import Canonical
from .expressions import Expressions, Rejected
from .suites import REJECTED


class Answers:
    """The suite's imports are looked for from `folder`."""

    def __init__(self, suite, folder):
        path = folder / (suite.name.replace("/", "-") + "-declarations.d.ts")
        text, resolve = suite.as_typescript(with_expressions=False), Resolver(Packages()).typings
        path.write_text(text, encoding="utf-8")
        library = Library(resolve, adding=[resolve(name, str(path)) for name in references(text, "types")])
        self.globals, self.module = library.globals, library.file(str(path))
        self.milliseconds = 0.0  # of the last case, without printing its answer

    def to(self, case):
        return run_deep(lambda: self._answer(case))

    def _answer(self, case):
        evaluator = Evaluator(self.globals)
        node = parse(f"({case.text})").module.body[0].expression if case.kind == "js" else None
        start = time.process_time()
        try:
            if node is None:
                type = evaluator.evaluate(self.module.lookup(f"case{case.line}").type.type)
            else:
                expressions = Expressions(evaluator, self.module)
                result = expressions.type(node)
                type = expressions.probed or result
        except Rejected:
            return REJECTED
        finally:
            self.milliseconds = 1000 * (time.process_time() - start)
        return Canonical(evaluator).show(type)
