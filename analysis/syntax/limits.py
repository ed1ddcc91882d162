"""How much Weir reads of one file. Each limit counts work, not time, so results never vary."""

from typing import Final

# The largest files that packages publish, whole compilers in one bundle, have about nine million.
MAX_CHARACTERS: Final = 16_000_000

# Memory goes by tokens: a check of dense code takes about 750 bytes for each, of which the parser takes 200.
MAX_TOKENS: Final = 1_500_000
PARSER_BYTES_PER_TOKEN: Final = 200

# Every later pass recurses over the tree. This leaves each level 5 KB of the analysis thread's stack,
# and admits a generated sum of 50,000 terms.
MAX_TREE_DEPTH: Final = 100_000

# Brackets open at once. People stay under 50, and looking up a name costs a step for each scope.
MAX_NESTING: Final = 1_000

# Text is binary if it doesn't parse and has a NUL this early, which is as far as Git looks. So it is if it
# has more than a few this soon after its first error, as has a script with an archive at its end.
BINARY_SAMPLE: Final = 8_000
STRAY_NULS: Final = 4

# A file with more mistakes than this is not JavaScript, and a list of them would help nobody.
MAX_FAULTS: Final = 25

# Where this many repairs were needed within this many characters, the text is something like prose. Mending
# it word by word would take seconds, so dropping a whole line is tried first.
GARBAGE_REPAIRS: Final = 5
GARBAGE_SPAN: Final = 800

# In a Flow file, more faults than someone leaves while typing point to syntax that we don't know.
MAX_FLOW_FAULTS: Final = 3

# Lines of one file whose Flow types the TSX grammar has to be helped past. Each costs a guess or two.
MAX_BENT_TYPES: Final = 1_000

# The search for repairs is paid for in units of a hundred steps of tree-sitter's parser. The base buys
# a hundred guesses or more. What has parsed so far earns enough to be parsed a few times over, and the rest
# of a large file earns enough to be copied for a dozen guesses.
_BASE_REPAIR_WORK: Final = 5_000
_PARSED_PER_REPAIR_WORK: Final = 20
_CHARACTERS_PER_REPAIR_WORK: Final = 2_000
# Each step over code that is right, but unknown to the grammar, earns about what it cost.
WORK_PER_BRIDGE: Final = 50

# What else a guess costs, in those units: itself, a copy of the text, the parser's log and its calls for
# more text, and the tokens that are read to make it.
WORK_PER_GUESS: Final = 4
CHARACTERS_PER_WORK: Final = 20_000
LOG_LINES_PER_WORK: Final = 50
READS_PER_WORK: Final = 50
TOKENS_PER_WORK: Final = 200

# The densest code takes a unit for this many characters; and a step that is logged costs this many.
_CHARACTERS_PER_PARSER_WORK: Final = 40
_COST_OF_LOGGING: Final = 8


def repair_work(parsed: int, characters: int) -> int:
    return _BASE_REPAIR_WORK + parsed // _PARSED_PER_REPAIR_WORK + characters // _CHARACTERS_PER_REPAIR_WORK


def most_work_afresh(work: int, characters: int) -> int:
    """A guess that reuses an earlier version is charged what it might have cost without, with room to spare.

    So a search that keeps within the budget would have done so in a fresh parse too.
    """
    return _COST_OF_LOGGING * work + characters // _CHARACTERS_PER_PARSER_WORK


class RefusalError(Exception):
    """Nothing of the file will be read. The message tells the user why."""

    def __init__(self, offset: int, message: str) -> None:
        super().__init__(message)
        self.offset = offset
        self.message = message


def too_deep(offset: int, limit: int) -> RefusalError:
    return RefusalError(offset, f"This file is not checked: its code is nested more than {limit:,} deep.")
