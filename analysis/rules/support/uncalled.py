"""Functions that stand where only their result makes sense."""

from __future__ import annotations

from typing import Final

from analysis.graph.values import Closure, Declared, Value
from analysis.inference.annotations import annotated_signature
from analysis.ir.constraints import Call, Get, Operation
from analysis.ir.templates import Template
from analysis.rules.support.constraint_index import register_at, uncalled_reads
from analysis.rules.support.context import Context
from analysis.rules.support.functions import belongs_to_result, is_method, kinds_given, needs_arguments
from analysis.rules.support.known_values import all_of_kind, is_certain
from analysis.rules.support.syntax_roles import EQUALITY_OPERATORS, is_condition, path_to_expression, written
from analysis.syntax import tree
from analysis.syntax.walk import path_to
from analysis.tracing.registers import sole_definition, source_of

_ORDERINGS: Final = ("<", ">", "<=", ">=")
_NEARBY: Final = 12  # characters
_PRIMITIVES: Final = frozenset(["string", "number", "boolean"])


class Uncalled:
    def __init__(self, node: tree.Node, problem: str, functions: list[Value]) -> None:
        self.node = node
        self.problem = problem  # ends the sentence "'name' is a function, …"
        self.functions = functions


class UncalledFunctions:
    """Picks the registers that hold only functions, and looks at the tree for those alone."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._program = context.program
        self._found: list[Uncalled] = []
        self._is_trying = False  # it takes every function for a sure one, and so asks nothing of other files

    def find(self) -> list[Uncalled]:
        context = self._context
        self._found = []
        for template in context.solver.cleared.search("uncalled", context.module.templates, self._suspects):
            self._check_template(template)
        self._check_statements()
        return self._found

    def _suspects(self, template: Template) -> list[Template]:
        """The template, if it has a use that only the rest of the project can clear."""
        self._found, self._is_trying = [], True
        self._check_template(template)
        is_suspect, self._found, self._is_trying = len(self._found) > 0, [], False
        return [template] if is_suspect else []

    def _check_template(self, template: Template) -> None:
        used = set(template.tested)
        for each in template.constraints():
            if isinstance(each, Operation):
                used.update((each.left, each.right))
            elif isinstance(each, Get) and each.name_start >= 0:
                self._check_read_from(template, each)
        for read in uncalled_reads(template):
            self._check(template, read.refined, read.start, read.end)
        suspects = {each for each in used if all_of_kind(self._context, template, each, "function")}
        for offset, register in template.mentions.items() if suspects else []:
            if register in suspects:
                node = path_to(self._program, offset)[-1]
                self._check(template, register, node.start, node.end)

    def _check_statements(self) -> None:
        context = self._context
        for function in [self._program.module, *self._program.functions]:
            for statement in context.endings(function).statements:
                node, owner = statement.expression, context.index.template_of(function)
                if isinstance(node, tree.Name) and owner is not None:
                    self._check(owner, register_at(owner, node), node.start, node.end)

    def _check(self, template: Template, register: int, start: int, end: int) -> None:
        functions = all_of_kind(self._context, template, register, "function")
        path = path_to_expression(self._program, start, end) if functions else []
        if not path or not isinstance(path[-1], (tree.Name, tree.Member)) or _is_parameter(path[-1]):
            return
        if not all(_is_plain_function(each) for each in functions):
            return
        problem = self._problem(template, path, functions)
        is_idle = isinstance(path[-2], tree.ExpressionStatement)  # whatever else it may hold
        if problem and (is_idle or self._is_sure(template, register, path[-1], functions)):
            self._found.append(Uncalled(path[-1], problem, functions))

    def _is_sure(self, template: Template, register: int, node: tree.Node, functions: list[Value]) -> bool:
        """A method is one whoever calls the code around it, unless something assigns to its name."""
        context = self._context
        if any(each.is_nothing for each in context.solver.values_of(template, register)):
            return False
        if self._is_trying:
            return True
        if isinstance(node, tree.Member) and all(isinstance(each, Declared) for each in functions):
            is_of_host = all(isinstance(each, Declared) and each.is_bundled for each in functions)
            return is_of_host or node.name not in context.module.assignments  # `server.path = "/chat"`
        if isinstance(node, tree.Member) and isinstance(node.target, tree.This):
            is_only_defined = all(isinstance(each, Closure) and each.name == node.name for each in functions)
            if is_only_defined and context.project.assignments(node.name) <= 1 and _is_assigned(functions):
                return True
        return is_certain(context, template, register)

    def _problem(self, template: Template, path: list[tree.Node], functions: list[Value]) -> str:
        node, parent = path[-1], path[-2]
        if isinstance(parent, tree.ExpressionStatement):
            return "which this statement does not call" if self._is_idle(template, path) else ""
        if is_condition(path) or _ends_tests(node, parent):
            return "which is always true" if self._is_test_of_result(template, node, functions) else ""
        if isinstance(parent, tree.Binary):
            other = parent.right if parent.left is node else parent.left
            is_primitive = isinstance(other, tree.Literal) and other.kind in _PRIMITIVES
            if parent.operator in _ORDERINGS or (parent.operator in EQUALITY_OPERATORS and is_primitive):
                is_flag = isinstance(other, tree.Literal) and other.kind == "boolean"
                if not is_flag or self._is_test_of_result(template, node, functions):
                    return f"but it is compared with '{self._context.text(other.start, other.end)}'"
        if isinstance(parent, tree.TemplateString) or _is_sum(parent, node):
            is_meant = not _is_source_code(self._program, node) and self._all_give_results(functions)
            return "so this takes its source text" if is_meant else ""
        if isinstance(node, tree.Member) and self._replaces_own_object(node, parent, functions):
            return "which here replaces its own object"
        if isinstance(parent, tree.Return) and self._is_returned_for_result(template, path, functions):
            return "but its result is what is due here"
        return ""

    def _is_idle(self, template: Template, path: list[tree.Node]) -> bool:
        """Not `export default save`, Svelte's `$: save`, or a declaration under JSDoc."""
        node = path[-1]
        if template.is_implied or isinstance(path[-3], (tree.Export, tree.Labeled)):
            return False
        layout = self._program.layout
        if layout is not None and layout.script_at(node.start) is None:
            return False
        if self._program.text[max(0, node.start - 80) : node.start].rstrip().endswith("*/"):
            return False
        return not isinstance(node, tree.Member) or not self._is_getter(template, node)

    def _is_getter(self, template: Template, node: tree.Member) -> bool:
        """chai's `expect(x).to.be.ok` has its effect, and gives a function."""
        solver = self._context.solver
        holders = solver.values_of(template, register_at(template, node.target))
        fields = [field for each in holders for field in solver.rows.find(each, node.name)]
        return not fields or any(field.has_accessor() for field in fields)

    def _is_test_of_result(self, template: Template, node: tree.Node, functions: list[Value]) -> bool:
        """`if (stats.isFile)`, but not `if (node.isEmpty && node.isEmpty())`, which is a probe."""
        if isinstance(node, tree.Name) and _is_looked_up(template, node):
            return False
        is_own = isinstance(node, tree.Name) or (
            isinstance(node, tree.Member) and isinstance(node.target, tree.This)
        )
        for function in functions:
            kinds = kinds_given(self._context, function)
            if kinds != {"boolean"} and not (is_own and kinds and kinds <= {"boolean", "unknown"}):
                return False
            if needs_arguments(self._context, function):
                return False
        if isinstance(node, tree.Member) and (
            _is_prototype(node.target) or self._is_host(template, node.target)
        ):
            return False
        text = written(self._program, node)
        return self._program.text.count(text, template.start, template.end) == 1 or not any(
            self._program.text.find(text + after, template.start, template.end) >= 0
            for after in ("(", ".", "?.")
        )

    def _is_host(self, template: Template, node: tree.Node) -> bool:
        """`if (document.hasFocus)` asks what the browser can do."""
        while isinstance(node, tree.Member):
            node = node.target
        return isinstance(node, tree.Name) and node.binding is None

    def _all_give_results(self, functions: list[Value]) -> bool:
        return all(
            kinds_given(self._context, each) and not needs_arguments(self._context, each)
            for each in functions
        )

    def _replaces_own_object(self, node: tree.Member, parent: tree.Node, functions: list[Value]) -> bool:
        """`node = node.next`, where `next` is a method."""
        if not isinstance(parent, tree.Assignment) or parent.value is not node:
            return False
        is_same = written(self._program, parent.target) == written(self._program, node.target)
        return (
            is_same
            and all(is_method(self._context, each) for each in functions)
            and self._all_give_results(functions)
        )

    def _is_returned_for_result(
        self, template: Template, path: list[tree.Node], functions: list[Value]
    ) -> bool:
        """A method is returned without its object, where other paths or JSDoc give something else."""
        node = path[-1]
        if not isinstance(node, tree.Member) or _is_prototype(node.target):
            return False
        if not all(is_method(self._context, each) for each in functions) or not self._all_give_results(
            functions
        ):
            return False
        solver = self._context.solver
        documented = None if template.doc is None else annotated_signature(template).result
        values = solver.values_of(template, template.result)
        values += [] if documented is None else solver.annotations.values_of(documented).values
        others = [each for each in values if not (each in functions or each.is_unknown or each.is_nothing)]
        return len(others) > 0 and not any(each.kind in ("function", "boolean") for each in others)

    def _check_read_from(self, template: Template, read: Get) -> None:
        """`this.items.forEach(…)`, where `items` is a method."""
        context = self._context
        functions = all_of_kind(context, template, read.target, "function")
        if not functions or not all(_is_plain_function(each) for each in functions):
            return
        if not all(belongs_to_result(context, template, read, each) for each in functions):
            return
        path = path_to_expression(self._program, read.target_start, read.target_end)
        if not path or not isinstance(path[-1], (tree.Name, tree.Member)):
            return
        if not _is_parameter(path[-1]) and self._is_sure(template, read.target, path[-1], functions):
            part = f"'{read.name}'" if read.name else "the element"
            self._found.append(Uncalled(path[-1], f"but {part} belongs to its result", functions))


def _ends_tests(node: tree.Node, parent: tree.Node) -> bool:
    """`!error && stats && stats.isFile`. With only its object before it, it may be meant as the function."""
    if not isinstance(parent, tree.Binary) or parent.operator != "&&" or parent.right is not node:
        return False
    return isinstance(node, tree.Member) and isinstance(parent.left, (tree.Binary, tree.Unary))


def _is_looked_up(template: Template, node: tree.Name) -> bool:
    """`const format = formatOf(locale); if (!format) …` asks whether one was found."""
    owner, register = source_of(template, register_at(template, node))
    return isinstance(sole_definition(owner, register), Call)


def _is_source_code(program: tree.Program, node: tree.Node) -> bool:
    """`"(" + work + ")()"` makes a script of a function, as for a worker. Such a one is seldom called too."""
    text = program.text
    binding = node.binding if isinstance(node, tree.Name) else None
    if binding is not None and binding.kind == "function":
        uses = [each for each in binding.references if each is not binding.declaration]
        if not any(text.startswith("(", each.end) for each in uses):
            return True
    before = text[max(0, node.start - _NEARBY) : node.start].rstrip("\"'`+${ \n")
    after = text[node.end : node.end + _NEARBY].lstrip("\"'`+} \n")
    return before.endswith("(") and after.startswith((")(", ").", "))"))


def _is_plain_function(value: Value) -> bool:
    """Not a class, nor a library's callable object, such as `express()` gives."""
    if isinstance(value, Closure):
        return value.template.kind != "class" and value.objects == 0 and not value.name[:1].isupper()
    if not isinstance(value, Declared) or value.constructs or value.interface is not None:
        return False
    return value.method_of is not None or (value.is_bundled and value.namespace is None)


def _is_assigned(functions: list[Value]) -> bool:
    """`app.start = function () {}`, which is then the one assignment to that name."""
    return all(isinstance(each, Closure) and each.template.kind == "function" for each in functions)


def _is_parameter(node: tree.Node) -> bool:
    """Other callers may pass other things."""
    return isinstance(node, tree.Name) and node.binding is not None and node.binding.kind == "parameter"


def _is_prototype(node: tree.Node) -> bool:
    return isinstance(node, tree.Member) and node.name == "prototype"


def _is_sum(parent: tree.Node, node: tree.Node) -> bool:
    if isinstance(parent, tree.Assignment):
        return parent.operator == "+=" and parent.value is node
    return isinstance(parent, tree.Binary) and parent.operator == "+"
