"""Every limit on the solver's work. They count work, never time, so results are reproducible."""

from __future__ import annotations

from typing import Final

from analysis.ir.templates import Module

# Real unions are small. A variable with more objects than this is a registry or a table, of which a
# sample says as much as the whole.
OBJECTS_PER_VARIABLE: Final = 16
# Once a solver has passed on this many values, plus so many for each constraint in its checked modules, its
# objects are flowing everywhere, and it keeps only a few in each variable.
BASE_FLOWS: Final = 100_000
FLOWS_PER_CONSTRAINT: Final = 6
OBJECTS_WHEN_EXHAUSTED: Final = 4
# If it goes on to this share of that limit, as on lodash or jQuery in one file, it is spent: it keeps one
# object and one function in each variable, and stops telling calls apart. Nobody waits for a package's pass.
FILE_FLOWS_PERCENT: Final = 150
PACKAGE_FLOWS_PERCENT: Final = 300
# Past this many, plus so many for each constraint as above, the source of packages is followed no further.
# Babel's helpers in react-redux would otherwise take all of the rest.
DEPENDENCY_FLOWS: Final = 12_000
# A larger library is not run for what it adds to the built-ins, or for its own copy of a host's global.
EXTENDER_CHARACTERS: Final = 20_000
# A larger minified script is not read for the types of its globals.
BUNDLE_CHARACTERS: Final = 100_000
# More than a read of an unknown name can add to that count.
FLOWS_OF_ONE_READ: Final = 1000
# An object with no more fields than this can be read by an unknown key, whatever they hold.
SMALL_TABLE: Final = 2
# Functions are cheap to keep and costly to lose: each would miss the arguments of its registry's calls.
FUNCTIONS_PER_VARIABLE: Final = 64
# Objects that one copy reads from and writes to. More means that calls were merged, and the copy would
# give each object the fields of all the others.
COPY_SOURCES: Final = 12
COPY_TARGETS: Final = 4
# Fields that one copy takes: into a prototype or a namespace, and into any other object.
LASTING_FIELDS: Final = 2000
COPIED_FIELDS: Final = 48
# Copies and copied fields in all, plus so many for each constraint in the checked modules. Babel's `_extends`
# helper would otherwise copy every object of a library over every other.
BASE_COPIES: Final = 4000
COPIES_PER_CONSTRAINT: Final = 4
# Prototypes that are searched for the class of a method. Resig's `Class.extend` can give each object all of
# them.
PROTOTYPES_SEARCHED: Final = 24
# A comparison with more values than this is taken to go either way.
COMPARED_VALUES: Final = 3
# Enough for the tags of a large union. Past it, the variable holds any string.
LITERALS_PER_VARIABLE: Final = 16
# Longer strings are text, not tags or keys.
LITERAL_LENGTH: Final = 40
# A longer array literal is a list, not a tuple.
TUPLE_LENGTH: Final = 12
# Positions that `arguments` keeps apart in an instance that all callers share.
SHARED_ARGUMENTS: Final = 6
# Calls and joins across which a refinement of something mutable is still tracked.
EVENTS_PER_REFINEMENT: Final = 48

# Instances within instances. Faults further from the call than this can't be explained in a message.
INSTANCE_DEPTH: Final = 10
# Calls that the library makes on behalf of one written call: its callbacks, and theirs.
DERIVED_CALLS: Final = 24
# A recursive function is unrolled this many times, so that the outermost call keeps its own result.
RECURSION_DEPTH: Final = 2
# Objects of one class that are told apart when they are made at a top level.
TOP_LEVEL_OBJECTS_PER_CLASS: Final = 32
# Closures of one function that get an instance with no caller.
OPENED_CLOSURES: Final = 2
# Closures of one function that get a shared instance. Class factories make about one for each class.
SHARED_CLOSURES: Final = 200
# Those of them whose calls get a budget of their own. The others draw on the call that made the closure, or
# each new closure would pay for the calls that make the next.
CLOSURES_WITH_BUDGET: Final = 2


class ContextLimits:
    """How many constraints a solver may instantiate for the sake of telling calls apart."""

    def __init__(self, *, checks: bool, call: int, function: int, objects: int, foreign: int) -> None:
        self.checks = (
            checks  # each call that is written in a checked module gets an instance, to be blamed by
        )
        self.call = call  # for one call in a function, with all that it calls
        self.function = function  # for all the instances of one function
        self.objects = objects  # how many objects of one class are told apart
        self.foreign = foreign  # for other files' functions, beside as much as the checked modules' own size


# Checking a file follows each of its calls a few levels down.
FILE: Final = ContextLimits(checks=True, call=160, function=900, objects=2, foreign=1500)
# The pass over a package tells apart only the calls of small helpers.
PACKAGE: Final = ContextLimits(checks=False, call=100, function=400, objects=0, foreign=20000)
# What a call that passes null may overdraw, to follow the null to its use.
SUSPECT_CALL: Final = 300
# However large a function is, this many of the calls that are written in a checked module get an instance.
INSTANCES_ALWAYS: Final = 4
# Instances of a dependency's function, past which only the calls that are written in a checked module get
# one.
DEPENDENCY_INSTANCES: Final = 2
# A function no larger than this is told apart even for unknown arguments: it may just hand them back.
SMALL_FUNCTION: Final = 16
# What the top levels of other files may spend in all.
FOREIGN_SETUP: Final = 5000
# Top levels are where programs build their classes with helpers, and each must come out whole.
TOP_LEVEL_CALL: Final = 6000
TOP_LEVEL_FUNCTION: Final = 40000
# Enough for a helper that builds a class. What else a dependency works out as it loads is seldom seen.
DEPENDENCY_TOP_LEVEL_CALL: Final = 400

# A reflective function that is no larger than this is a helper, whose calls are all told apart.
REFLECTIVE_HELPER: Final = 150

# A solver that has instantiated this many constraints, plus so many for each one in its checked modules,
# stops telling calls apart and loads no more modules.
BASE_WORK: Final = 150_000
WORK_PER_CONSTRAINT: Final = 12
# Source text that one solver reads from packages without typings, in all and from one file.
DEPENDENCY_CHARACTERS: Final = 600_000
DEPENDENCY_FILE_CHARACTERS: Final = 150_000
# A package of one file this small is a helper, as for mixing objects, and is followed from any file.
HELPER_PACKAGE_CHARACTERS: Final = 4000
# Modules loaded from within modules. Further ones matter little to the file that began the chain.
IMPORT_DEPTH: Final = 12
# Steps of the type evaluator in all, plus so many for each constraint in the checked modules. Other files may
# take half of the first. A schema of mongoose's, the dearest call that was tried, takes about 5,000.
EVALUATION_STEPS: Final = 200_000
EVALUATION_STEPS_PER_CONSTRAINT: Final = 20
# Declared types within declared types, as recursive aliases have no end.
TYPE_DEPTH: Final = 8
# Registers visited in explaining one fault. A longer null path would not convince anyone.
TRACE_STEPS: Final = 300
# Declared subtypes that are asked for a member which their base lacks. They mostly agree on its type.
SUBTYPES: Final = 3
# Calls that a null may pass through and still make a null path that a reader can check.
NULL_PATH_CALLS: Final = 2


class Budget:
    """What one solver has spent, and the room that this leaves in each variable."""

    def __init__(self, limits: ContextLimits, size: int) -> None:
        self.limits = limits
        self.size = size  # the constraints in the checked modules
        self.work = 0
        self.work_limit = BASE_WORK + WORK_PER_CONSTRAINT * size
        self.copies_left = BASE_COPIES + COPIES_PER_CONSTRAINT * size
        self.objects = OBJECTS_PER_VARIABLE
        self.functions = FUNCTIONS_PER_VARIABLE
        self.is_exhausted = False
        self.had_flows_to_spare = False  # so that a few more would have changed nothing
        self._flows = 0
        self._flow_limit = BASE_FLOWS + FLOWS_PER_CONSTRAINT * size
        percent = FILE_FLOWS_PERCENT if limits.checks else PACKAGE_FLOWS_PERCENT
        self._last_flow = self._flow_limit * percent // 100
        self._dependency_limit = (DEPENDENCY_FLOWS + FLOWS_PER_CONSTRAINT * size) * percent // 100

    def spares(self, module: Module) -> bool:
        """Is there enough left to go on into the module's code?"""
        return not module.is_dependency or self._flows < self._dependency_limit

    def count_flow(self) -> None:
        self._flows += 1
        if self._flows == self._flow_limit:
            self.objects = OBJECTS_WHEN_EXHAUSTED
        elif self._flows == self._last_flow:
            self.objects = self.functions = 1
            self.is_exhausted, self.work_limit = True, 0

    def freeze(self) -> None:
        """Leaves the room in each variable as it is, however many values are passed on from now on."""
        is_near = abs(self._flows - self._dependency_limit) < FLOWS_OF_ONE_READ
        self.had_flows_to_spare = self._flows + FLOWS_OF_ONE_READ < self._flow_limit and not is_near
        self._flow_limit = self._last_flow = -1
