"""Two arguments in each other's place, told from upper bounds where the values are not all in view.

Names are no sign unless the two parameters take different things: `transfer(target, source)` may be a refund.
"""
