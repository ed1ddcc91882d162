"""Evaluates declared types as TypeScript does: lazily, within a budget, and with no knowledge of the solver.

    evaluator.py   `Evaluator`: all that can be asked. Make one for each solver, and `clear()` it at the end.
    types.py       The evaluated types. `is` compares them, within one evaluator.
    structure.py   `Property`, `Index` and `Signature`.
    foreign.py     `Handle` and `ForeignObject`, which the solver subclasses for a program's values.
                   `KnownHandle` and `KnownObject` are ready-made ones.
    calls.py       `Call` and `Callback`; `Choice` is in overloads.py.

The other modules are the parts of `engine.py`.

Reading a type:

    type = evaluator.evaluate(node)                # or value_of(entity)
    for member in members_of(type):                # a Keyword, Literal, Template, Handle, Tuple, Instance,
        ...                                        # Intersection, or another ObjectType
    evaluator.property(type, "name")               # .type, .optional, .is_readonly, .member, .interface
    evaluator.read(type, "name")                   # also by index signatures, `Object` and `Function`
    evaluator.force(instance.arguments[0])         # type arguments and tuple elements may be `Lazy`

A call, such as `list.map(f)`:

    choice = evaluator.choose(evaluator.signatures(method), arguments, this)
    call = choice.call                             # also .fit, .is_certain, .rivals, .rejected
    for each argument, from left to right:
        expected = call.expected_argument(position, len(arguments))
        # in an object or an array: call.expected_property, call.expected_element, call.this_type
        callback = call.callback(expected, parameter_count)
        evaluator.parameter_type(callback.signature, 0)    # what to call the function with
        call.infer_from(returned, callback.result)
    call.result()

A function that has not been called fits any callback, so its result plays no part in that choice. Choose
again, with a `ForeignObject` that has its signature, if what it returned does not fit
`call.instantiate(callback.result)`, as in d3's `max(rows, row => row.size)`, or if a type argument holds the
function itself, as in `debounce(f)` and `createSlice({ reducers })`.

`evaluator.call(signature)` with `infer_arguments` does the same without checking the arguments, and so
resolves fewer handles. Only expected types and the parts of a generic signature hold type variables.

UNRESOLVED is what can't be followed: a name that means nothing, or a request that ran out of budget. It
stays beside the other members of a union, and beside the object types of an intersection, which it makes
open. Any other operator on it gives UNRESOLVED. Recursion is bounded, but needs the stack of `run_deep`.
"""
