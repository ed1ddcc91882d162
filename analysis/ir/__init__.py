"""The intermediate representation: each function as blocks of constraints over numbered registers."""
