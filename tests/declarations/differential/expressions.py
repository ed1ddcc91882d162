"""Types a JavaScript expression with the evaluator alone, by the steps that its package describes."""

from analysis.declarations.evaluation import types
from analysis.declarations.evaluation.foreign import KnownHandle, KnownObject, widened
from analysis.declarations.evaluation.structure import signature_of
from analysis.declarations.evaluation.types import ANY, NO, UNRESOLVED, Element, is_nullish, members_of
from analysis.syntax import tree


class Rejected(Exception):
    """The evaluator finds no such property, or no overload that fits."""


class Context:
    """Where an expression stands: in which call, and what is expected of it there."""

    def __init__(self, call, expected, this=None):
        self.call, self.expected, self.this = call, expected, this

    def within(self, expected):
        this = self.expected and self.call.this_type(self.expected)
        return Context(self.call, expected, this or self.this)


class Expressions:
    """With no context, a function is left uncalled."""

    def __init__(self, evaluator, module):
        self.evaluator, self.module = evaluator, module
        self.locals = {"undefined": types.UNDEFINED}
        self.probed = None
        self.functions_seen = 0
        self.undecided = set()  # the calls that must be chosen again, now that their functions have results

    def type(self, node, context=None):
        evaluator = self.evaluator
        match node:
            case tree.Name():
                return self.locals.get(node.name) or evaluator.value_of(self.module.lookup(node.name))
            case tree.This():
                return self.locals["this"]
            case tree.Literal():
                literal = self._literal(node)
                return KnownHandle(literal, literal.base) if isinstance(literal, types.Literal) else literal
            case tree.OptionalChain():
                return evaluator.union([self.type(node.chain), types.UNDEFINED])
            case tree.Member():
                return self._read(self.type(node.target), node.name)
            case tree.Index():
                return evaluator.indexed(self.type(node.target), self.type(node.key))
            case tree.Await():
                return evaluator.awaited(self.type(node.operand))
            case tree.ArrayLiteral():
                return self._array(node, context)
            case tree.ObjectLiteral():
                return self._object(node, context)
            case tree.Function():
                return self._function(node, context)
            case tree.Call():
                return self._call(node, context)
        raise NotImplementedError(type(node))

    def _literal(self, node):
        if node.kind == "string":
            return self.evaluator.string(node.value)
        if node.kind == "number":
            return self.evaluator.number(node.value)
        if node.kind == "regex":
            return self.evaluator.builtin("RegExp", [])
        return {"true": types.TRUE, "false": types.FALSE, "null": types.NULL}[node.value]

    def _present(self, type):
        members = members_of(self.evaluator.expand(type))
        return self.evaluator.union([each for each in members if not is_nullish(each)])

    def _read(self, target, name):
        found = self.evaluator.read(self._present(target), name)
        if found is None:
            raise Rejected(f"no property {name}")
        return found

    def _array(self, node, context):
        if node.items and isinstance(node.items[0], tree.Spread):
            return self.evaluator.array(self._spread(node.items[0]))
        items = []
        for position, item in enumerate(node.items):
            expected = context and context.expected
            expected = expected and context.call.expected_element(expected, position, len(node.items))
            items.append(self.type(item, context and context.within(expected)))
        wide = self.evaluator.array(self.evaluator.union([widened(each) for each in items]))
        return KnownHandle(self.evaluator.tuple(items), wide)

    def _spread(self, node):
        found = self.evaluator.iterated(self.type(node.operand))
        if found is None:
            raise Rejected("not iterable")
        return found

    def _object(self, node, context):
        found = {}
        for property in node.properties:
            name, expected = property.key.value, context and context.expected
            expected = expected and context.call.expected_property(expected, name)
            found[name] = self.type(property.value, context and context.within(expected))
        literal = KnownObject(found, [], [])
        literal.is_literal = True
        return literal

    def _function(self, node, context):
        self.functions_seen += 1
        count = len(node.parameters)
        if context is None:
            return _function(count, [])
        callback = context.expected and context.call.callback(context.expected, count)
        outer, parameters = dict(self.locals), []
        for position, parameter in enumerate(node.parameters):
            given = (callback and self.evaluator.parameter_type(callback.signature, position)) or ANY
            self.locals[parameter.name] = given
            parameters.append(Element(given))
        if node.kind != "arrow":
            self.locals["this"] = (callback and callback.this) or context.this or ANY
        inner = Context(context.call, callback and callback.result)
        returned = self.type(node.body[0].value, inner) if node.body else types.VOID
        self.locals = outer
        if node.is_async:
            returned = self.evaluator.builtin("Promise", [self.evaluator.awaited(widened(returned))])
        if callback:
            context.call.infer_from(returned, callback.result)
            wanted = context.call.instantiate(callback.result)
            if isinstance(callback.result, types.Indexed) or (
                wanted is not types.VOID and self.evaluator.assignable(returned, wanted) == NO
            ):
                self.undecided.add(context.call)
        function = _function(count, [signature_of(parameters, widened(returned))])
        if context.expected and not callback:
            context.call.infer_from(function, context.expected)
        return function

    def _call(self, node, context):
        evaluator, this = self.evaluator, None
        if isinstance(node.callee, tree.Name) and node.callee.name == "probe":
            self.probed = self.type(node.arguments[0])
            return ANY
        seen = self.functions_seen
        if isinstance(node.callee, tree.Member):
            this = self._present(self.type(node.callee.target))
        callee = self._present(self._read(this, node.callee.name) if this else self.type(node.callee))
        if callee is ANY or callee is UNRESOLVED:
            return callee
        results = [self._call_one(node, each, this, context) for each in members_of(callee)]
        self.functions_seen = seen
        return evaluator.union(results)

    def _call_one(self, node, callee, this, context):
        evaluator = self.evaluator
        signatures = evaluator.signatures(callee, node.is_new)
        if not signatures:
            raise Rejected("not callable")
        arguments, waiting, spread = [], [], None
        for position, argument in enumerate(node.arguments):
            if isinstance(argument, tree.Spread):
                spread = self._spread(argument)
                continue
            seen = self.functions_seen
            is_operator = self._is_operator(argument)
            arguments.append(_function(0, []) if is_operator else self.type(argument))
            if is_operator or self.functions_seen > seen:
                waiting.append(position)
        choice = evaluator.choose(signatures, arguments, this, spread)
        if choice.fit == NO:
            raise Rejected(f"argument {choice.rejected} does not fit")
        call = choice.call
        if context and context.expected:
            call.expect_result(context.call.instantiate(context.expected))
        for position in waiting:
            argument, expected = node.arguments[position], call.expected_argument(position, len(arguments))
            arguments[position] = self.type(argument, Context(call, expected))
            if isinstance(argument, tree.Call):
                call.infer_from(arguments[position], expected)
            elif not isinstance(argument, tree.Function) or isinstance(expected, types.Variable):
                self.undecided.add(call)  # the function may be part of a type argument
        if call in self.undecided:
            call = evaluator.choose(signatures, arguments, this, spread).call
        return call.result()

    def _is_operator(self, node):
        """`map(x => x.a)` in `pipe(...)` makes a function, whose place says what x is."""
        if not isinstance(node, tree.Call) or not isinstance(node.callee, tree.Name):
            return False
        signatures = self.evaluator.signatures(self.type(node.callee))
        return any(
            each.variables and self.evaluator.signatures(self.evaluator.result(each)) for each in signatures
        )


def _function(parameter_count, signatures):
    function = KnownObject({}, [], signatures)
    function.is_callable, function.parameter_count = True, parameter_count
    return function
