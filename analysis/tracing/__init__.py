"""Ways through templates and their solution, which faults, rules and queries all take."""
