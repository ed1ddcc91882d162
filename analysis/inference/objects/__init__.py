"""The object model: rows of fields, prototypes, classes, arrays and promises."""
