"""The globals that a file gives to other files through a call or a tool's options. It is read, never run."""

from __future__ import annotations

from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.project.settings.configuration import last_name
from analysis.syntax import tree
from analysis.syntax.tree import Binding, Expression, Node, Program
from analysis.syntax.walk import descendants

_GLOBAL_OBJECTS: Final = ("global", "globalThis", "window", "self")
_COPIERS: Final = ("assign", "assignIn", "extend", "merge", "defaults", "defineProperties")
_SETTERS: Final = ("defineProperty", "set")
# Their first argument's keys become globals: `new webpack.DefinePlugin({ BUILD: … })`.
_PLUGINS: Final = ("DefinePlugin", "ProvidePlugin", "autoload", "autoProvideVariables")
_ROLLUP_PLUGINS: Final = lazy_pattern(r"""["'](?:@rollup/|rollup-)plugin-(?:replace|inject)["']""")
# Their first argument names one: `contextBridge.exposeInMainWorld("api", …)`.
_EXPOSERS: Final = ("exposeInMainWorld", "exposeFunction", "exposeBinding", "stubGlobal")
_SANDBOXES: Final = ("createContext", "runInNewContext", "runInContext")
_SANDBOX_MODULES: Final = lazy_pattern(r"""["'](?:node:)?vm2?["']""")
_BUNDLERS: Final = lazy_pattern(r"""["'](?:vite|vitest/config|esbuild|tsup)["']""")
_CONFIG_PATH: Final = lazy_pattern(r"(?:\.conf(?:ig)?\b|[/\\]\.?(?:eslintrc|[gG]runtfile|gulpfile))[^/\\]*$")
_LINTER_PATH: Final = lazy_pattern(r"eslint[^/\\]*$")
_FIRST_NAME: Final = lazy_pattern(r"(?:(?:window|global|globalThis|self)\.)?([\w$]*)")
_KEY: Final = lazy_pattern(r"""(?<![\w$])([\w$]++)["']?\s*:""")
_TOOLS: Final = ("vite", "esbuild", "tsup", "plugin-", "vm'", 'vm"', "vm2")
_SIGNS: Final[list[str]] = list(_PLUGINS + _EXPOSERS + _TOOLS)
_OF_GLOBAL_OBJECT: Final = [lazy_pattern(name + r"\s*+[,\[)]") for name in _GLOBAL_OBJECTS]
_DEEPEST: Final = 8  # variables followed to an object; `a = b; b = a` has no end


class Provided:
    """What one file gives."""

    def __init__(self) -> None:
        self.names: set[str] = set()
        self.environments: set[str] = set()  # that a linter's configuration switches on
        self.has_computed_names = False  # as in `global[name] = value`


def may_provide(path: str, text: str) -> bool:
    """Spares walking a file in which `globals` or `define:` is only a word."""
    if is_configuration(path) or _LINTER_PATH.search(path) or any(sign in text for sign in _SIGNS):
        return True
    return any(each.search(text) for each in _OF_GLOBAL_OBJECT)


def provided_by(path: str, program: Program) -> Provided:
    reader = _Reader(path, program)
    if program.refusal is not None and is_configuration(path):  # it has TypeScript's syntax
        reader.provided.names.update(_KEY.findall(program.text))
    for node in reader.nodes:
        reader.visit(node)
    return reader.provided


def is_configuration(path: str) -> bool:
    return _CONFIG_PATH.search(path) is not None


class _Reader:
    def __init__(self, path: str, program: Program) -> None:
        self.provided = Provided()
        self.nodes = descendants(program.module)
        self._is_linter = _LINTER_PATH.search(path) is not None
        self._has_options = is_configuration(path) or _BUNDLERS.search(program.text) is not None
        self._has_sandbox = _SANDBOX_MODULES.search(program.text) is not None
        self._has_rollup_plugins = _ROLLUP_PLUGINS.search(program.text) is not None
        self._values: dict[Binding, list[Expression]] = {}
        self._written: dict[Binding, list[Expression]] = {}  # `sandbox.log = …`, `sandbox[name] = …`
        self._passed: dict[Binding, list[tree.Call]] = {}
        for node in self.nodes:
            self._note_variables(node)

    def _note_variables(self, node: Node) -> None:
        if isinstance(node, (tree.Declarator, tree.Assignment)) and node.value is not None:
            target = node.target
            if isinstance(target, tree.Name) and target.binding is not None:
                self._values.setdefault(target.binding, []).append(node.value)
            elif isinstance(target, (tree.Member, tree.Index)):
                owner = target.target
                if isinstance(owner, tree.Name) and owner.binding is not None:
                    self._written.setdefault(owner.binding, []).append(target)
        elif isinstance(node, tree.Call) and node.arguments:
            first = node.arguments[0]
            if isinstance(first, tree.Name) and first.binding is not None:
                self._passed.setdefault(first.binding, []).append(node)

    def visit(self, node: Node) -> None:
        if isinstance(node, tree.Call) and node.arguments:
            self._call(last_name(node.callee), node.arguments)
        elif isinstance(node, tree.Assignment):
            if isinstance(node.target, tree.Index) and _is_global_object(node.target.target):
                self._add_key(node.target.key)
        elif isinstance(node, tree.Property) and isinstance(node.key, tree.Literal):
            self._option(node.key.value, node.value)
        elif self._is_linter and isinstance(node, tree.Member) and last_name(node.target) == "globals":
            self.provided.environments.add(node.name)  # `...globals.jest`

    def _call(self, callee: str, arguments: list[Expression]) -> None:
        first = arguments[0]
        if callee in _COPIERS and _is_global_object(first):
            for source in arguments[1:]:
                self._add_keys(source, 0)
        elif callee in _SETTERS and _is_global_object(first) and len(arguments) > 1:
            self._add_key(arguments[1])
        elif callee in _EXPOSERS:
            self._add_key(first)
        elif callee in _PLUGINS or (self._has_rollup_plugins and callee in ("replace", "inject")):
            if callee.endswith("Plugin") or isinstance(first, tree.ObjectLiteral):
                self._add_keys(first, 0)
        elif self._has_sandbox and callee in _SANDBOXES:
            for argument in arguments[:1] if callee == "createContext" else arguments[:2]:
                if callee == "createContext" or argument is not first or len(arguments) == 1:
                    self._add_keys(argument, 0)

    def _option(self, key: str, value: Expression | None) -> None:
        if value is None or isinstance(value, tree.Literal):
            return
        if self._is_linter and key == "env":
            self.provided.environments.update(_switched_on(value))
        elif self._is_linter and key == "globals":
            self.provided.names.update(_switched_on(value))
        elif (
            (self._has_options and key in ("define", "globals"))
            or (self._has_rollup_plugins and key == "values")
            or (self._has_sandbox and key == "sandbox")
        ):
            self._add_keys(value, 0)

    def _add_keys(self, node: Expression, depth: int) -> None:
        if isinstance(node, tree.ObjectLiteral):
            for each in node.properties:
                if each.key is not None:
                    self._add_key(each.key)
                elif each.value is not None:
                    self._add_keys(each.value, depth)
        elif isinstance(node, tree.Call) and last_name(node.callee) in _COPIERS + _SANDBOXES:
            for argument in node.arguments:
                self._add_keys(argument, depth)
        elif isinstance(node, tree.Name) and node.binding is not None and depth < _DEEPEST:
            self._add_keys_of_variable(node.binding, depth + 1)
        else:
            self.provided.has_computed_names = True

    def _add_keys_of_variable(self, binding: Binding, depth: int) -> None:
        if binding not in self._values:  # a parameter or an import
            self.provided.has_computed_names = True
            return
        values, self._values[binding] = self._values[binding], []  # once is enough
        for value in values:
            self._add_keys(value, depth)
        for target in self._written.pop(binding, []):
            if isinstance(target, tree.Member):
                self.provided.names.add(target.name)
            elif isinstance(target, tree.Index):
                self._add_key(target.key)
        for call in self._passed.pop(binding, []):
            callee = last_name(call.callee)
            if callee in _COPIERS:
                self._add_keys(call, depth)
            elif callee not in _SANDBOXES + _PLUGINS:  # `addConstants(sandbox)`
                self.provided.has_computed_names = True

    def _add_key(self, key: Expression) -> None:
        """A bundler's key may be a path, as `"process.env.MODE"` or `"window.jQuery"` is."""
        name = _FIRST_NAME.match(key.value) if isinstance(key, tree.Literal) else None
        if name is None:
            self.provided.has_computed_names = True
        else:
            self.provided.names.add(name.group(1))


def _is_global_object(node: Expression) -> bool:
    return isinstance(node, tree.Name) and node.name in _GLOBAL_OBJECTS and node.binding is None


def _switched_on(options: Expression) -> list[str]:
    """The keys of `{ jest: true, $: "readonly", old: "off" }`, but for the last."""
    return [
        each.key.value
        for each in (options.properties if isinstance(options, tree.ObjectLiteral) else [])
        if isinstance(each.key, tree.Literal)
        and not (isinstance(each.value, tree.Literal) and each.value.value == "off")
    ]
